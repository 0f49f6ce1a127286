"""What routes and networks share: rows that link places."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Indices
from engine.problems.pairs import grouped, numbered
from engine.problems.problem import Problem
from engine.solver.program import Formulation, Variable, new_variable, total


class Graph(Problem):
    required_columns = ("from", "to")
    named_by_pair = True

    def _read_links(self, *, two_way: bool) -> None:
        """Number the places, and make each row one arc, or one in each direction."""
        rows = zip(self.definition.labels("from"), self.definition.labels("to"), strict=True)
        self.places, ends = numbered(place for row in rows for place in row)
        self.tails, self.heads = ends[0::2], ends[1::2]
        self.upper = (self.tails != self.heads).astype(float)  # a loop is in no path or tree
        self._two_way = two_way
        self.arc_rows: Indices = np.tile(np.arange(len(self.elements)), 2 if two_way else 1)
        self.arc_tails = np.concatenate([self.tails, self.heads]) if two_way else self.tails
        self.arc_heads = np.concatenate([self.heads, self.tails]) if two_way else self.heads

    def _arc_variables(
        self, formulation: Formulation, amounts: Sequence[Variable], prefix: str
    ) -> list[Variable]:
        """Whether each arc is used. A two-way link that is taken runs in one direction."""
        if not self._two_way:
            return list(amounts)
        arcs = [
            new_variable(formulation, f"{prefix}_arc_{arc}", 0, 1, whole=True)
            for arc in range(len(self.arc_rows))
        ]
        for link, forward, backward in zip(amounts, arcs, arcs[len(amounts) :], strict=False):
            formulation += forward + backward == link
        return arcs

    def _entering(self, per_arc: Sequence[Variable]) -> list[Variable]:
        """For each place, the sum over the arcs that enter it."""
        return [total(arcs) for arcs in grouped(per_arc, self.arc_heads, len(self.places))]

    def _leaving(self, per_arc: Sequence[Variable]) -> list[Variable]:
        return [total(arcs) for arcs in grouped(per_arc, self.arc_tails, len(self.places))]
