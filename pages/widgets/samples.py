"""The cards that start a study from a sample."""

from collections.abc import Collection

import streamlit as st

from engine.files.samples import Sample, samples
from engine.studies.store import Store
from engine.studies.study import start_study
from pages.widgets import shell

_PER_ROW = 4


def sample_cards(page: str, names: Collection[str] = ()) -> None:
    """Each opens its sample on that page. Without `names`, all are offered."""
    offered = [each for each in samples().values() if each.name in names or not names]
    for first in range(0, len(offered), _PER_ROW):
        for column, sample in zip(st.columns(_PER_ROW), offered[first:], strict=False):
            with column.container(border=True, height="stretch", vertical_alignment="distribute"):
                _card(sample, page)


def _card(sample: Sample, page: str) -> None:
    with st.container(gap="xsmall"):
        st.markdown(f"**{sample.title}**")
        st.caption(sample.story)
    if st.button("Try it", key=f"sample-{sample.name}", width="stretch"):
        story = f"{sample.story} (Invented data.)"
        shell.open_study(start_study(Store(), sample.problem(), sample.title, story), page)
