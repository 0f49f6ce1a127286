"""Solutions as tables to download."""

import csv
import io
from collections.abc import Iterable, Sequence

from engine import text
from engine.problems.definition import parse_number
from engine.problems.problem import Problem, Solution

Cell = str | float


def decision_table(problem: Problem, solution: Solution) -> dict[str, list[Cell]]:
    """The elements that a solution takes, with what each adds to every criterion and limit."""
    taken = [problem.index_of[name] for name in solution.decision]
    amounts = problem.amounts_of(solution)[taken]
    columns: list[tuple[str, list[Cell]]] = [
        (problem.element_noun.capitalize(), list(solution.decision))
    ]
    if (amounts != 1).any():
        columns.append(("Amount", amounts.tolist()))
    measures = zip(
        (*problem.criteria, *problem.limits), (*problem.values.T, *problem.usage.T), strict=True
    )
    for name, per_unit in {measure.name: column for measure, column in measures}.items():
        columns.append((name, [float(f"{share:.14g}") for share in per_unit[taken] * amounts]))
    names = text.kept_apart(name for name, _ in columns)
    return {name: cells for name, (_, cells) in zip(names, columns, strict=True)}


def solution_csv(problem: Problem, solution: Solution) -> bytes:
    table = decision_table(problem, solution)
    return csv_bytes([list(table), *zip(*table.values(), strict=True)])


def csv_bytes(rows: Iterable[Sequence[Cell]]) -> bytes:
    """A CSV file with the mark by which spreadsheet programs recognise UTF-8."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_written(cell) for cell in row] for row in rows)
    return buffer.getvalue().encode("utf-8-sig")


def _written(cell: Cell) -> str:
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    would_run_as_formula = cell.startswith(("=", "+", "-", "@")) and parse_number(cell) is None
    return f"'{cell}" if would_run_as_formula else cell
