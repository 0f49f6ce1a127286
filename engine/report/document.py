"""A report as plain text and tables, which the page, the HTML file and the workbook all show."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Figure:
    """A number: as it reads, as a spreadsheet holds it, and perhaps as a bar from 0 to 1."""

    words: str
    value: float
    fill: float | None = None

    def __str__(self) -> str:
        return self.words


Cell = str | Figure


@dataclass(frozen=True)
class Table:
    title: str  # also its sheet's name, so never the user's own words
    header: list[str]
    rows: list[list[Cell]]


@dataclass(frozen=True)
class Section:
    title: str
    parts: list[str | Table] = field(default_factory=list)


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    sections: list[Section]

    @property
    def tables(self) -> list[Table]:
        return [part for each in self.sections for part in each.parts if isinstance(part, Table)]
