"""The tag at the end of a header, as in `Cost (min, <= 500)`."""

import re
from dataclasses import dataclass

from engine.errors import InputError
from engine.files.sheet import OPEN_TAG
from engine.problems.definition import LARGEST_NUMBER, Direction, Limit, Relation, parse_number

_LAST_BRACKETS = re.compile(r"\(([^()]*)\)$|\[([^\[\]]*)\]$")
_LIMIT = re.compile(r"(<=|>=|=)\s*(.*)")
_DIRECTIONS: dict[str, Direction] = {"min": "min", "max": "max"}
_RELATIONS: dict[str, Relation] = {"<=": "<=", ">=": ">=", "=": "="}


@dataclass(frozen=True)
class Header:
    name: str
    direction: Direction | None = None
    limits: tuple[Limit, ...] = ()

    @property
    def is_tagged(self) -> bool:
        return bool(self.direction or self.limits)


def parse_header(typed: str) -> Header:
    """Split off the tag. Brackets that hold no tag stay part of the name."""
    brackets = _LAST_BRACKETS.search(typed)
    if not brackets:
        if OPEN_TAG.search(typed):
            raise InputError(f'The header "{typed}" has a tag that is not closed. Add the bracket.')
        return Header(typed)
    inside = brackets[0][1:-1].replace("≤", "<=").replace("≥", ">=").casefold()
    parts = [part.strip() for part in inside.split(",")]
    if not any(part in _DIRECTIONS or part.startswith(("<", ">", "=")) for part in parts):
        return Header(typed)
    name = typed[: brackets.start()].strip()
    if not name:
        raise InputError(f'The header "{typed}" has no name. Write one before the tag.')
    directions = {_DIRECTIONS[part] for part in parts if part in _DIRECTIONS}
    if len(directions) > 1:
        raise InputError(f'The header "{typed}" says both min and max. Keep one of the two.')
    limits = tuple(_limit(typed, name, part) for part in parts if part not in _DIRECTIONS)
    return Header(name, next(iter(directions), None), limits)


def _limit(typed: str, name: str, part: str) -> Limit:
    match = _LIMIT.fullmatch(part)
    bound = parse_number(match[2]) if match else None
    if not match or bound is None or abs(bound) > LARGEST_NUMBER:
        raise InputError(
            f'The header "{typed}" has a tag that cannot be read. Write it like (max), (min), '
            "(<= 1500), (>= 2.5), (= 4) or (min, <= 1500), with no unit or thousands separator."
        )
    return Limit(name, _RELATIONS[match[1]], bound)
