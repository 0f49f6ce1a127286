"""Starting a study, and opening its problem again."""

from functools import lru_cache
from pathlib import Path

from engine.problems.problem import Problem
from engine.studies.records import ProblemRecord
from engine.studies.store import Store


def start_study(store: Store, problem: Problem, title: str, story: str = "") -> str:
    """Store a new study, and return its id."""
    return store.create(title, story, problem.summary, ProblemRecord.of(problem).to_json())


def study_problem(store: Store, study_id: str) -> Problem:
    return _stored_problem(store.path, study_id)


@lru_cache(maxsize=32)  # a study's problem never changes, and every click needs it
def _stored_problem(path: Path, study_id: str) -> Problem:
    return ProblemRecord.from_json(Store(path).problem(study_id)).problem()
