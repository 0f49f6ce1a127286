"""The paper's three problems. MCI and MGS are a plan of one period with no budget; MCIS has more.

Among the cheapest plans, the one that is complete first is taken, then the one with fewest changes.
"""

import math
import time
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.front.grid import common_step
from engine.solver.budget import Budget
from engine.solver.result import Status
from engine.sorting.brief import Brief
from engine.sorting.cheapest import Attempt, cheapest, is_valid, period_costs
from engine.sorting.formulation import Shape

_LEAST_SECONDS_FOR_TIES = 2.0
_FINEST_STEP_WITH_TIES = 1e-9  # of the largest cost


class Planner:
    def __init__(self, brief: Brief, budget: Budget) -> None:
        self._brief, self._budget = brief, budget
        self.best: Floats | None = None  # periods × elements, up to the last change
        self.direct = Attempt(Status.STOPPED)  # in one step, with no budget

    def run(self) -> Attempt:
        brief, periods, started = self._brief, len(self._brief.budgets), time.monotonic()
        has_budgets = bool(brief.request.budgets)
        at_once = brief.at_once
        part = self._part("Finding the cheapest change", 0.5 if has_budgets else 1)
        self.direct = direct = self._fewest_changes(
            at_once, cheapest(at_once, Shape(1), part, on_plan=self._consider), started
        )
        if not has_budgets or direct.status is Status.INFEASIBLE:
            return direct
        # No detour is cheaper than the direct way, unless changes are squared.
        bound = -math.inf if brief.costs.squared else direct.bound
        if self.fewest_periods(bound) > periods:
            return Attempt(Status.INFEASIBLE)
        is_spread = direct.path is not None and self._spread(direct.path[0])
        found, straight = replace(direct, bound=bound), self.best
        if not is_spread or brief.costs.squared:
            part = self._part("Fitting it into the budgets", 0.8)
            found, straight = cheapest(brief, Shape(periods), part, on_plan=self._consider), None
        if self.best is None or found.status is Status.UNBOUNDED:
            return found
        self._arrive_earlier(started)
        status = Status.OPTIMAL if found.status is Status.OPTIMAL else Status.FEASIBLE
        found = Attempt(status, self.best, max(bound, found.bound))
        if self.best is not straight:  # which has no more changes than the direct way
            found = self._fewest_changes(brief, found, started)
        return self._without_needless_dips(found, started)

    def fewest_periods(self, cost: float) -> int:
        """Before the budgets add up to that cost; one more than there are, if they never do."""
        return (
            int((np.cumsum(self._brief.budgets) < cost - 100 * self._brief.noise(cost)).sum()) + 1
        )

    def _spread(self, end: Floats) -> bool:
        """Look for a plan that goes straight to these amounts, in as few periods as it can."""
        brief, part = self._brief, self._part("Spreading it over the periods", 0.4)
        last = len(brief.budgets)
        first = last if brief.costs.squared else self.fewest_periods(brief.cost(brief.start, end))
        for periods in range(first, last + 1):
            if (
                found := cheapest(brief, Shape(periods, towards=end), part, "any")
            ).path is not None:
                self._consider(found.path)
                return True
        return False

    def _arrive_earlier(self, started: float) -> None:
        assert self.best is not None
        cost, part = (
            self._cost(self.best),
            self._for_ties("Looking for an earlier arrival", started),
        )
        for periods in range(self.fewest_periods(cost), len(self.best)):
            if (found := cheapest(self._brief, Shape(periods, cost), part, "any")).path is not None:
                self._consider(found.path)
                return

    def _fewest_changes(self, brief: Brief, found: Attempt, started: float) -> Attempt:
        if found.path is None or not _may_tie(brief, len(found.path)):
            return found
        shape = Shape(len(found.path), self._cost(found.path))
        other = cheapest(
            brief, shape, self._for_ties("Looking for fewer changes", started), "changes"
        )
        if other.path is None or self._changes(other.path) >= self._changes(found.path) - 1e-6:
            return found
        return replace(found, path=other.path)

    def _without_needless_dips(self, found: Attempt, started: float) -> Attempt:
        steady = self._brief.changed(no_dips=True)
        if found.path is None or is_valid(steady, found.path):
            return found
        shape, part = (
            Shape(len(found.path), self._cost(found.path)),
            self._for_ties("Avoiding a dip", started),
        )
        other = cheapest(steady, shape, part, "changes")
        if other.path is None or self._changes(other.path) > self._changes(found.path) + 1e-6:
            return found
        return replace(found, path=other.path)

    def _consider(self, path: Floats) -> None:
        while len(path) > 1 and (path[-1] == path[-2]).all():
            path = path[:-1]
        if not is_valid(self._brief, path):
            return
        if self.best is None or self._is_better(path, self.best):
            self.best = path

    def _is_better(self, path: Floats, other: Floats) -> bool:
        cost, its_cost = self._cost(path), self._cost(other)
        if abs(cost - its_cost) > self._brief.noise(cost):
            return cost < its_cost
        return (len(path), self._changes(path)) < (len(other), self._changes(other) - 1e-6)

    def _cost(self, path: Floats) -> float:
        return math.fsum(period_costs(self._brief, path))

    def _changes(self, path: Floats) -> float:
        return float(np.abs(np.diff([self._brief.start, *path], axis=0)).sum())

    def _part(self, task: str, share: float) -> Budget:
        return self._budget.share(share).part(task, 0, 1)

    def _for_ties(self, task: str, started: float) -> Budget:
        """Breaking ties can be harder than finding the cost, but gets no more time than that."""
        part = self._part(task, 0.6).within(
            max(time.monotonic() - started, _LEAST_SECONDS_FOR_TIES)
        )
        return replace(part, on_progress=lambda _: None)


def _may_tie(brief: Brief, periods: int) -> bool:
    """Whether plans of equal cost can differ in their changes, other than by sheer coincidence."""
    units = np.append(brief.to_raise, brief.to_lower)
    if brief.costs.squared or (periods > 1 and np.ptp(units)):
        return True
    if not np.ptp(units):
        return not units[0]
    is_fine = common_step(units) < _FINEST_STEP_WITH_TIES * np.abs(units).max()
    return not is_fine or not brief.to_raise.all()
