"""Numbers as people write them: `1.240,50 €`, `−3`, `15%`, `(1,200)`, `45 km`."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from engine.problems.definition import all_numbers

Mark = Literal[".", ","]  # the decimal mark

_DASHES, _SPACES = "\u2010\u2011\u2012\u2013\u2212\ufe63\uff0d", "\xa0\u2009\u202f"
FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # as East Asian keyboards type
_TYPOGRAPHY = FULL_WIDTH | str.maketrans(_DASHES + _SPACES, "-" * len(_DASHES) + " " * len(_SPACES))
_CURRENCY = (
    r"[A-Z]{0,3}[$€£¥₹₩₽₺₪₫฿]|USD|EUR|GBP|CHF|JPY|CNY|INR|[CN]AD|AUD|[SND][EOK]K|Rs\.?|kr\.?"
)
_WRITTEN = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{_CURRENCY})? ?(?P<late_sign>[+-]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'’]| (?=[0-9]))*+)(?P<exponent>[eE][+-]?[0-9]++)? ?"
    r"(?P<after>(?:[^\W\d_]|[$€£¥₹₩₽₺₪₫฿%‰°/])(?:[^\d()+<>=~?-]|(?<=/)100|(?<=m)[23]){0,20})?"
)
_DIGITS = {
    mark: re.compile(
        r"(?P<whole>[0-9]*"
        rf"|[1-9][0-9]{{0,2}}(?:(?P<gap>[{gaps} '’])[0-9]{{3}})(?:(?P=gap)[0-9]{{3}})*"
        rf"|[1-9][0-9]?(?:{re.escape(gaps)}[0-9]{{2}})+{re.escape(gaps)}[0-9]{{3}})"  # as in India
        rf"(?:{re.escape(mark)}(?P<part>[0-9]*))?"
    )
    for mark, gaps in ((".", ","), (",", "."))
}
_NO_GAPS = str.maketrans("", "", ".,'’ ")
_POINT_THAT_PROVES = re.compile(r"\.(?![0-9]{3}\n)|(?<![0-9])0?\.|[0-9]{4}\.")
# Beside `2k` or `15%`, a bare number could be on either scale.
_SCALING = re.compile(
    r"[%‰]|^\W*(k|m|mn|mio|b|bn|thousand|million|billion)s?\b|^[kmt](eur|usd)", re.I
)


class Exact(str):
    """A number that a program wrote, such as a workbook's cell: its point is a decimal point."""

    __slots__ = ()


class Written(NamedTuple):
    """A number in plain digits under each decimal mark, or None where that mark cannot be meant."""

    with_point: str | None
    with_comma: str | None
    unit: str

    def read(self, mark: Mark) -> str | None:
        return self.with_point if mark == "." else self.with_comma

    @property
    def is_doubtful(self) -> bool:
        return None not in self[:2] and self.with_point != self.with_comma


def written(cell: str) -> Written | None:
    """The cell's possible readings, or None if it is no number."""
    if isinstance(cell, Exact):
        digits = cell.removesuffix("%")
        return Written(digits, digits, cell[len(digits) :])
    typed = cell if cell.isascii() else cell.translate(_TYPOGRAPHY)
    if typed.startswith("(") and typed.endswith(")"):  # an accountant's minus
        typed = f"-{typed[1:-1].strip()}"
    match = _WRITTEN.fullmatch(typed)
    if not match or (match["sign"] and match["late_sign"]):
        return None
    sign = (match["sign"] or match["late_sign"]).strip("+")
    with_point, with_comma = (
        plain and f"{sign}{plain}{match['exponent'] or ''}"
        for plain in (_plain(match["digits"], "."), _plain(match["digits"], ","))
    )
    unit = f"{match['after'] or ''}{match['before'] or ''}"
    return Written(with_point, with_comma, unit) if with_point or with_comma else None


def _plain(digits: str, mark: Mark) -> str | None:
    if digits.isdigit():
        return digits
    match = _DIGITS[mark].fullmatch(digits)
    if not match:
        return None
    whole = match["whole"].translate(_NO_GAPS) or "0"
    return f"{whole}.{match['part']}" if match["part"] else whole


def scales(unit: str) -> bool:
    """Whether the unit changes a number's size, as `k` and `%` do."""
    return bool(_SCALING.search(unit))


def same_unit(first: str, second: str) -> bool:
    """`Km` is `km`, and `days` is `day`; but `m` is not `M`, nor `ms`."""
    if min(len(first), len(second)) < 2 or first[0] + second[0] in ("mM", "Mm"):
        return first == second
    return first.casefold().rstrip("s.") == second.casefold().rstrip("s.")


@dataclass(frozen=True, eq=False)
class Survey:
    """What a column's cells say about how its numbers are written."""

    filled: int
    numbers: int  # how many of the filled cells could be one
    unit: str = ""
    mark: Mark | None = None  # the one that most cells need, if any does
    doubtful: str | None = None  # a cell that could be read either way, if no other settles it
    readings: Mapping[str, Written | None] | None = None  # None if all cells are plain as they are

    @property
    def is_numeric(self) -> bool:
        return 2 * self.numbers >= self.filled > 0

    def read(self, cells: Sequence[str], mark: Mark) -> Sequence[str | None]:
        """The cells in plain digits: "" where one is empty, and None where it cannot be read."""
        if self.readings is None and mark == ".":
            return cells
        known = self.readings or {cell: written(cell) for cell in set(cells)}
        plain = {cell: self._read(reading, mark) for cell, reading in known.items()} | {"": ""}
        return [
            self._read(written(cell), mark) if isinstance(cell, Exact) else plain[cell]
            for cell in cells
        ]

    def _read(self, reading: Written | None, mark: Mark) -> str | None:
        digits = reading and reading.read(mark)
        if not reading or not digits:
            return None
        if reading.unit:
            return digits if same_unit(reading.unit, self.unit) else None
        return None if float(digits) and scales(self.unit) else digits


def survey(cells: Sequence[str]) -> Survey:
    filled = list(filter(None, cells))
    if not filled or all_numbers(filled):
        lines = "\n".join([*(cell for cell in filled if not isinstance(cell, Exact)), ""])
        if "." not in lines:
            return Survey(len(filled), len(filled))
        if _POINT_THAT_PROVES.search(lines):
            return Survey(len(filled), len(filled), mark=".")
    typed = Counter(cell for cell in filled if not isinstance(cell, Exact))
    readings = {cell: written(cell) for cell in typed}
    units = Counter(cell[-1] for cell in filled if isinstance(cell, Exact) and cell[-1] == "%")
    marks: Counter[Mark] = Counter()
    numbers = len(filled)
    for cell, reading in readings.items():
        if reading is None:
            numbers -= typed[cell]
            continue
        if reading.unit:
            units[reading.unit] += typed[cell]
        if None in reading[:2]:
            marks["." if reading.with_point else ","] += typed[cell]
    doubts = (cell for cell, reading in readings.items() if reading and reading.is_doubtful)
    return Survey(
        len(filled),
        numbers,
        unit=max(units, key=units.__getitem__, default=""),
        mark=max(marks, key=marks.__getitem__, default=None),
        doubtful=None if marks else next(doubts, None),
        readings=readings | {"": None},
    )
