"""The solutions that were pinned in a study, on whichever page."""

from contextlib import suppress
from dataclasses import dataclass

from engine import text
from engine.errors import InputError
from engine.problems import wording
from engine.problems.problem import Solution
from engine.studies.records import Record, SolutionRecord
from engine.studies.store import MovedOnError, Store
from engine.studies.study import study_problem

METHOD = "shortlist"


@dataclass(frozen=True)
class Pinned:
    name: str
    solution: Solution


class PinnedRecord(Record):
    name: str
    solution: SolutionRecord


class ShortlistRecord(Record):
    pinned: list[PinnedRecord]


def shortlist(store: Store, study_id: str) -> list[Pinned]:
    return _latest(store, study_id)[1]


def pin(store: Store, study_id: str, solution: Solution, name: str) -> None:
    problem = study_problem(store, study_id)
    if not problem.is_whole(problem.amounts_of(solution)):
        raise InputError("A preview with fractions cannot be pinned. Make it exact first.")
    _change(store, study_id, solution, wording.name_of(problem, solution, name))


def unpin(store: Store, study_id: str, solution: Solution) -> None:
    _change(store, study_id, solution, None)


def rename_pin(store: Store, study_id: str, solution: Solution, name: str) -> None:
    head, pinned = _latest(store, study_id)
    others = [each.name for each in pinned if each.solution.decision != solution.decision]
    if not (name := " ".join(name.split())) or name in others:
        raise InputError("Each solution needs a name of its own. Type another.")
    renamed = [p if p.name in others else Pinned(name, p.solution) for p in pinned]
    _store(store, study_id, head, "rename", renamed)


def _store(
    store: Store, study_id: str, head: int | None, action: str, pinned: list[Pinned]
) -> None:
    problem = study_problem(store, study_id)
    records = [
        PinnedRecord(name=p.name, solution=SolutionRecord.of(problem, p.solution)) for p in pinned
    ]
    store.append(study_id, METHOD, head, action, ShortlistRecord(pinned=records).to_json())


def _change(store: Store, study_id: str, solution: Solution, name: str | None) -> None:
    while True:  # pins do not conflict, so one that another tab overtook is simply made again
        head, pinned = _latest(store, study_id)
        others = [each for each in pinned if each.solution.decision != solution.decision]
        if (len(others) == len(pinned)) == (name is None):
            return
        if name is not None:
            others.append(Pinned(text.kept_apart([*(p.name for p in others), name])[-1], solution))
        with suppress(MovedOnError):
            _store(store, study_id, head, "unpin" if name is None else "pin", others)
            return


def _latest(store: Store, study_id: str) -> tuple[int | None, list[Pinned]]:
    step = store.head(study_id, METHOD)
    if step is None:
        return None, []
    problem, records = study_problem(store, study_id), ShortlistRecord.from_json(step.state).pinned
    return step.id, [Pinned(each.name, each.solution.solution(problem)) for each in records]
