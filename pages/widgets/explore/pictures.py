"""The answer in pictures: gains and losses, the neighbourhood, and what changes in the decision."""

from collections.abc import Sequence
from string import ascii_uppercase

import streamlit as st

from engine import text
from engine.figures import trade_offs
from engine.figures.style import CANDIDATES, RECOMMENDED
from engine.front.overview import thinned
from engine.front.result import Front
from engine.neighbourhood.exploration import Exploration, is_preview
from engine.neighbourhood.wish import Aim
from engine.problems import wording
from engine.problems.problem import Solution
from engine.studies.exploring import ExploreStep
from pages.widgets import shell
from pages.widgets.solution import download_solution, draw_solution
from pages.widgets.words import chart, literal

_MOST_FRONT_POINTS = 500
_MOST_NAMED = 40


def show(step: ExploreStep, trail: Sequence[Solution], front: Front | None) -> None:
    found = step.exploration
    left, right = st.columns(2, gap="large")
    with left:
        if found.candidates:
            st.subheader("Gains and losses", anchor=False)
            chart(trade_offs.gains_and_losses(found), "gains")
        else:
            _start(found)
    with right:
        if len(found.problem.criteria) > 1:
            _map(step, trail, front)
    if found.candidates:
        _changes(step)


def _start(found: Exploration) -> None:
    st.subheader(f"The {found.problem.solution_noun} that you start from", anchor=False)
    if is_preview(found.problem, found.start):
        st.caption("It is a preview, with fractions.")
        st.markdown(literal(text.series(wording.elements(found.problem, found.start), _MOST_NAMED)))
    else:
        draw_solution(found.problem, found.start, RECOMMENDED, "start")


def _map(step: ExploreStep, trail: Sequence[Solution], front: Front | None) -> None:
    found, criteria = step.exploration, step.exploration.problem.criteria
    st.subheader("Where you are", anchor=False)
    axes, aims = [0, 1], [term.aim for term in found.wish]
    if aims:  # what she wants, against what pays for it
        wanted = aims.index(Aim.IMPROVE)
        rest = sorted(set(range(len(aims))) - {wanted}, key=lambda at: aims[at] is not Aim.WORSEN)
        axes = [wanted, rest[0]]
    for axis, place in enumerate(st.columns(2) if len(criteria) > 2 else ()):
        axes[axis] = place.selectbox(
            ("Across", "Up")[axis],
            range(len(criteria)),
            axes[axis],
            lambda at: criteria[at].name,
            key=f"axis {axis} {step.id}",
        )
    values = front.values if front else found.problem.values_of([])
    behind = values[thinned(values, _MOST_FRONT_POINTS)]
    chart(trade_offs.neighbourhood_map(found, trail, behind, axes), "map")
    if front is None:
        shell.link(shell.PROBLEM, "Find the front, to see it behind this picture")


def _changes(step: ExploreStep) -> None:
    found, problem = step.exploration, step.exploration.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("What changes with", anchor=False, width="content")
        index = st.segmented_control(
            "Solution",
            range(len(found.solutions)),
            format_func=ascii_uppercase.__getitem__,
            default=next((at for at, s in enumerate(found.solutions) if s != found.start), 0),
            required=True,
            key=f"changes {step.id}",
            label_visibility="collapsed",
        )
    solution, colour = found.solutions[index], CANDIDATES[index]
    left, right = st.columns(2, gap="large")
    with left:
        changes = wording.changes(problem, found.start, solution)
        for verb, names in changes.items():
            lines = [literal(name) for name in names[:_MOST_NAMED]]
            lines += [f"and {len(names) - _MOST_NAMED:,} more"] * (len(names) > _MOST_NAMED)
            st.markdown(f"**{verb} {len(names):,}:** {'; '.join(lines)}")
        if not changes:
            st.markdown("Nothing: this is where you are.")
        download_solution(problem, solution, "explored")
    with right:
        if problem.is_yes_or_no and not is_preview(problem, solution):
            if problem.adds_up:
                st.caption("What stays as it was is grey.")
            draw_solution(problem, solution, colour, "changed", found.start)
        elif changes:
            chart(trade_offs.decision_changes(problem, found.start, solution, colour), "amounts")
