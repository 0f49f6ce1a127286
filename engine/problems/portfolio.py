"""Items, of which any subset within the limits may be taken."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats
from engine.problems.definition import Definition
from engine.problems.exchange import improved_packing
from engine.problems.knapsack import best_knapsack
from engine.problems.moves import Moves, exchanges
from engine.problems.problem import Problem
from engine.solver.program import Formulation, Variable


class Portfolio(Problem):
    kind = "portfolio"
    element_noun = "item"
    solution_noun = "portfolio"

    @classmethod
    def recognises(cls, definition: Definition) -> bool:
        return bool(definition.limits)

    def _read_structure(self) -> None:
        one_budget = [limit.relation for limit in self.limits] == ["<="]
        self.is_knapsack = one_budget and min(self.usage.min(), self.limits[0].bound) >= 0

    def _add_rules(
        self, formulation: Formulation, amounts: Sequence[Variable], prefix: str
    ) -> None:
        """The limits are the only rules."""

    def _broken_rule(self, amounts: Floats) -> str | None:
        return None

    def shortcut(self, objectives: Sequence[Floats]) -> Floats | None:
        # Any other limits are ignored here: the items then take no room.
        capacity = self.limits[0].bound if self.is_knapsack else 0.0
        sizes = self.usage[:, 0] if self.is_knapsack else np.zeros(len(self.elements))
        taken = best_knapsack(np.column_stack(objectives), sizes, capacity)
        return None if taken is None else taken.astype(float)

    def improve(self, gains: Floats, amounts: Floats) -> Floats | None:
        if not self.is_knapsack:
            return None
        taken = improved_packing(gains, self.usage[:, 0], self.limits[0].bound, amounts > 0)
        return None if taken is None else taken.astype(float)

    def moves(self, amounts: Floats, worth: Floats) -> Moves:
        return exchanges(1 - amounts, amounts, worth)

    @property
    def solves_quickly(self) -> bool:
        return self.is_knapsack or not self.limits
