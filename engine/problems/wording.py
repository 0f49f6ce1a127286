"""Solutions in the user's words, the same on every page and in the terminal."""

from dataclasses import dataclass

from engine import text
from engine.problems.problem import Problem, Solution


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
            difference = criterion.difference(abs(mine - theirs), problem.digits)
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
