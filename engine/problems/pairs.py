"""Rows that join two things: an agent and a task, or the two ends of a link."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from engine.arrays import Floats, Indices


def numbered(labels: Iterable[str]) -> tuple[tuple[str, ...], Indices]:
    """The distinct labels in order of appearance, and each label's place among them."""
    places: dict[str, int] = {}
    numbers = [places.setdefault(label, len(places)) for label in labels]
    return tuple(places), np.array(numbers, dtype=np.intp)


def grouped(items: Sequence[Any], groups: Indices, count: int) -> list[list[Any]]:
    """The items of each of `count` groups."""
    members: list[list[Any]] = [[] for _ in range(count)]
    for item, group in zip(items, groups.tolist(), strict=True):
        members[group].append(item)
    return members


class Pairs:
    """Rows as entries of a sparse matrix, where several rows may share an entry."""

    def __init__(self, firsts: Indices, seconds: Indices, shape: tuple[int, int]) -> None:
        self._shape = shape
        keys = firsts * shape[1] + seconds
        self._order = np.argsort(keys, kind="stable")
        self._keys, self._starts = np.unique(keys[self._order], return_index=True)
        self.firsts, self.seconds = np.divmod(self._keys, shape[1])
        self._indptr = np.searchsorted(self.firsts, np.arange(shape[0] + 1)).astype(np.int32)

    def least(self, costs: Floats) -> Floats:
        """For each distinct pair, the least cost among its rows."""
        return np.minimum.reduceat(costs[self._order], self._starts)

    def matrix(self, costs: Floats) -> Any:
        """Those costs as a graph for SciPy. A stored zero is an edge that costs nothing."""
        from scipy.sparse import csr_array

        columns = self.seconds.astype(np.int32)
        return csr_array((self.least(costs), columns, self._indptr.copy()), shape=self._shape)

    def cheapest_rows(self, firsts: Indices, seconds: Indices, costs: Floats) -> Indices:
        """The row of least cost for each of these pairs."""
        order = self._order
        if len(self._keys) < len(order):
            pair_of_row = np.searchsorted(self._starts, np.arange(len(order)), side="right")
            order = order[np.lexsort((costs[order], pair_of_row))]
        return order[self._starts[np.searchsorted(self._keys, firsts * self._shape[1] + seconds)]]
