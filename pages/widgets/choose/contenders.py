"""The two solutions of a question, side by side."""

from html import escape

import numpy as np

from engine.figures.style import FIRST, SECOND
from engine.front.payoff import PayoffTable
from engine.problems import wording
from engine.problems.problem import Solution
from engine.regret.statements import Question
from pages.widgets.cards import card, contents, row


def pair(payoff: PayoffTable, question: Question) -> str:
    first = _contender("A", FIRST, payoff, question.first, question.second)
    second = _contender("B", SECOND, payoff, question.second, question.first)
    return f'<div class="wp-pair">{first}{second}</div>'


def _contender(
    letter: str, colour: str, payoff: PayoffTable, own: Solution, rival: Solution
) -> str:
    problem = payoff.problem
    points = payoff.points_of([own, rival])
    # A full bar is the criterion's best. An empty one is its nadir, or worse if these two are.
    fills = 1 - points[0] / np.minimum(points.min(axis=0), -1)
    body = ""
    for reading, fill in zip(wording.readings(problem, own, rival), fills, strict=True):
        badge = f'<span class="wp-lead">{escape(reading.lead)}</span>' if reading.lead else ""
        body += (
            f'<div class="{"wp-better" if reading.lead else ""}">{row(reading)}'
            f'<div class="wp-gauge"><div class="wp-track"><div class="wp-fill" '
            f'style="width: {max(fill, 0.02):.1%}"></div></div>{badge}</div></div>'
        )
    own_elements = wording.elements(problem, own, rival)
    if problem.listing() is not None:
        return card(f"{letter}: {own_elements[0]}", colour, body)
    heading = f"{problem.solution_noun.capitalize()} {letter}"
    return card(
        heading, colour, body + contents(f"{len(own_elements):,} only in {letter}", own_elements)
    )
