"""Why a problem has no solution, and the nearest thing that is possible."""

import numpy as np

from engine import text
from engine.problems.definition import Limit
from engine.problems.optimiser import Optimiser
from engine.problems.problem import Problem
from engine.solver.budget import Budget
from engine.solver.model import Model
from engine.solver.result import Status

_SECONDS = 10.0  # an explanation is worth a short wait, but not a long one


def why_infeasible(problem: Problem, budget: Budget) -> str:
    if problem.obstacle:
        return problem.obstacle
    budget = budget.within(_SECONDS)
    clash = _clashing_limits(problem, budget)
    noun = problem.solution_noun
    if not clash:
        return (
            f"No {noun} is possible with these {problem.element_noun}s, whatever the limits. "
            "Add more, or ask less of them."
        )
    named = text.quoted(map(str, clash))
    verdict = f"the limit {named}" if len(clash) == 1 else f"the limits {named} together"
    return f"No {noun} meets {verdict}. {_remedy(problem, clash, budget)}"


def _clashing_limits(problem: Problem, budget: Budget) -> list[Limit]:
    """Limits that cannot all be met, with each one left out that is not needed for the clash."""
    clash = list(problem.limits)
    for index in reversed(range(len(clash))):
        rest = clash[:index] + clash[index + 1 :]
        anything = Optimiser(problem.with_limits(rest)).best(np.zeros_like(problem.signs), budget)
        if anything.status is Status.INFEASIBLE:
            clash = rest
    return clash


def _remedy(problem: Problem, clash: list[Limit], budget: Budget) -> str:
    """How far the first of the clashing limits would have to move."""
    limit, usage = clash[0], problem.definition.numbers(clash[0].name)
    model = Model(problem.with_limits(clash[1:]).program)
    for sign, extreme in ((-1.0, "lowest"), (1.0, "highest")):
        result = model.maximise(sign * usage, budget)
        reachable = sign * result.objective
        missed = reachable > limit.upper if sign < 0 else reachable < limit.lower
        if result.status is Status.OPTIMAL and missed:
            others = " within the rest" if len(clash) > 1 else ""
            return (
                f"The {extreme} possible {limit.label}{others} is "
                f"{limit.amount(reachable, digits=12)}: relax the limit to that."
            )
    return "Relax a limit in the header row."
