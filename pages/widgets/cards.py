"""A solution's values as a card, in HTML."""

from html import escape

from engine import text
from engine.problems import wording
from engine.problems.problem import Problem, Solution


def card(heading: str, colour: str, body: str) -> str:
    return (
        f'<div class="wp-card" style="--colour: {colour}">'
        f'<div class="wp-heading">{escape(heading)}</div>{body}</div>'
    )


def row(reading: wording.Reading) -> str:
    return (
        f'<div class="wp-row"><span class="wp-label">{escape(reading.label)}</span>'
        f'<span class="wp-value">{escape(reading.value)}</span></div>'
    )


def shift(each: wording.Shift) -> str:
    tone = "wp-gain" if each.is_gain else "wp-loss" if each.change else ""
    return (
        f'<div class="wp-shift"><span class="wp-label">{escape(each.label)}</span>'
        f'<span class="wp-value">{escape(each.value)}</span>'
        f'<span class="wp-change {tone}">{escape(each.change or "same")}</span></div>'
    )


def contents(lead: str, elements: list[str]) -> str:
    """Always two lines high, so that the buttons below stay where they are."""
    listed = escape(text.series(elements, most=30))
    words = f"<b>{escape(lead)}</b>{': ' if listed else ''}{listed}"
    return f'<p class="wp-note wp-contents" title="{listed}">{words}</p>'


def listed_body(problem: Problem, solution: Solution) -> str:
    """As `solution_body`, with all that it takes in view."""
    if not problem.adds_up:
        return solution_body(problem, solution)
    taken = wording.elements(problem, solution)
    lead, names = text.counted(len(taken), problem.element_noun), text.series(taken, most=40)
    values = "".join(map(row, wording.readings(problem, solution)))
    return (
        f'{values}<p class="wp-note wp-foot"><b>{lead}</b>{": " * bool(taken)}{escape(names)}</p>'
    )


def solution_body(problem: Problem, solution: Solution) -> str:
    """Its name if it has one, its values, and otherwise what it takes."""
    values = "".join(map(row, wording.readings(problem, solution)))
    taken = wording.elements(problem, solution)
    if problem.listing() is not None and len(taken) == 1:
        return f'<div class="wp-heading">{escape(taken[0])}</div>{values}'
    return values + contents(text.counted(len(taken), problem.element_noun), taken)
