"""A program loaded into HiGHS, ready to be solved again with new costs and new rows."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from engine.arrays import Floats, Indices
from engine.solver.budget import UNLIMITED, Budget
from engine.solver.program import LinearProgram
from engine.solver.result import Result, Status

_OPTIONS = {
    "output_flag": False,
    "threads": 1,  # HiGHS fails if this ever changes within a process
    "mip_rel_gap": 0.0,  # by default it calls a solution within 1e-4 of the best "optimal"
    "mip_abs_gap": 0.0,
}
_NO_EXTRAS = {
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
# On most models of a spreadsheet's size, heuristics and cuts cost more time than they save.
Effort = Literal["lean", "cuts", "all"]
_EFFORTS: dict[Effort, dict[str, Any]] = {
    "lean": {**_NO_EXTRAS, "mip_pool_soft_limit": 1},
    "cuts": _NO_EXTRAS,
    "all": {},
}
# For a second try, when a result does not survive rounding: a variable that is whole only to
# within the tolerance, times a large coefficient, hides a broken row or a false objective.
_STRICT_OPTIONS = {
    "mip_feasibility_tolerance": 1e-9,
    "primal_feasibility_tolerance": 1e-9,
    "presolve": "off",
}
# HiGHS's tolerances are absolute, so it tells costs apart best when they are large.
_LARGEST_COST = 2.0**18


class Model:
    """Maximises linear gains over a program's first columns. Not for two threads at once."""

    def __init__(
        self, program: LinearProgram, *, whole_vertices: bool = False, effort: Effort = "lean"
    ) -> None:
        """`whole_vertices` says that the relaxation's vertices are whole, so an LP will do."""
        self._program = program
        self._branches = bool(program.whole.any()) and not whole_vertices
        self._options = _OPTIONS | _EFFORTS[effort]
        self._highs = _load(program, self._options, branches=self._branches)
        self._latest: Floats | None = None  # the last solution, from which the next search starts

    def add_row(self, coefficients: Floats, lower: float, upper: float = math.inf) -> None:
        """Add a cut for all later solves."""
        self._program = self._program.with_row(coefficients, lower, upper)
        columns = np.flatnonzero(coefficients)
        scale = _row_scales(np.abs(coefficients).max(initial=0.0))
        entries = coefficients[columns] * scale
        self._highs.addRow(lower * scale, upper * scale, len(columns), columns, entries)

    @contextmanager
    def with_rows(self, rows: Floats, floors: Floats) -> Iterator[None]:
        """Within the block, each row's total must reach its floor, unless that is -infinity."""
        program = self._program
        for coefficients, floor in zip(rows, floors.tolist(), strict=True):
            if floor > -math.inf:
                self.add_row(coefficients, floor)
        try:
            yield
        finally:
            self._drop_rows_beyond(program)

    def set_bounds(self, columns: Indices, lower: Floats, upper: Floats) -> None:
        """For all later solves. An LP goes on from its last basis."""
        self._program = self._program.with_bounds(columns, lower, upper)
        self._highs.changeColsBounds(len(columns), columns, lower, upper)

    def maximise(
        self,
        gains: Floats,
        budget: Budget = UNLIMITED,
        *,
        start: Floats | None = None,
        on_better: Callable[[Floats], None] | None = None,
        above: float = -math.inf,
    ) -> Result:
        """The best amounts for these gains, rounded and checked. Cut short, the best so far.

        `start` holds the first columns of a solution to begin from. `on_better` is handed each
        better one on the way, rounded but not checked. Only an objective `above` that counts:
        "infeasible" then says that there is none.
        """
        if budget.spent:
            return Result(Status.STOPPED)
        with self._listening(on_better):
            result = self._attempt(
                self._highs, gains, budget, start, above, branches=self._branches
            )
        settled = result.status not in (Status.FEASIBLE, Status.STOPPED)
        return result if settled or budget.spent else self._retry(result, gains, budget)

    def maximise_in_order(self, objectives: Sequence[Floats], budget: Budget = UNLIMITED) -> Result:
        """Maximise the first objective, break its ties by the second, and so on.

        The objective and bound are those of the first. "Optimal" means that every tie was settled.
        """
        program = self._program
        first = latest = self.maximise(objectives[0], budget)
        amounts = first.amounts
        for held, gains in pairwise(objectives):
            if latest.status is not Status.OPTIMAL:
                break
            self.add_row(held, latest.objective)
            latest = self.maximise(gains, budget)
            if latest.status is Status.INFEASIBLE:  # it cannot be: the last amounts still fit
                latest = self._retry(Result(Status.STOPPED), gains, budget)
            amounts = amounts if latest.amounts is None else latest.amounts
        self._drop_rows_beyond(program)
        if amounts is None or latest.status is Status.UNBOUNDED:
            return latest
        proven = latest.status is Status.OPTIMAL
        return replace(first, status=Status.OPTIMAL if proven else Status.FEASIBLE, amounts=amounts)

    @contextmanager
    def _listening(self, on_better: Callable[[Floats], None] | None) -> Iterator[None]:
        def heard(event: Any) -> None:
            if on_better:
                on_better(self._program.rounded(np.array(event.data_out.mip_solution)))

        self._highs.cbMipImprovingSolution.subscribe(heard)
        try:
            yield
        finally:
            self._highs.cbMipImprovingSolution.unsubscribe(heard)

    def _drop_rows_beyond(self, program: LinearProgram) -> None:
        added = np.arange(len(program.row_lower), len(self._program.row_lower))
        if len(added):
            self._highs.deleteRows(len(added), added)
        self._program = program

    def _retry(self, doubtful: Result, gains: Floats, budget: Budget) -> Result:
        branches = bool(self._program.whole.any())
        strict = _load(self._program, self._options | _STRICT_OPTIONS, branches=branches)
        result = self._attempt(strict, gains, budget, branches=branches)
        if doubtful.objective > result.objective and result.status is not Status.OPTIMAL:
            return doubtful
        return replace(result, bound=max(min(result.bound, doubtful.bound), result.objective))

    def _attempt(
        self,
        highs: Any,
        gains: Floats,
        budget: Budget,
        start: Floats | None = None,
        above: float = -math.inf,
        *,
        branches: bool,
    ) -> Result:
        from highspy import HighsModelStatus as Highs

        scale = _power_of_two(_LARGEST_COST / (np.abs(gains).max(initial=0.0) or _LARGEST_COST))
        costs = np.zeros(len(self._program.lower))
        costs[: len(gains)] = -gains * scale
        highs.changeColsCost(len(costs), np.arange(len(costs)), costs)
        if start is None and self._latest is not None and self._program.admits(self._latest):
            start = self._latest
        if branches and start is not None:
            highs.setSolution(len(start), np.arange(len(start)), start)
        highs.setOptionValue("objective_bound", -above * scale)
        _run(highs, budget, scale, branches=branches)
        status, info = highs.getModelStatus(), highs.getInfo()
        solved = status == Highs.kOptimal
        falls_short = solved and -info.objective_function_value / scale < above
        if falls_short or status in (Highs.kInfeasible, Highs.kObjectiveBound):
            return Result(Status.INFEASIBLE, bound=above)
        if status in (Highs.kUnbounded, Highs.kUnboundedOrInfeasible):
            if not gains.any():
                return Result(Status.INFEASIBLE, bound=-math.inf)
            anything = self._attempt(highs, np.zeros_like(gains), budget, branches=branches)
            return anything if anything.amounts is None else Result(Status.UNBOUNDED)
        bound = math.inf
        if solved:
            bound = -info.objective_function_value / scale
        elif branches and status in (Highs.kTimeLimit, Highs.kInterrupt):
            bound = -info.mip_dual_bound / scale
        solution = highs.getSolution()
        result = self._checked(solution, gains, bound, solved=solved)
        if branches or result.status is not Status.OPTIMAL:
            return result
        return replace(result, reduced_gains=-np.array(solution.col_dual) / scale)

    def _checked(self, solution: Any, gains: Floats, bound: float, *, solved: bool) -> Result:
        """Believe the solver only as far as plain arithmetic bears it out."""
        raw = np.array(solution.col_value)  # one copy: highspy copies it all at each access
        if not solution.value_valid or not np.isfinite(raw).all():
            return Result(Status.STOPPED, bound=bound)
        amounts = self._program.rounded(raw)
        if not self._program.admits(amounts):
            return Result(Status.STOPPED, bound=bound)
        self._latest, amounts = amounts, amounts[: len(gains)]
        objective = float(gains @ amounts)
        noise = 1e-10 * max(float(np.abs(gains) @ np.abs(amounts)), np.abs(gains).max(initial=0.0))
        if solved and objective >= bound - noise:
            return Result(Status.OPTIMAL, amounts, objective, objective)
        return Result(Status.FEASIBLE, amounts, objective, max(bound, objective))


def _load(program: LinearProgram, options: dict[str, Any], *, branches: bool) -> Any:
    import highspy

    highs = highspy.Highs()
    for name, value in options.items():
        highs.setOptionValue(name, value)
    columns, rows = len(program.lower), len(program.row_lower)
    highs.addVars(columns, program.lower, program.upper)
    if branches:
        highs.changeColsIntegrality(columns, np.arange(columns), program.whole.astype(np.uint8))
    largest = np.zeros(rows)
    np.maximum.at(largest, program.entry_rows, np.abs(program.entries))
    scales = _row_scales(largest)
    highs.addRows(
        rows,
        program.row_lower * scales,
        program.row_upper * scales,
        len(program.entries),
        np.searchsorted(program.entry_rows, np.arange(rows)),
        program.entry_columns,
        program.entries * scales[program.entry_rows],
    )
    return highs


def _run(highs: Any, budget: Budget, scale: float, *, branches: bool) -> None:
    """Solve until done or until the budget is spent."""

    def check_in(event: Any) -> None:
        event.interrupt(budget.spent)
        if branches:
            found, bound = event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
            budget.report_gap(-found / float(scale), -bound / float(scale))

    # HiGHS times an LP from the model's first solve, and a MIP from the start of this one.
    highs.setOptionValue(
        "time_limit", budget.seconds_left + (0 if branches else highs.getRunTime())
    )
    callback = highs.cbMipInterrupt if branches else highs.cbSimplexInterrupt
    callback.subscribe(check_in)
    try:
        highs.run()
    finally:
        callback.unsubscribe(check_in)


def _row_scales(largest: Floats) -> Floats:
    """Factors that bring each row's largest entry to where absolute tolerances make sense."""
    largest = np.where(largest > 0, largest, 1.0)
    scales: Floats = _power_of_two(np.clip(largest, 1.0, 2.0**24) / largest)
    return scales


def _power_of_two(factor: Any) -> Any:
    """The nearest factor that scales without rounding."""
    return np.exp2(np.rint(np.log2(factor)))
