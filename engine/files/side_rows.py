"""Rows under the header that are not elements: parameters, units, totals and notes."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import takewhile

import numpy as np

from engine.arrays import Floats
from engine.files import conventions
from engine.files.conventions import label
from engine.files.numbers import survey, written
from engine.files.sheet import Row
from engine.problems.definition import Direction

_NEAR_EDGE = 10  # rows: directions and parameters lie no deeper in a table than this
_SAMPLE_ROWS = 200
_SUM = re.compile(r"(grand |sub-? ?)?(total[se]?|totaal|sum|summe|somme|gesamt)\b|.*\btotal\W*$")
_STATISTICS: dict[str, Callable[..., Floats]] = {
    **dict.fromkeys(("average", "avg", "mean"), np.mean),
    **dict.fromkeys(("min", "minimum"), np.min),
    **dict.fromkeys(("max", "maximum"), np.max),
    "median": np.median,
}
_NOTE = re.compile(r"(notes?|sources?|remarks?|comments?|legend)\W*$|[*#†©`]|.*(: |:$)", re.I)


class SideRows:
    """`reasons` says, by row number, what each row that is no element holds."""

    def __init__(self, header: Row, body: Mapping[int, Row]) -> None:
        self._header, self._body, self._numbers = header, body, list(body)
        sample = [body[number] for number in self._numbers[:_SAMPLE_ROWS]]
        columns = [[row[at] for row in sample] for at in range(len(header))]
        self._numeric = [at for at, cells in enumerate(columns) if _mostly_numbers(cells)]
        self.reasons: dict[int, str] = {}
        self.directions: dict[int, Direction] = {}
        self.doubts: list[int] = []  # called a total, but kept: the numbers do not bear that out
        self._mark(self._notes(), "a note")
        self._mark((number for number, row in body.items() if row == header), "the header again")
        self._mark_conventions()
        self._mark(filter(self._holds_units, self._rest[:1]), "units")
        self._mark(self._summaries(), "a total or other summary")

    @property
    def _rest(self) -> list[int]:
        return [number for number in self._numbers if number not in self.reasons]

    def _mark(self, numbers: Iterator[int], reason: str) -> None:
        self.reasons |= dict.fromkeys(list(numbers), reason)

    def _notes(self) -> Iterator[int]:
        """Lines of text at the end. One that could be a name stays, and is asked for its values."""
        tail = list(takewhile(self._is_sparse, reversed(self._numbers[1:])))[::-1]
        above = self._numbers[: len(self._numbers) - len(tail)]
        longest = max((len(label(self._body[n]).split()) for n in above[:_SAMPLE_ROWS]), default=0)
        for index, number in enumerate(tail):
            words = label(self._body[number])
            is_prose = len(words.split()) > (max(longest, 2) if number - 1 in self._body else 1)
            if is_prose or _NOTE.match(words):
                yield from tail[index:]
                return

    def _is_sparse(self, number: int) -> bool:
        row = self._body[number]
        filled = sum(map(bool, row))
        if filled == 1:
            return len(self._header) > 1 and not written(label(row))
        is_apart = number - 1 not in self._body or _NOTE.match(label(row))
        has_numbers = any(written(row[at]) for at in self._numeric)
        return bool(is_apart and self._numeric and not has_numbers and 2 * filled <= len(row) + 1)

    def _mark_conventions(self) -> None:
        rest = self._rest
        for index, number in enumerate(rest):
            above, below = index, len(rest) - 1 - index
            if min(above, below) > _NEAR_EDGE or self.directions:
                continue
            self.directions = conventions.directions_in(self._body[number], self._numeric)
            if self.directions:  # whatever lies between it and the nearer edge goes with it
                beyond = rest[:index] if above < below else rest[index + 1 :]
                self._mark(iter(beyond if len(beyond) < max(above, below) else []), "parameters")
                self.reasons[number] = "directions"
        for edge in (self._rest, self._rest[::-1]):
            self._mark(takewhile(self._holds_parameters, edge[:_NEAR_EDGE]), "parameters")
        for number, reason in self.reasons.items():
            if reason == "parameters" and conventions.holds_weights(self._body[number]):
                self.reasons[number] = "weights"

    def _holds_parameters(self, number: int) -> bool:
        row = self._body[number]
        is_named_so = conventions.holds_parameters(row)
        is_plain = bool(self.directions) or len(label(row)) > 1  # "p" may well be an option
        return conventions.holds_weights(row) or (is_named_so and is_plain)

    def _holds_units(self, number: int) -> bool:
        row = self._body[number]
        cells = [row[at] for at in self._numeric if row[at]]
        is_unnamed = row[0].casefold() in ("", "unit", "units") and not any(map(written, row))
        return is_unnamed and bool(cells) and len(self._rest) > 1

    def _summaries(self) -> Iterator[int]:
        rest = self._rest
        titles = [label(self._body[number]).casefold() for number in rest]
        summaries: list[int] = []  # positions in `rest`
        suspects = [
            i for i, title in enumerate(titles) if title in _STATISTICS or _SUM.match(title)
        ]
        if len(rest) > 2 and self._is_unnamed(rest[-1]):
            suspects.append(len(rest) - 1)
        for index in sorted(set(suspects))[-_SAMPLE_ROWS:]:
            if self._sums_up(index, titles[index], summaries):
                summaries.append(index)
            elif index == len(rest) - 1 and _SUM.match(titles[index]):
                self.doubts.append(rest[index])
        return (rest[index] for index in summaries)

    def _is_unnamed(self, number: int) -> bool:
        texts = [at for at in range(len(self._header)) if at not in self._numeric]
        return bool(texts) and not any(self._body[number][at] for at in texts)

    def _sums_up(self, index: int, title: str, summaries: list[int]) -> bool:
        """Whether the row's numbers follow from the others'. There is a company called Total."""
        own = self._values[index]
        given = ~np.isnan(own)
        is_named = title in _STATISTICS or bool(_SUM.match(title))
        if not given.any() or len(self._values) < 2:
            return is_named and len(self._values) > 1
        values = np.nan_to_num(self._values[:, given])
        since_last = values[max(summaries, default=-1) + 1 : index]
        others = np.delete(values[: index or None], [*summaries, *([] if index else [0])], axis=0)
        statistic = _STATISTICS.get(title, np.sum)
        for group in (group for group in (others, since_last) if len(group)):
            agrees = np.isclose(
                statistic(group, axis=0), own[given], rtol=0.005 if is_named else 1e-9, atol=0
            )
            if agrees.all() or (is_named and len(group) > 1 and agrees[own[given] != 0].any()):
                return True
        is_last = index == len(self._values) - 1
        is_bare = title.strip(" :") in ("total", "totals", "sum", "grand total")
        return is_last and is_bare and bool((own[given] >= others.max(axis=0)).all())  # out of date

    @cached_property
    def _values(self) -> Floats:
        """The remaining rows × numeric columns, with NaN where there is no number."""
        rest, columns = self._rest, []
        for at in self._numeric:
            cells = [self._body[number][at] for number in rest]
            found = survey(cells)
            columns.append([float(cell or "nan") for cell in found.read(cells, found.mark or ".")])
        return np.array(columns).reshape(len(columns), len(rest)).T


def _mostly_numbers(cells: list[str]) -> bool:
    filled = list(filter(None, cells))
    return 2 * sum(written(cell) is not None for cell in filled) >= len(filled) > 0
