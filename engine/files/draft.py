"""A table on its way to becoming a problem, as the Problem page edits it. Each change is a copy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from engine import text
from engine.errors import InputError
from engine.files import word_scales
from engine.files.export import problem_csv
from engine.files.guesses import guessed_setup, with_kind
from engine.files.layout import find_table
from engine.files.numbers import Mark, written
from engine.files.options import Options
from engine.files.reader import define, habit_of
from engine.files.roles import Role, Setup, set_up
from engine.files.sheet import Grid, Sheet, one_spelling, trimmed
from engine.files.source import parse_cells
from engine.files.tags import parse_header
from engine.problems.kinds import KINDS, build_problem
from engine.problems.problem import Problem

_BLANK = b"Name,Benefit (max),Cost (min)\nFirst option,,\nSecond option,,\nThird option,,"
_NOTHING = Sheet((), (), ())


@dataclass(frozen=True, eq=False)
class Draft:
    title: str
    content: bytes
    options: Options = field(default_factory=Options)
    sheet: Sheet = _NOTHING
    setup: Setup = field(default_factory=lambda: Setup("table", ()))
    tabs: tuple[str, ...] = ()
    encoding: str = ""  # if it is not one that the file declares
    unreadable: InputError | None = None  # why there is no sheet
    is_guessed: bool = False  # the file gave no directions
    undecided: tuple[int, ...] = ()  # columns whose direction she has yet to give

    @classmethod
    def of_file(cls, title: str, content: bytes, options: Options | None = None) -> "Draft":
        draft = cls(title, content, options or Options())
        try:
            cells = parse_cells(content, draft.options)
            if isinstance(cells, Grid):
                encoding = draft.options.encoding or cells.encoding
                draft = replace(draft, tabs=cells.tabs, encoding=encoding)
                cells = _without_broken_tags(find_table(cells, draft.options))
            setup = set_up(cells, draft.options)
        except InputError as error:
            return replace(draft, unreadable=error)
        if any(role.direction for role in setup.roles):
            return replace(draft, sheet=cells, setup=setup)
        setup, undecided = guessed_setup(cells, setup)
        return replace(draft, sheet=cells, setup=setup, is_guessed=True, undecided=undecided)

    @classmethod
    def of_problem(cls, title: str, problem: Problem) -> "Draft":
        draft = cls.of_file(title, problem_csv(problem))
        return replace(draft, sheet=replace(draft.sheet, rows=problem.definition.rows))

    @classmethod
    def blank(cls) -> "Draft":
        return cls.of_file("My problem", _BLANK, Options(keep_rows=range(5)))

    @property
    def is_typed(self) -> bool:
        """Whether it began blank, with no file behind it."""
        return self.content == _BLANK

    @cached_property
    def outcome(self) -> Problem | InputError:
        """The problem, or the first thing that stands in its way."""
        try:
            self._require_answers()
            return build_problem(define(self.sheet, self.setup))
        except InputError as error:
            return error.with_traceback(None)

    def _require_answers(self) -> None:
        if self.unreadable:
            raise self.unreadable
        roles = self.setup.roles
        if not self.sheet.rows:
            raise InputError("The table has no rows. Add one for each option or item.")
        if self.undecided:
            names = text.quoted(roles[at].name for at in self.undecided)
            raise InputError(f"Is more or less better for {names}? The file does not say.")
        needed = KINDS[self.setup.kind].required_columns
        if missing := [special for special in needed if self.setup.position(special) is None]:
            raise InputError(f"Give the role {text.quoted(missing)} to the column that holds it.")
        if unordered := [r.name for at, r in enumerate(roles) if self.words(at) and not r.order]:
            raise InputError(f"Confirm the order of the words in {text.quoted(unordered)}.")

    def words(self, at: int) -> tuple[str, ...]:
        """If the column is used as a scale of words: all of them, in their likeliest order."""
        role, cells = self.setup.roles[at], self.sheet.columns[at]
        if not role.is_measured or self.sheet.surveys[at].is_numeric:
            return ()
        ordered = role.order or word_scales.usual_order(cells)
        keys = set(map(word_scales.word_key, ordered))
        rest = [w for w in word_scales.distinct_words(cells) if word_scales.word_key(w) not in keys]
        return (*ordered, *rest) if len(rest) <= word_scales.MOST_WORDS else ()

    def doubt(self, at: int) -> tuple[dict[Mark, str], str, Mark] | None:
        """A number in the column or its limit that could be either: how, which, and our reading."""
        role, found = self.setup.roles[at], self.sheet.surveys[at]
        habit = habit_of(self.sheet, self.setup)
        is_used = role.is_measured or role.special in ("supply", "demand", "lower", "upper")
        typed = [found.doubtful, *(bound for _, bound in role.bounds)]
        for cell in filter(None, typed) if is_used and not found.mark else ():
            reading = written(cell)
            if reading and reading.is_doubtful and habit.doubts(cell):
                meanings: dict[Mark, str] = {
                    ".": str(reading.with_point),
                    ",": str(reading.with_comma),
                }
                return meanings, cell, role.mark or habit.guess(cell, self.sheet.columns[at])
        return None

    def places(self) -> list[str]:
        """Where a route can start or end, in the order of the table."""
        ends = (self.setup.position(end) for end in ("from", "to"))
        rows = zip(*(self.sheet.columns[at] for at in ends if at is not None), strict=True)
        return list(dict.fromkeys(place for row in rows for place in row if place))

    def reread(self, options: Options) -> "Draft":
        return Draft.of_file(self.title, self.content, options)

    def with_setup(self, setup: Setup) -> "Draft":
        return replace(self, setup=setup)

    def with_kind(self, kind: str) -> "Draft":
        draft = self.with_setup(replace(with_kind(self.sheet, self.setup, kind), notes=()))
        if kind != "route" or not (places := draft.places()):
            return draft
        start, goal = self.setup.start or places[0], self.setup.goal or places[-1]
        return draft.with_setup(replace(draft.setup, start=start, goal=goal))

    def with_role(self, at: int, role: Role) -> "Draft":
        """A special role moves here from any column that had it."""
        roles = [
            replace(other, special=None) if other.special == role.special else other
            for other in self.setup.roles
        ]
        others = [other.name for index, other in enumerate(roles) if index != at]
        name = " ".join(one_spelling(role.name).split()) or f"Column {at + 1}"
        roles[at] = replace(role, name=text.kept_apart([*others, name])[-1])
        return self.with_setup(replace(self.setup, roles=tuple(roles)))

    def decided(self, columns: Sequence[int]) -> "Draft":
        return replace(self, undecided=tuple(at for at in self.undecided if at not in columns))

    def with_column(self) -> "Draft":
        sheet, at = self.sheet, len(self.setup.roles)
        wider = replace(
            sheet, header=(*sheet.header, ""), columns=(*sheet.columns, ("",) * len(sheet.rows))
        )
        setup = replace(self.setup, roles=(*self.setup.roles, Role("")))
        return replace(self, sheet=wider, setup=setup).with_role(at, Role("", "max"))


def edited(
    sheet: Sheet,
    changes: Mapping[int, Mapping[int, str]],
    added: Sequence[Mapping[int, str]] = (),
    removed: Sequence[int] = (),
) -> Sheet:
    """The sheet with cells changed, by element and column, and with rows added and removed."""
    rows = dict(enumerate(zip(*sheet.columns, strict=True)))
    first_free = max(sheet.rows, default=1) + 1
    numbers = [*sheet.rows, *range(first_free, first_free + len(added))]
    for element, cells in [*changes.items(), *enumerate(added, start=len(sheet.rows))]:
        old = rows.get(element, ("",) * len(sheet.columns))
        typed = {at: trimmed(one_spelling(cell)) for at, cell in cells.items()}
        rows[element] = tuple(typed.get(at, cell) for at, cell in enumerate(old))
    gone = set(removed)
    kept = {numbers[index]: row for index, row in rows.items() if index not in gone and any(row)}
    columns = tuple(zip(*kept.values(), strict=True)) or ((),) * len(sheet.columns)
    return replace(sheet, columns=columns, rows=tuple(kept))


def _without_broken_tags(sheet: Sheet) -> Sheet:
    """On the page, a header such as `Age (<18)` is just a name: she can give the role by hand."""
    header, notes = list(sheet.header), list(sheet.notes)
    for at, typed in enumerate(header):
        try:
            parse_header(typed)
        except InputError:
            header[at] = f"{typed} ()"
            notes.append(f'The end of the header "{typed}" was not read as a goal or a limit.')
    return replace(sheet, header=tuple(header), notes=tuple(notes))
