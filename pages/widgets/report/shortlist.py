"""The shortlist: side by side, with a name and a note for each, and the decision."""

import streamlit as st

from engine.errors import WeighpointError
from engine.report.comparison import differences, side_by_side
from engine.report.document import Table
from engine.report.dossier import Dossier
from engine.report.rendering import table_html
from engine.solver.budget import Budget
from engine.studies.shortlist import Pinned, pin, rename_pin
from engine.studies.store import MovedOnError
from pages.widgets import changing, handover, work
from pages.widgets.study import explain_failure
from pages.widgets.words import literal

_PLACE = "report"
_SECONDS_PER_TEST = 20.0


def show(dossier: Dossier) -> None:
    _offers(dossier)
    changing.show_fault(_PLACE)
    if not dossier.pinned and not dossier.decision:
        st.info("Nothing is pinned yet. **Pin** solutions on any page to compare them here.")
        return
    show_table(side_by_side(dossier, dossier.compared))
    st.caption("Bars run from the worst of these to the best.")
    _stress_all(dossier)
    _editor(dossier)
    for part in differences(dossier.problem, dossier.compared):
        if isinstance(part, Table):
            with st.container(height=420 if len(part.rows) > 10 else "content", border=False):
                show_table(part)
        else:
            st.subheader("What differs", anchor=False)
            st.caption(part)


def show_table(table: Table, *, captioned: bool = False) -> None:
    st.html(f'<div class="wp-scroll">{table_html(table, captioned=captioned)}</div>')


def _offers(dossier: Dossier) -> None:
    with st.container(horizontal=True):
        for name, solution in dossier.unpinned.items():
            arguments = (dossier.store, dossier.study.id, solution, name)
            changing.button(
                f"Pin “{literal(name)}”", _PLACE, pin, *arguments, icon=":material/keep:"
            )


def _stress_all(dossier: Dossier) -> None:
    job, untested = f"{dossier.study.id} report", dossier.untested()

    def test(budget: Budget) -> None:
        for question in (each for each in untested if not budget.spent):
            question.solve(budget.within(_SECONDS_PER_TEST))

    with st.container():
        if work.find(job):
            if not (error := work.finish(job)):
                st.rerun()
            explain_failure(error, study_is_usable=True)
        elif untested:
            st.button("See how much error each can bear", on_click=work.start, args=(job, test))


def _editor(dossier: Dossier) -> None:
    """The choice is by position, since names change."""
    study_id, minutes = dossier.study.id, dossier.minutes
    listed = [*dossier.pinned, *(each for each in dossier.compared if each not in dossier.pinned)]
    st.subheader("Name, note and decide", anchor=False)
    left, right = st.columns([1, 1.6], gap="large")
    with left:
        at = st.selectbox("Solution", range(len(listed)), format_func=lambda at: listed[at].name)
        chosen = listed[at]
        is_decided = minutes.is_decision(chosen.solution)
        label, kind = (
            ("Take the decision back", "secondary")
            if is_decided
            else ("Make it the decision", "primary")
        )
        decision = None if is_decided else chosen.solution
        changing.button(label, _PLACE, minutes.decide, decision, type=kind)
        with st.container(horizontal=True):
            handover.buttons(study_id, chosen.solution, chosen.name)
    with right:
        _form(dossier, chosen)


def _form(dossier: Dossier, chosen: Pinned) -> None:
    minutes, solution = dossier.minutes, chosen.solution
    # With what is stored in the key, another tab's change shows here before it can be overwritten.
    stored = (frozenset(solution.decision.items()), chosen.name, minutes.note_on(solution))
    key = f"{dossier.study.id} {hash(stored)}"

    def save() -> None:
        name, note = (st.session_state[f"{part} {key}"] for part in ("name", "note"))
        if note.strip() != minutes.note_on(solution):
            try:
                minutes.write(solution, note)
            except MovedOnError as error:
                raise WeighpointError(f"{error} Your note was: {note}") from error
        if name != chosen.name:
            rename_pin(dossier.store, dossier.study.id, solution, name)

    with st.form(f"about {key}", border=False):
        st.text_input(
            "Name",
            chosen.name,
            max_chars=80,
            key=f"name {key}",
            disabled=chosen not in dossier.pinned,
        )
        st.text_area(
            "Note, for the report", minutes.note_on(solution), key=f"note {key}", height=90
        )
        st.form_submit_button(
            "Save the name and note", on_click=changing.attempt, args=(_PLACE, save)
        )
