"""The ways to bring a table: a file, pasted text, or an empty one. Each opens as a draft."""

from pathlib import PurePath

import streamlit as st

from engine.files.draft import Draft
from engine.files.samples import template
from pages.widgets.problem.desk import open_draft

WHAT_IS_CHOSEN = {
    "table": "One row of the table",
    "portfolio": "A set of items, within limits",
    "assignment": "Who does which task",
    "transport": "How much to ship on each lane",
    "route": "A route from a start to a goal",
    "network": "A network that connects every place",
    "program": "An amount of each variable",
}


def upload_form() -> None:
    upload = st.file_uploader("Your spreadsheet: XLSX, CSV, TSV or MOP")
    if upload is not None:
        with st.spinner("Reading the file…"):
            draft = Draft.of_file(PurePath(upload.name).stem, upload.getvalue())
        open_draft(draft)
    with st.container(horizontal=True):
        _paste()
        if st.button("Type a table", icon=":material/edit:"):
            open_draft(Draft.blank())
        _templates()


def _paste() -> None:
    with st.popover("Paste cells", icon=":material/content_paste:"), st.form("paste", border=False):
        pasted = st.text_area("Copy your table with its headers, and paste it here", width=460)
        if st.form_submit_button("Read it", type="primary"):
            open_draft(Draft.of_file("Pasted table", pasted.encode(errors="replace")))


def _templates() -> None:
    with st.popover("Templates", icon=":material/download:"):
        st.caption("What is to be chosen? Replace the example rows with your own.")
        for kind, words in WHAT_IS_CHOSEN.items():
            file_name = f"{kind}-template.csv"
            st.download_button(
                words, template(kind), file_name, "text/csv", on_click="ignore", width="stretch"
            )
