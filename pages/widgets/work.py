"""Steps that may take a while: a progress bar, and a Stop button that keeps the best so far."""

import math

import streamlit as st

from engine.errors import WeighpointError
from engine.solver.budget import Progress
from engine.studies.jobs import Job, Work, running_job, start_job
from pages.widgets.words import literal

_QUIET_SECONDS = 0.8  # work that is done by then needs no progress bar
_POLL_SECONDS = 0.2


def start(study_id: str, work: Work) -> None:
    """Start a step, typically from a button's callback. A click on a busy study does nothing."""
    if job := start_job(study_id, work):
        st.session_state[f"job {study_id}"] = job


def finish(study_id: str) -> WeighpointError | None:
    """Wait for the study's step, whichever tab started it, and return its error if it failed."""
    place = st.empty()
    job: Job | None = st.session_state.get(f"job {study_id}") or running_job(study_id)
    if job is None:
        return None
    if not job.wait(0 if job.stopping else _QUIET_SECONDS):
        with place.container(border=True, horizontal=True, vertical_alignment="center"):
            bar = st.progress(0.0)
            hint = "Keeps the best found so far"
            st.button("Stop", key=f"stop {id(job)}", on_click=job.stop, help=hint)
        while not job.wait(_POLL_SECONDS):
            progress = job.progress
            words = "Stopping…" if job.stopping else _described(progress)
            bar.progress(progress.done / progress.total, literal(words))
        place.empty()
    st.session_state.pop(f"job {study_id}", None)
    return job.error


def _described(progress: Progress) -> str:
    count = f" ({progress.done + 1:,} of {progress.total:,})" if progress.total > 1 else ""
    gap = f": at most {progress.gap:.2%} from the best" if math.isfinite(progress.gap) else "…"
    return f"{progress.task}{count}{gap}"
