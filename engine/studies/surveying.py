"""What is possible in a study: found once, stored, and extended on request."""

from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Literal, Self

from engine.errors import NoSolutionError
from engine.front.improvement import Improvement
from engine.front.overview import Overview, survey_problem
from engine.front.result import Extent, Front
from engine.problems.diagnosis import InfeasibleError, Remedy
from engine.problems.problem import Problem
from engine.solver.budget import Budget
from engine.solver.result import Status
from engine.studies.records import PayoffRecord, Record, SolutionRecord
from engine.studies.store import MovedOnError, Store
from engine.studies.study import study_problem

METHOD = "front"
_FOUND, _IMPOSSIBLE = "search", "impossible"


class OverviewRecord(Record):
    payoff: PayoffRecord
    front: list[SolutionRecord]
    extent: Literal["complete", "partial", "sample", "approximate", "unproven"]
    improvement: tuple[SolutionRecord | None, bool] | None  # on today: what is better, and proven

    @classmethod
    def of(cls, overview: Overview) -> Self:
        problem, standing = overview.problem, overview.improvement
        better = (
            SolutionRecord.of(problem, standing.better) if standing and standing.better else None
        )
        return cls(
            payoff=PayoffRecord.of(overview.payoff),
            front=[SolutionRecord.of(problem, each) for each in overview.front.solutions],
            extent=overview.front.extent.value,
            improvement=(better, standing.proven) if standing else None,
        )

    def overview(self, problem: Problem) -> Overview:
        front = Front(problem, tuple(s.solution(problem) for s in self.front), Extent(self.extent))
        better, proven = self.improvement or (None, False)
        standing = self.improvement and Improvement(
            better.solution(problem) if better else None, proven
        )
        return Overview(self.payoff.payoff(problem), front, standing)


class ImpossibleRecord(Record):
    status: Literal["infeasible", "unbounded"]
    message: str
    remedies: list[dict[int, float]]

    @classmethod
    def of(cls, error: NoSolutionError) -> Self:
        remedies = error.remedies if isinstance(error, InfeasibleError) else ()
        return cls(
            status="unbounded" if error.status == Status.UNBOUNDED else "infeasible",
            message=str(error),
            remedies=[remedy.bounds for remedy in remedies],
        )

    def error(self) -> NoSolutionError:
        if self.status == "unbounded":
            return NoSolutionError(self.message, Status.UNBOUNDED)
        return InfeasibleError(self.message, [Remedy(bounds) for bounds in self.remedies])


def latest_survey(store: Store, study_id: str) -> Overview | NoSolutionError | None:
    step_id = store.head_id(study_id, METHOD)
    return None if step_id is None else _stored_survey(store.path, study_id, step_id)


@lru_cache(maxsize=24)  # a step never changes, and a front may be large
def _stored_survey(path: Path, study_id: str, step_id: int) -> Overview | NoSolutionError:
    store = Store(path)
    step = store.step(step_id)
    if step.action == _IMPOSSIBLE:
        return ImpossibleRecord.from_json(step.state).error()
    return OverviewRecord.from_json(step.state).overview(study_problem(store, study_id))


def survey_study(store: Store, study_id: str, budget: Budget) -> None:
    """Search, or search on from what is stored."""
    parent, stored = store.head_id(study_id, METHOD), latest_survey(store, study_id)
    earlier = stored if isinstance(stored, Overview) else None
    record: Record
    try:
        overview = survey_problem(study_problem(store, study_id), budget, earlier)
        action, record = _FOUND, OverviewRecord.of(overview)
    except NoSolutionError as error:
        if error.status == Status.STOPPED:
            raise
        action, record = _IMPOSSIBLE, ImpossibleRecord.of(error)
    with suppress(MovedOnError):  # another server was first, and its step serves both
        store.append(study_id, METHOD, parent, action, record.to_json())
