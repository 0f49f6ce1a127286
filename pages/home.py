"""Home: where do I start?"""

import streamlit as st

from engine.files.samples import template
from engine.studies.store import Store, StoreError
from pages.widgets import shell
from pages.widgets.samples import sample_cards
from pages.widgets.upload import WHAT_IS_CHOSEN, upload_form
from pages.widgets.words import literal

_RECENT = 4
_ALL = 500

_STEPS = """
1. **Bring a spreadsheet** of projects, rosters, routes or options, or try a sample.
2. **Say which of two solutions you prefer**, a few times. No weights needed.
3. **Get the one that suits you**, with a proof of how close it is to the best of all.
"""
_HEADERS = """
In the header row, end each goal with **(max)** or **(min)**, and each limit with its bound:

| Project | Benefit (max) | Risk (min) | Cost (<= 500) |
|---|---|---|---|
| New library | 80 | 2 | 200 |
"""


def draw() -> None:
    st.title("Find the solution that suits you when goals conflict", anchor=False)
    left, right = st.columns(2, gap="large")
    with left:
        st.markdown(_STEPS)
        _recent_studies()
    with right:
        upload_form()
        st.markdown(_HEADERS)
        _templates()
    st.subheader("Or try a sample, with invented data", anchor=False)
    sample_cards()


def _templates() -> None:
    with st.popover("Download a template"):
        st.caption("What is to be chosen? Replace the example rows with your own.")
        for kind, words in WHAT_IS_CHOSEN.items():
            file_name = f"{kind}-template.csv"
            st.download_button(
                words, template(kind), file_name, "text/csv", on_click="ignore", width="stretch"
            )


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
            label = f"**{literal(study.title)}** :small[:gray[{literal(details)}]]"
            st.page_link(shell.CHOOSE, label=label, query_params={"study": study.id})
    if len(studies) > _RECENT:
        st.toggle("Show older ones", key="all studies")


shell.show(draw)
