"""Seeded random problems. The first three follow the tests of Benabbou and Perny (2018)."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Indices
from engine.files.options import Options
from engine.files.reader import define
from engine.files.roles import set_up
from engine.files.sheet import Sheet
from engine.problems.kinds import build_problem
from engine.problems.problem import Problem


def route(seed: int, nodes: int = 200, criteria: int = 5) -> Problem:
    """Points in a square, each linked to its five nearest, with costs from 0 to 100."""
    rng = np.random.default_rng(seed)
    while True:
        places = np.vstack([[1, 500], [1000, 500], rng.integers(1, 1001, (nodes - 2, 2))])
        distances = np.linalg.norm(places[:, None] - places, axis=2) + np.diag([np.inf] * nodes)
        nearest = np.argsort(distances, axis=1, kind="stable")[:, :5]
        ends = {"from": np.repeat(np.arange(nodes), 5), "to": nearest.ravel()}
        costs = rng.integers(0, 101, (5 * nodes, criteria))
        problem = _problem(ends, costs, "min", Options(start="0", goal="1"))
        if not problem.obstacle:
            return problem


def tree(seed: int, nodes: int = 100, criteria: int = 6) -> Problem:
    """Half of all possible links, with costs from 1 to 1,000."""
    rng = np.random.default_rng(seed)
    tails, heads = np.triu_indices(nodes, 1)
    kept = rng.permutation(len(tails))[: len(tails) // 2]
    costs = rng.integers(1, 1001, (len(kept), criteria))
    return _problem({"from": tails[kept], "to": heads[kept]}, costs, "min")


def assignment(seed: int, size: int = 25, criteria: int = 5, density: float = 0.2) -> Problem:
    """Every agent and every task in `density` × `size` pairs, with costs from 1 to 1,000."""
    rng = np.random.default_rng(seed)
    shifts = rng.permutation(size)[: round(density * size)]
    agents = np.repeat(np.arange(size), len(shifts))
    tasks = rng.permutation(size)[(agents + np.tile(shifts, size)) % size]
    costs = rng.integers(1, 1001, (len(agents), criteria))
    return _problem({"agent": agents, "task": tasks}, costs, "min")


def portfolio(seed: int, items: int = 100, criteria: int = 3) -> Problem:
    """Profits and sizes from 1 to 1,000, with room for half the total size."""
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 1001, items)
    profits = rng.integers(1, 1001, (items, criteria))
    return _problem({f"size (<= {sizes.sum() // 2})": sizes}, profits, "max")


def table(seed: int, rows: int = 10_000, criteria: int = 10) -> Problem:
    """Independent values from 0 to 1,000."""
    values = np.random.default_rng(seed).integers(0, 1001, (rows, criteria))
    return _problem({}, values, "max")


def _problem(
    columns: Mapping[str, Indices], values: Indices, direction: str, options: Options | None = None
) -> Problem:
    criteria = {f"f{j} ({direction})": column for j, column in enumerate(values.T, start=1)}
    everything = {**columns, **criteria}
    cells = tuple(tuple(map(str, column.tolist())) for column in everything.values())
    sheet = Sheet(tuple(everything), cells, tuple(range(2, len(values) + 2)))
    return build_problem(define(sheet, set_up(sheet, options or Options())))
