"""The solution that is ideal after the least change (section 8.2, Algorithms 12 and 13).

A program proposes a solution that could be nearer than the best so far, as far as the rivals met
show. Its true distance is worked out, which brings new rivals, until no proposal is left.
"""

import math
from collections.abc import Iterable
from itertools import count

import numpy as np

from engine.arrays import Floats, Indices
from engine.front.dominance import efficient
from engine.inverse.bracket import Bracket, UndecidedError, floor_from, with_floors
from engine.inverse.ideal import Idealiser
from engine.inverse.leeway import Leeway
from engine.inverse.request import Norm
from engine.inverse.rivals import Rivals, exclude, feasible_set
from engine.problems.optimiser import Optimiser
from engine.solver.budget import Budget
from engine.solver.builder import Builder, Sum
from engine.solver.model import Model
from engine.solver.result import Result, Status


class Compromise:
    """`leeway` is in the data's own units. Unless `among_all`, only efficient solutions count."""

    def __init__(
        self,
        leeway: Leeway,
        optimiser: Optimiser,
        norm: Norm,
        bracket: Bracket,
        budget: Budget,
        *,
        among_all: bool,
    ) -> None:
        self._leeway, self._optimiser, self._problem = leeway, optimiser, optimiser.problem
        self._norm, self._bracket, self._budget, self._among_all = norm, bracket, budget, among_all
        self._tried: dict[bytes, Floats] = {}
        self._rivals: dict[tuple[int, bytes], Floats] = {}
        self._unbeaten: list[Floats] = []  # points that dominated a proposal
        self._best: Idealiser | None = None

    def search(self, starts: Iterable[Floats]) -> None:
        """Of solutions that are equally near, the first one tried wins."""
        for amounts in starts:
            self._try(amounts)
        if (rows := self._problem.listing()) is not None:
            self._by_rows(rows)
        for turn in count():
            if self._bracket.is_closed:
                break
            if self._norm is Norm.L1:
                self._propose_by_sum()
            else:
                self._propose_at(self._bracket.middle() if turn == 0 else self._bracket.upper - 1)
        if self._best:
            self._best.thin_out(self._bracket)

    def _try(self, amounts: Floats) -> None:
        key, gains = amounts.tobytes(), self._leeway.gains
        if key in self._tried:
            return
        self._tried[key] = amounts
        if not self._among_all:
            rivals = Rivals(self._optimiser, amounts, self._budget)
            if found := rivals.dominating(gains, 1 / self._leeway.prices):
                better = found[0].applied(amounts)
                self._unbeaten.append(better @ gains)
                self._try(better)
                return
        idealiser = Idealiser(self._leeway, self._optimiser, amounts, self._norm, self._budget)

        def offer(own: Bracket) -> None:
            if own.notches is not None and own.upper < self._bracket.upper:
                self._bracket.offer(own.upper, own.notches, amounts)
                self._best = idealiser

        idealiser.search(Bracket(on_change=offer), ceiling=self._bracket.upper)
        for criterion, swap in idealiser.met if self._problem.adds_up else ():
            rival = swap.applied(amounts)
            self._rivals[criterion, rival.tobytes()] = rival

    def _by_rows(self, rows: Indices) -> None:
        """A table's rows, in the order of a floor under their distances."""
        gains, prices = self._leeway.gains, self._leeway.prices
        rows = rows if self._among_all else rows[efficient(gains[rows])]
        gaps = gains[rows].max(axis=0) - gains[rows]
        floors = (
            gaps @ prices if self._norm is Norm.L1 else (np.ceil(gaps / 2) * prices).max(axis=1)
        )
        for at in np.lexsort([gaps @ prices, floors]).tolist():
            self._bracket.raise_floor(floors[at])
            if self._bracket.is_closed:
                return
            self._try(self._problem.indicator([rows[at]]))
        self._bracket.raise_floor(math.inf)

    def _candidates(self) -> tuple[Builder, Indices]:
        builder, taken = feasible_set(self._problem)
        gains = self._leeway.gains
        for amounts in self._tried.values():
            exclude(builder, taken, amounts)
        least = gains.clip(max=0).sum(axis=0)
        for point in self._unbeaten:
            *ahead, draws = choices = builder.columns(len(point) + 1, 0, 1, whole=True)
            builder.row(Sum.of(choices), lower=1, upper=1)
            for at, way in enumerate((point - least).tolist()):
                asked = Sum.of([ahead[at], draws], [-way - 1, -way])
                builder.row(Sum.of(taken, gains[:, at]) + asked, lower=least[at])
        return builder, taken

    def _propose_at(self, level: float) -> None:
        """At a given level, the change that favours a solution is linear in that solution."""
        leeway = self._leeway.within(level)
        while self._bracket.lower <= level < self._bracket.upper:
            builder, taken = self._candidates()
            slack = builder.columns(1, 0, np.inf)  # the least lead: it picks likely proposals
            for (at, _), rival in self._rivals.items():
                gains, falls = leeway.gains[:, at], leeway.falls[:, at] * rival
                total = Sum.of(taken, gains + leeway.rises[:, at] * (1 - rival) - falls)
                lead = total + Sum.of(slack, -1 / leeway.prices[at])
                builder.row(lead, lower=float(gains @ rival - falls.sum()) - 0.25)
            result = self._solved(builder, Sum.of(slack), self._budget)
            if result.status is Status.INFEASIBLE:
                self._bracket.raise_floor(level + 1)

    def _propose_by_sum(self) -> None:
        bracket, ceiling = self._bracket, self._bracket.upper
        leeway = self._leeway.useful.within(ceiling - 1)
        builder, taken = self._candidates()
        rises, falls = (
            builder.columns(room.size, 0, room.ravel()).reshape(room.shape)
            for room in (leeway.rises, leeway.falls)
        )
        builder.rows((rises, 1), (taken[:, None], -leeway.rises), upper=0)
        builder.rows((falls, 1), (taken[:, None], leeway.falls), upper=leeway.falls)
        for (at, _), rival in self._rivals.items():
            helping = Sum.of(np.where(rival > 0, falls[:, at], rises[:, at]))
            builder.row(
                Sum.of(taken, leeway.gains[:, at]) + helping,
                lower=float(leeway.gains[:, at] @ rival),
            )
        size = Sum.of([rises, falls], -leeway.prices)
        result = self._solved(builder, size, with_floors(self._budget, bracket), 0.999 - ceiling)
        bracket.raise_floor(
            ceiling if result.status is Status.INFEASIBLE else floor_from(result.bound)
        )

    def _solved(
        self, builder: Builder, objective: Sum, budget: Budget, above: float = -math.inf
    ) -> Result:
        proposals: list[Floats] = []
        result = Model(builder.program()).maximise(
            objective.dense(builder.width), budget, on_better=proposals.append, above=above
        )
        tried = len(self._tried)
        for columns in (
            [result.amounts, *proposals[::-1]] if result.status is not Status.INFEASIBLE else ()
        ):
            amounts = None if columns is None else columns[: len(self._leeway.gains)]
            if amounts is not None and not self._problem.violation(amounts):
                self._try(amounts)
        if result.status is not Status.INFEASIBLE and tried == len(self._tried):
            raise UndecidedError
        return result
