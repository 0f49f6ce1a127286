"""A choice in plain words, the same on the page and in the terminal."""

import math
from decimal import ROUND_CEILING, Context, Decimal

from engine import text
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
