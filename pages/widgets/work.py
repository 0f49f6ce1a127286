"""Steps that may take a while: a progress bar, and a Stop button that keeps the best so far."""

import math
from collections.abc import Callable

import streamlit as st

from engine.errors import WeighpointError
from engine.studies.jobs import Job, Work, running_job, start_job
from pages.widgets.words import literal

_QUIET_SECONDS = 0.8  # work that is done by then needs no progress bar
_POLL_SECONDS = 0.2


def start(study_id: str, work: Work) -> None:
    """Start a step, typically from a button's callback. A click on a busy study does nothing."""
    if job := start_job(study_id, work):
        st.session_state[f"job {study_id}"] = job


def find(study_id: str) -> Job | None:
    """The job that this tab has yet to finish, or else one that another tab has under way."""
    job: Job | None = st.session_state.get(f"job {study_id}") or running_job(study_id)
    return job


def abandon(study_id: str) -> None:
    """Stop this tab's job, whose result is no longer wanted."""
    if job := st.session_state.pop(f"job {study_id}", None):
        job.stop()


def is_busy(study_id: str) -> bool:
    """Whether a job is still under way after a moment's wait."""
    job = find(study_id)
    return job is not None and not job.wait(_QUIET_SECONDS)


def watch(study_id: str, draw: Callable[[Job], None], every: float = 0.5) -> None:
    """Have `draw` show the job at this interval until it is done, and then rerun the page."""
    job = find(study_id)
    if job is None:  # it was another tab's, and has just ended
        st.rerun()

    @st.fragment(run_every=every)
    def redraw() -> None:
        if job.wait(_QUIET_SECONDS if job.stopping else 0):
            st.rerun()
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(f":shimmer[{literal(_described(job))}]", width="stretch")
            _stop_button(job)
        draw(job)

    redraw()


def finish(study_id: str) -> WeighpointError | None:
    """Wait for the study's step, whichever tab started it, and return its error if it failed."""
    place = st.empty()
    job = find(study_id)
    if job is None:
        return None
    if not job.wait(0 if job.stopping else _QUIET_SECONDS):
        with place.container(border=True, horizontal=True, vertical_alignment="center"):
            bar = st.progress(0.0)
            _stop_button(job)
        while not job.wait(_POLL_SECONDS):
            bar.progress(job.progress.done / job.progress.total, literal(_described(job)))
        place.empty()
    st.session_state.pop(f"job {study_id}", None)
    return job.error


def _stop_button(job: Job) -> None:
    st.button("Stop", key=f"stop {id(job)}", on_click=job.stop, help="Keeps the best found so far")


def _described(job: Job) -> str:
    if job.stopping:
        return "Stopping…"
    progress = job.progress
    count = f" ({progress.done + 1:,} of {progress.total:,})" if progress.total > 1 else ""
    gap = f": at most {progress.gap:.2%} from the best" if math.isfinite(progress.gap) else "…"
    return f"{progress.task}{count}{gap}"
