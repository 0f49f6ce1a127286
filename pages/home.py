"""Home: where do I start?"""

import streamlit as st

from engine.studies.store import Store, StoreError
from pages.widgets import shell
from pages.widgets.samples import sample_cards
from pages.widgets.upload import upload_form
from pages.widgets.words import literal

_RECENT = 4
_ALL = 500

_STEPS = """
1. **Bring a spreadsheet** of projects, rosters, routes or options, or try a sample.
2. **Say which of two solutions you prefer**, a few times. No weights needed.
3. **Get the one that suits you**, with a proof of how close it is to the best of all.
4. **Trade off around it:** more of this, no less of that, and the rest may give.
5. **Plan the cheapest way to a better level**, within a budget for each year.
6. **Rank all your options** from a few comparisons, with a reason for each place.
7. **Test a choice against errors** in the data, or reconcile experts who disagree.
"""
_AS_IT_IS = (
    "Bring the file as it is: you say next what each column means. Titles, totals, units and "
    "decimal commas are fine."
)


def draw() -> None:
    st.title("Find the solution that suits you when goals conflict", anchor=False)
    left, right = st.columns(2, gap="large")
    with left:
        st.markdown(_STEPS)
        _recent_studies()
    with right:
        upload_form()
        st.caption(_AS_IT_IS)
    st.subheader("Or try a sample, with invented data", anchor=False)
    sample_cards(shell.CHOOSE)


def _recent_studies() -> None:
    try:
        studies = Store().recent(_ALL)
    except StoreError as error:
        st.error(literal(str(error)))
        return
    if not studies:
        return
    st.subheader("Recent studies", anchor=False)
    with st.container(gap=None):
        shown = studies if st.session_state.get("all studies") else studies[:_RECENT]
        for study in shown:
            details = f"{study.summary} · {study.updated.astimezone():%d %b %Y, %H:%M}"
            label = f"**{literal(study.full_title)}** :small[:gray[{literal(details)}]]"
            st.page_link(shell.CHOOSE, label=label, query_params={"study": study.id})
    if len(studies) > _RECENT:
        st.toggle("Show older ones", key="all studies")


shell.show(draw)
