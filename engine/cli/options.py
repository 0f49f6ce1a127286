"""The arguments that every command on a problem takes."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from engine.files.reader import read_problem
from engine.problems.kinds import KINDS
from engine.problems.problem import Problem
from engine.solver.budget import Budget

ProblemFile = Annotated[Path, Argument(metavar="PROBLEM", help="A CSV file.", show_default=False)]
Kind = Annotated[str | None, Option("--kind", metavar="K", help=f"One of {', '.join(KINDS)}.")]
Maximise = Annotated[
    list[str] | None,
    Option("--max", metavar="A,B", help="Columns to maximise, in place of the tagged criteria."),
]
Minimise = Annotated[
    list[str] | None,
    Option("--min", metavar="C,D", help="Columns to minimise, in place of the tagged criteria."),
]
Start = Annotated[str | None, Option("--start", metavar="N", help="Where a route starts.")]
Goal = Annotated[str | None, Option("--goal", metavar="N", help="Where a route ends.")]
TwoWay = Annotated[bool, Option("--two-way", help="A route's legs run both ways.")]
TimeLimit = Annotated[
    float | None,
    Option("--time-limit", metavar="S", help="Give the best so far after this many seconds."),
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]


def read(
    path: Path,
    kind: str | None,
    maximise: list[str] | None,
    minimise: list[str] | None,
    start: str | None,
    goal: str | None,
    two_way: bool,
) -> Problem:
    return read_problem(
        path,
        kind=kind,
        maximise=maximise or (),
        minimise=minimise or (),
        start=start,
        goal=goal,
        two_way=two_way,
    )


@contextmanager
def solving(time_limit: float | None) -> Iterator[Budget]:
    """A budget for which Ctrl-C is the Stop button: the best so far is kept."""
    stop = threading.Event()
    budget = Budget(stop_requested=stop.is_set).within(time_limit)
    usual_handler = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield budget
    finally:
        signal.signal(signal.SIGINT, usual_handler)
