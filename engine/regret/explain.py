"""A choice in plain words, the same on the page and in the terminal."""

import math
from decimal import ROUND_CEILING, Context, Decimal

from engine import text
from engine.problems.definition import Criterion
from engine.problems.problem import Problem, Solution
from engine.regret.choice import Choice


def regret_percent(max_regret: float) -> str:
    """Two digits, rounded up so that the claim stays true."""
    share = Context(prec=2, rounding=ROUND_CEILING).create_decimal(Decimal(f"{max_regret:.12g}"))
    return text.percent(float(share))


def headline(choice: Choice) -> str:
    if math.isinf(choice.max_regret):
        return "No guarantee yet"
    if choice.max_regret == 0:
        return "Proven best for you"
    return f"Within {regret_percent(choice.max_regret)} of your best"


def guarantee(choice: Choice) -> str:
    noun = choice.problem.solution_noun
    if choice.clash:
        return "Some of your statements contradict each other. Withdraw or change one of them."
    if math.isinf(choice.max_regret):
        return f"This is the best {noun} found before the search ended; others may be better."
    priorities = "that fit what you have said" if choice.statements else "you may have"
    margin = f" by more than {regret_percent(choice.max_regret)}" if choice.max_regret else ""
    return f"For any priorities {priorities}, no possible {noun} beats this one{margin}."


def advantage(criterion: Criterion, own: Solution, other: Solution) -> str | None:
    """`120 k€ less`, if `own` is the better of the two on this criterion."""
    mine, theirs = own.values[criterion.name], other.values[criterion.name]
    if mine == theirs or (mine > theirs) != (criterion.direction == "max"):
        return None
    return f"{criterion.amount(abs(mine - theirs))} {'more' if mine > theirs else 'less'}"


def amount_beside(criterion: Criterion, own: Solution, other: Solution) -> str:
    """The value of `own`, with as many digits as it takes to tell it from the other's."""
    mine, theirs = own.values[criterion.name], other.values[criterion.name]
    apart = (d for d in range(6, 15) if text.number(mine, d) != text.number(theirs, d))
    return criterion.amount(mine, next(apart, 6))


def elements(problem: Problem, solution: Solution, unlike: Solution | None = None) -> list[str]:
    """What a solution takes, with amounts where they vary; only what differs from `unlike`."""
    shared = {} if unlike is None else unlike.decision
    arrow = " → " if problem.named_by_pair else " -> "  # the user's own names stay as typed
    return [
        name.replace(" -> ", arrow) + ("" if problem.is_yes_or_no else f": {text.number(amount)}")
        for name, amount in solution.decision.items()
        if shared.get(name) != amount
    ]
