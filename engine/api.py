"""The public functions: the methods' steps, with a time limit in place of the engine's budget."""

from collections.abc import Iterable, Mapping, Sequence

from engine.front.payoff import PAYOFF_SHARE, payoff_table
from engine.front.result import Front
from engine.front.search import pareto_front
from engine.neighbourhood import exploration as exploring
from engine.neighbourhood.exploration import DEFAULT_COUNT, Exploration, Settings
from engine.neighbourhood.wish import NamedWish
from engine.problems.problem import Problem, Solution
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


def explore(
    problem: Problem,
    *,
    improve: Iterable[str] | Mapping[str, float | None] = (),
    improve_to: Mapping[str, float] | None = None,
    keep: Iterable[str] = (),
    not_past: Mapping[str, float] | None = None,
    start: Solution | None = None,
    mode: str = "exact",
    count: int = DEFAULT_COUNT,
    scaling: str = "range",
    time_limit: float | None = None,
) -> Exploration:
    """Solutions that improve some criteria, by any or by given amounts, and keep others.

    The rest may worsen. Without a `start`, it is today's solution, or else a balanced one.
    Raises `NoSolutionError` as `choose` does.
    """
    amounts = improve if isinstance(improve, Mapping) else dict.fromkeys(_names(improve))
    wish = NamedWish(amounts, improve_to or {}, _names(keep), not_past or {})
    settings = Settings.checked(mode, count, scaling)
    return exploring.explore(problem, start, wish, settings, UNLIMITED.within(time_limit))


def make_exact(
    exploration: Exploration, index: int, *, time_limit: float | None = None
) -> Exploration:
    """The exploration with one quick or fractional solution replaced by a Pareto-optimal one."""
    return exploring.make_exact(exploration, index, UNLIMITED.within(time_limit))


def _names(given: Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)
