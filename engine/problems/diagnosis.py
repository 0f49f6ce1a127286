"""Why a problem has no solution, and the nearest thing that is possible."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine import text
from engine.arrays import Floats
from engine.errors import NoSolutionError
from engine.problems.definition import Limit
from engine.problems.optimiser import Optimiser
from engine.problems.problem import Problem
from engine.solver.budget import Budget
from engine.solver.model import Model
from engine.solver.program import LinearProgram, new_formulation, new_variable, total
from engine.solver.result import Status

_SECONDS = 10.0  # an explanation is worth a short wait, but not a long one


@dataclass(frozen=True)
class Remedy:
    """New bounds, by the limits' positions, that make the problem possible and move the least."""

    bounds: dict[int, float]

    def limits(self, problem: Problem) -> tuple[Limit, ...]:
        moved = enumerate(problem.limits)
        return tuple(replace(limit, bound=self.bounds.get(at, limit.bound)) for at, limit in moved)

    def described(self, problem: Problem) -> str:
        return text.quoted(str(self.limits(problem)[at]) for at in self.bounds)


class InfeasibleError(NoSolutionError):
    """Any one of the `remedies` would do."""

    def __init__(self, message: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(message, Status.INFEASIBLE)
        self.remedies = tuple(remedies)


def why_infeasible(problem: Problem, budget: Budget) -> InfeasibleError:
    if problem.obstacle:
        return InfeasibleError(problem.obstacle)
    budget = budget.within(_SECONDS)
    clash = _clashing_limits(problem, budget)
    noun = problem.solution_noun
    if not clash:
        return InfeasibleError(
            f"No {noun} is possible with these {problem.element_noun}s, whatever the limits. "
            "Add more, or ask less of them."
        )
    named = text.quoted(str(problem.limits[at]) for at in clash)
    verdict = f"the limit {named}" if len(clash) == 1 else f"the limits {named} together"
    # Where there is more than one clash, no single limit may be enough.
    remedies = [remedy for at in clash if (remedy := _least_relaxation(problem, [at], budget))]
    if not remedies and len(problem.limits) > 1:
        together = _least_relaxation(problem, range(len(problem.limits)), budget)
        remedies = [together] if together else []
    ways = ", or else ".join(remedy.described(problem) for remedy in remedies)
    advice = f"The least relaxation that would do is {ways}." if ways else "Relax a limit."
    return InfeasibleError(f"No {noun} meets {verdict}. {advice}", remedies)


def _clashing_limits(problem: Problem, budget: Budget) -> list[int]:
    """Limits that cannot all be met, with each one left out that is not needed for the clash."""
    clash = list(range(len(problem.limits)))
    for candidate in reversed(range(len(clash))):
        if budget.spent:
            break
        rest = [at for at in clash if at != candidate]
        optimiser = Optimiser(problem.with_limits(problem.limits[at] for at in rest))
        if optimiser.best(np.zeros_like(problem.signs), budget).status is Status.INFEASIBLE:
            clash = rest
    return clash


def _least_relaxation(problem: Problem, movable: Sequence[int], budget: Budget) -> Remedy | None:
    """Move these limits by the least sum of shares of their bounds, and keep the others."""
    if budget.spent:
        return None
    limits, usage = [problem.limits[at] for at in movable], problem.usage[:, list(movable)]
    rest = problem.with_limits(x for at, x in enumerate(problem.limits) if at not in movable)
    lower, upper = np.array([(limit.lower, limit.upper) for limit in limits]).T
    prices = 1 / np.array([abs(limit.bound) or 1.0 for limit in limits])
    rows = rest.listing()
    if rows is None:
        used = _nearest_usage(rest, limits, usage, prices, budget)
    else:
        misses = np.abs(usage[rows] - usage[rows].clip(lower, upper)) @ prices
        used = usage[rows[misses.argmin()]] if len(rows) else None
    if used is None:
        return None
    tidy = [float(f"{amount:.13g}") + 0.0 for amount in used]
    moved = zip(movable, tidy, limits, strict=True)
    return Remedy({at: to for at, to, limit in moved if not limit.lower <= to <= limit.upper})


def _nearest_usage(
    rest: Problem, limits: Sequence[Limit], usage: Floats, prices: Floats, budget: Budget
) -> Floats | None:
    formulation = new_formulation()
    amounts = rest.formulate(formulation)
    misses = [new_variable(formulation, f"miss_{at}", 0, math.inf) for at in range(len(limits))]
    for limit, column, miss in zip(limits, usage.T, misses, strict=True):
        if limit.relation != "<=":
            formulation += total([*amounts, miss], [*column, 1]) >= limit.bound
        if limit.relation != ">=":
            formulation += total([*amounts, miss], [*column, -1]) <= limit.bound
    model = Model(LinearProgram.from_pulp(formulation, [*amounts, *misses]))
    result = model.maximise(np.append(np.zeros(len(amounts)), -prices), budget)
    if result.status is not Status.OPTIMAL or result.amounts is None:
        return None
    used: Floats = result.amounts[: len(amounts)] @ usage
    return used
