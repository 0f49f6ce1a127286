"""From a tagged table to a problem."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from engine import text
from engine.errors import InputError
from engine.files.sheet import Sheet, parse_sheet, read_bytes
from engine.files.tags import Header, parse_header
from engine.problems.definition import Criterion, Definition, Direction, parse_number
from engine.problems.kinds import KINDS, build_problem, kind_named, recognised_kind
from engine.problems.problem import Problem


@dataclass(frozen=True)
class Options:
    """What the user says about a table beyond its tags."""

    kind: str | None = None
    maximise: Sequence[str] = ()
    minimise: Sequence[str] = ()
    start: str | None = None
    goal: str | None = None
    two_way: bool = False


def read_problem(
    path: str | os.PathLike[str],
    *,
    kind: str | None = None,
    maximise: Sequence[str] = (),
    minimise: Sequence[str] = (),
    start: str | None = None,
    goal: str | None = None,
    two_way: bool = False,
) -> Problem:
    """Read a problem from a CSV file, or raise `InputError`.

    `kind` overrides the kind that the columns suggest. With `maximise` or `minimise`, exactly the
    named columns are the criteria. `start`, `goal` and `two_way` are for routes.
    """
    options = Options(kind, maximise, minimise, start, goal, two_way)
    return build_problem(define(parse_sheet(read_bytes(Path(path))), options))


def define(sheet: Sheet, options: Options) -> Definition:
    """Give each column its role, and the table its kind."""
    headers = _headers(sheet)
    cells = zip(*sheet.cells, strict=True)
    draft = Definition(
        kind="",
        columns={header.name: column for header, column in zip(headers, cells, strict=True)},
        rows=sheet.rows,
        criteria=_criteria(headers, options),
        limits=tuple(limit for header in headers for limit in header.limits),
        start=options.start,
        goal=options.goal,
        two_way=options.two_way,
    )
    kind = kind_named(options.kind or recognised_kind(draft))
    _refuse_stray_route_options(kind, options)
    return replace(
        draft,
        kind=kind.kind,
        name_column=_name_column(draft, kind, headers),
        warnings=() if options.kind else _near_misses(draft, kind),
    )


def _headers(sheet: Sheet) -> list[Header]:
    """The parsed headers, with distinct names."""
    headers = [
        parse_header(typed or f"Column {position}")
        for position, typed in enumerate(sheet.header, start=1)
    ]
    tagged = [header.name for header in headers if header.is_tagged]
    for name in (name for name in tagged if tagged.count(name) > 1):
        raise InputError(
            f'Two tagged columns are called "{name}". Rename one, or give one column both tags, '
            f'as in "{name} (min, <= 500)".'
        )
    untagged = [header.name for header in headers if not header.is_tagged]
    free_names = iter(text.kept_apart(tagged + untagged)[len(tagged) :])
    return [header if header.is_tagged else Header(next(free_names)) for header in headers]


def _criteria(headers: list[Header], options: Options) -> tuple[Criterion, ...]:
    """The criteria, in the order of the columns."""
    directions = _named_directions([header.name for header in headers], options) or {
        header.name: header.direction for header in headers if header.direction
    }
    if not directions:
        raise InputError(
            "No column is marked as a goal. In the first row, end each goal's header with (max) "
            'or (min), as in "Benefit (max)"; on the command line, --max and --min do the same.'
        )
    names = [header.name for header in headers if header.name in directions]
    return tuple(Criterion(name, directions[name]) for name in names)


def _named_directions(columns: list[str], options: Options) -> dict[str, Direction]:
    directions: dict[str, Direction] = {}
    named: dict[Direction, Sequence[str]] = {"max": options.maximise, "min": options.minimise}
    for direction, entries in named.items():
        for entry in [entries] if isinstance(entries, str) else entries:
            # "A,B" names two columns, unless one column has just that name.
            for name in [entry] if entry in columns else map(str.strip, entry.split(",")):
                if name not in columns:
                    hint = text.suggestion(name, columns)
                    raise InputError(f'--{direction} names "{name}", which is no column. {hint}')
                if directions.setdefault(name, direction) != direction:
                    raise InputError(f'"{name}" is under both --max and --min. Keep one of them.')
    return directions


def _refuse_stray_route_options(kind: type[Problem], options: Options) -> None:
    given = {
        "--start": options.start is not None,
        "--goal": options.goal is not None,
        "--two-way": options.two_way and kind.kind != "network",  # whose links always are
    }
    stray = [flag for flag, is_given in given.items() if is_given]
    if stray and kind.kind != "route":
        raise InputError(
            f'Only a route, with columns "from" and "to", takes {text.series(stray)}; this '
            f'problem is of the kind "{kind.kind}". Leave that out.'
        )


def _name_column(draft: Definition, kind: type[Problem], headers: list[Header]) -> str | None:
    """The first column of text; failing that, a first column of numbers such as `007`."""
    special = (*kind.required_columns, *kind.optional_columns, "current")
    used = {draft.find(keyword) for keyword in special} | {c.name for c in draft.criteria}
    free = [header.name for header in headers if not header.is_tagged and header.name not in used]
    for name in free:
        if any(cell and parse_number(cell) is None for cell in draft.columns[name]):
            return name
    return headers[0].name if headers[0].name in free else None


def _near_misses(draft: Definition, kind: type[Problem]) -> tuple[str, ...]:
    """Warn where one misspelt header may have turned a problem into a plain list of rows."""
    warnings = []
    for other in KINDS.values() if not kind.required_columns else ():
        missing = [name for name in other.required_columns if not draft.find(name)]
        present = [name for name in other.required_columns if draft.find(name)]
        if missing and len(present) >= len(missing):
            warnings.append(
                f'Read as the kind "{kind.kind}". It has {text.quoted(present)}, but '
                f"{other.kind} problems also need {text.quoted(missing)}."
            )
    return tuple(warnings)
