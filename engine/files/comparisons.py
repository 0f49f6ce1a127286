"""Judgements on pairs, from a table with the columns `first`, `relation` and `second`."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from engine import text
from engine.errors import InputError
from engine.files.options import Options
from engine.files.source import parse_sheet

Relation = Literal[">", "<", "="]

_COLUMNS = ("first", "relation", "second")
_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys((">", "≻", "better", "better than"), ">"),
    **dict.fromkeys(("<", "≺", "worse", "worse than"), "<"),
    **dict.fromkeys(("=", "==", "~", "≈", "equal", "same"), "="),
}


@dataclass(frozen=True)
class Comparisons:
    pairs: tuple[tuple[str, Relation, str], ...]
    warnings: tuple[str, ...]


def parse_comparisons(content: bytes, names: Collection[str], options: Options) -> Comparisons:
    """`names` are the options that may be compared."""
    sheet = parse_sheet(content, options)
    header = [name.casefold() for name in sheet.header]
    if missing := [name for name in _COLUMNS if name not in header]:
        raise InputError(
            f"The comparisons have no column {text.quoted(missing, last='or')}. Their header must "
            'be "first,relation,second", above rows such as "Tesla,>,Fiat".'
        )
    pairs = []
    columns = [sheet.columns[header.index(name)] for name in _COLUMNS]
    for row, first, relation, second in zip(sheet.rows, *columns, strict=True):
        where = f"Row {row} of the comparisons"
        for name in (name for name in (first, second) if name not in names):
            hint = text.suggestion(name, names)
            raise InputError(f'{where} names "{name}", which is no option. {hint}')
        if relation.casefold() not in _RELATIONS:
            raise InputError(f'{where} has the relation "{relation}". Write >, < or =.')
        pairs.append((first, _RELATIONS[relation.casefold()], second))
    return Comparisons(tuple(pairs), sheet.notes)
