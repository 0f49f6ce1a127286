"""The top of every page that works on a study: its title, or a way to get one."""

import streamlit as st

from engine.studies.store import Store, Study
from pages.widgets import shell
from pages.widgets.samples import sample_cards
from pages.widgets.upload import upload_form
from pages.widgets.words import note, title


def opened_study(store: Store, name: str, purpose: str, page: str) -> Study | None:
    study = store.study(shell.study_id() or "")
    if study is None:
        _no_study(name, purpose, page)
        return None
    with st.container(gap="xxsmall"):
        title(study.full_title)
        note(study.story or study.summary)
        latest = store.versions(study)[-1]
        if latest.id != study.id:
            shell.link(
                page, f"The data has changed since. Open version {latest.version}", latest.id
            )
    return study


def _no_study(name: str, purpose: str, page: str) -> None:
    title(name)
    note(purpose)
    if shell.study_id():
        st.warning("There is no study at this link. It may be mistyped, or from another computer.")
    upload_form()
    st.subheader("Or try a sample, with invented data", anchor=False)
    sample_cards(page)
