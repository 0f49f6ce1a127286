"""The answer to a wish: a sentence, and a card for each candidate."""

from html import escape
from string import ascii_uppercase

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import text
from engine.figures.style import CANDIDATES
from engine.neighbourhood import explain
from engine.neighbourhood.exploration import Exploration, Proof
from engine.neighbourhood.verdict import Outcome
from engine.problems import wording
from engine.studies.exploring import ExploreStep
from pages.widgets import cards, handover, work
from pages.widgets.words import literal

_PER_ROW = 4
_PROOFS = {Proof.EXACT: "", Proof.FOUND: "not proven", Proof.PREVIEW: "preview, with fractions"}
_OUTCOMES = {
    Outcome.MET: "Meets your wish",
    Outcome.PARTLY: "Goes part of the way",
    Outcome.BLOCKED: "Improves some of it",
    None: "Improves only other things",
}


def show(step: ExploreStep) -> None:
    found = step.exploration
    (st.success if found.wish_met else st.warning)(literal(found.message))
    for index, column in enumerate(_columns(len(found.candidates))):
        with column:
            st.html(_card(found, index))
            _buttons(step, index)
    st.caption(literal(found.certainty))


def show_so_far(found: Exploration) -> None:
    st.caption("The best so far:")
    for index, column in enumerate(_columns(len(found.candidates))):
        column.html(_card(found, index))


def _columns(count: int) -> list[DeltaGenerator]:
    width = min(max(count, 3), _PER_ROW)
    return [column for _ in range(0, count, width) for column in st.columns(width)][:count]


def _card(found: Exploration, index: int) -> str:
    problem, start, candidate = found.problem, found.start, found.candidates[index]
    solution, letter = candidate.solution, ascii_uppercase[index]
    outcome = _OUTCOMES[explain.meets(problem, start, found.wish, solution)]
    heading = f"{letter}: {'Stay where you are' if solution == start else outcome}"
    body = f'<p class="wp-note">{_PROOFS[candidate.proof]}</p>'
    if not problem.adds_up:
        body += f"<b>{escape(text.series(wording.elements(problem, solution)))}</b>"
    for shift in wording.shifts(problem, start, solution):
        tone = "wp-gain" if shift.is_gain else "wp-loss" if shift.change else ""
        body += (
            f'<div class="wp-shift"><span class="wp-label">{escape(shift.label)}</span>'
            f'<span class="wp-value">{escape(shift.value)}</span>'
            f'<span class="wp-change {tone}">{escape(shift.change or "same")}</span></div>'
        )
    if problem.adds_up:
        changes = wording.changes(problem, start, solution).items()
        counts = text.series(f"{verb.lower()} {len(names):,}" for verb, names in changes)
        body += f'<p class="wp-note wp-foot">{counts.capitalize() or "No change"}</p>'
    return cards.card(heading, CANDIDATES[index], body)


def _buttons(step: ExploreStep, index: int) -> None:
    candidate, job = step.exploration.candidates[index], handover.explore_job(step.study_id)
    letter = ascii_uppercase[index]
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            f"Go on from {letter}",
            key=f"go on {index} {step.id}",
            on_click=work.start,
            args=(job, lambda _: step.go_on_from(index)),
        )
        if candidate.proof is not Proof.PREVIEW:
            handover.pin_button(step.study_id, candidate.solution, step.name_of(index))
        if candidate.proof is not Proof.EXACT:
            st.button(
                "Make exact",
                key=f"exact {index} {step.id}",
                help="Find the nearest real one that nothing beats on every count",
                on_click=work.start,
                args=(job, lambda budget: step.make_exact(index, budget)),
            )
