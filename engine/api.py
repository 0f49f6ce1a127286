"""The public functions: the methods' steps, with a time limit in place of the engine's budget."""

from collections.abc import Sequence

from engine.front.payoff import PAYOFF_SHARE, payoff_table
from engine.front.result import Front
from engine.front.search import pareto_front
from engine.problems.problem import Problem
from engine.regret import choice as steps
from engine.regret import simulation
from engine.regret.choice import DEFAULT_STRATEGY, DEFAULT_TOLERANCE, Choice
from engine.solver.budget import UNLIMITED


def front(problem: Problem, *, time_limit: float | None = None) -> Front:
    """The solutions that nothing dominates: all of them, or an even sample when time runs out.

    Raises `NoSolutionError` as `choose` does.
    """
    budget = UNLIMITED.within(time_limit)
    return pareto_front(payoff_table(problem, budget.share(PAYOFF_SHARE)), budget)


def choose(
    problem: Problem,
    *,
    tolerance: float = DEFAULT_TOLERANCE,
    strategy: str = DEFAULT_STRATEGY,
    time_limit: float | None = None,
) -> Choice:
    """Start choosing: a first recommendation, its guarantee, and a question if one is needed.

    Raises `NoSolutionError` if the problem is infeasible or unbounded, or time runs out before
    any solution is found.
    """
    return steps.begin(problem, tolerance, strategy, UNLIMITED.within(time_limit))


def answer(choice: Choice, reply: str, *, time_limit: float | None = None) -> Choice:
    """Reply "first", "second", "equal" or "skip" to `choice.question`, and get the next state."""
    return steps.answer(choice, reply, UNLIMITED.within(time_limit))


def simulate(
    choice: Choice, weights: Sequence[float], *, time_limit: float | None = None
) -> Choice:
    """Answer every remaining question as someone with these weights, one per criterion, would."""
    checked = simulation.simulated_weights(choice.problem, weights)
    return simulation.simulate(choice, checked, UNLIMITED.within(time_limit))
