"""A choice in plain words, the same on the page and in the terminal."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal

from engine import text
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


@dataclass(frozen=True)
class Reading:
    """A solution on one criterion, as in "Cost", "1,240 k€", "120 k€ less"."""

    label: str
    value: str
    lead: str | None  # only where it is better than its rival


def readings(problem: Problem, own: Solution, rival: Solution | None = None) -> list[Reading]:
    """A solution's values, with as many digits as it takes to tell them from the rival's."""
    found = []
    for criterion in problem.criteria:
        mine, theirs = own.values[criterion.name], (rival or own).values[criterion.name]
        enough = range(problem.digits, problem.digits + 8)
        digits = next((d for d in enough if text.number(mine, d) != text.number(theirs, d)), None)
        lead = None
        if digits and (mine > theirs) == (criterion.direction == "max"):
            difference = criterion.amount(abs(mine - theirs), problem.digits)
            lead = f"{difference} {'more' if mine > theirs else 'less'}"
        found.append(
            Reading(criterion.label, criterion.amount(mine, digits or problem.digits), lead)
        )
    return found


def elements(problem: Problem, solution: Solution, unlike: Solution | None = None) -> list[str]:
    """What a solution takes, with amounts where they vary; only what differs from `unlike`."""
    shared = {} if unlike is None else unlike.decision
    arrow = " → " if problem.named_by_pair else " -> "  # the user's own names stay as typed
    return [
        name.replace(" -> ", arrow)
        + ("" if problem.is_yes_or_no else f": {text.number(amount, 3)}")
        for name, amount in solution.decision.items()
        if shared.get(name) != amount
    ]
