"""Solutions side by side: their values, what the methods say, and how their decisions differ."""

import numpy as np

from engine import text
from engine.problems.problem import Problem
from engine.report.document import Cell, Figure, Table
from engine.report.dossier import Dossier
from engine.studies.shortlist import Pinned


def side_by_side(dossier: Dossier, compared: list[Pinned], title: str = "Side by side") -> Table:
    problem, solutions = dossier.problem, [each.solution for each in compared]
    values = problem.values_of(solutions)
    gains, spans = values * problem.signs, np.ptp(values, axis=0)
    fills = 1 - (gains.max(axis=0) - gains) / np.where(spans, spans, 1)
    rows: list[list[Cell]] = [
        [
            criterion.label,
            *(
                Figure(criterion.amount(value, problem.digits), value, fill if span else None)
                for value, fill in zip(column.tolist(), shares.tolist(), strict=True)
            ),
        ]
        for criterion, column, shares, span in zip(
            problem.criteria, values.T, fills.T, spans, strict=True
        )
    ]
    used = np.array([problem.amounts_of(each) for each in solutions]) @ problem.usage
    for limit, amounts in zip(problem.limits, used.round(9).T.tolist(), strict=True):
        rows.append(
            [str(limit), *(Figure(limit.amount(each, problem.digits), each) for each in amounts)]
        )
    rows += [[opinion.label, *opinion.words] for opinion in dossier.opinions(solutions)]
    if any(notes := [dossier.minutes.note_on(each) for each in solutions]):
        rows.append(["Notes", *notes])
    names = [
        each.name + " (the decision)" * dossier.minutes.is_decision(each.solution)
        for each in compared
    ]
    return Table(title, ["", *names], rows)


def differences(problem: Problem, compared: list[Pinned]) -> list[str | Table]:
    """The elements on which they do not all agree. A table's rows are their own difference."""
    amounts = np.array([problem.amounts_of(each.solution) for each in compared])
    varied = np.flatnonzero(np.ptp(amounts, axis=0) > 1e-7)
    if not problem.adds_up or not len(varied):
        return []
    varied = varied[np.lexsort(-amounts[::-1, varied])]  # the first one's own come first
    rows: list[list[Cell]] = [
        [problem.elements[at], *(_amount(problem, each) for each in amounts[:, at].tolist())]
        for at in varied.tolist()
    ]
    shared = int(np.count_nonzero(np.delete(amounts[0], varied)))
    noun = problem.element_noun
    return [
        f"They have {text.counted(shared, noun)} in common, and differ in {len(varied):,}.",
        Table("What differs", [noun.capitalize(), *(each.name for each in compared)], rows),
    ]


def _amount(problem: Problem, amount: float) -> Figure:
    words = "✓" if problem.is_yes_or_no else text.number(amount, problem.digits)
    return Figure(words if amount else "", amount)
