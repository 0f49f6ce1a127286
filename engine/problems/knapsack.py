"""The 0-1 knapsack, by dynamic programming outwards from the greedy solution.

At the price per unit of size where the greedy filling stops, every item has a reduced gain, and
deciding it against its sign costs that much. Only the few items whose reduced gain is near zero
are worth reconsidering, so the search takes those first and ends when no change can pay.
"""

import numpy as np

from engine.arrays import Floats, Indices, Mask

# Strongly correlated items defeat the bound; HiGHS, which can be stopped, takes those.
_MOST_STATES = 500_000


def best_knapsack(gains: Floats, sizes: Floats, capacity: float) -> Mask | None:
    """The items of most gain whose sizes (0 or more) fit, or None if that takes too long."""
    capacity *= 1 + 1e-14  # 0.1 + 0.2 fits in 0.3
    taken: Mask = (gains > 0) & (sizes == 0)
    open_items = np.flatnonzero((gains > 0) & (sizes > 0) & (sizes <= capacity))
    by_ratio = open_items[np.argsort(-gains[open_items] / sizes[open_items], kind="stable")]
    greedy_count = int(np.searchsorted(np.cumsum(sizes[by_ratio]), capacity, side="right"))
    taken[by_ratio[:greedy_count]] = True
    if greedy_count == len(by_ratio):
        return taken
    price = float(gains[by_ratio[greedy_count]] / sizes[by_ratio[greedy_count]])
    items = by_ratio[np.argsort(np.abs(gains - price * sizes)[by_ratio], kind="stable")]
    signs = np.where(taken[items], -1.0, 1.0)
    room = capacity - float(sizes[taken].sum())
    flips = _best_flips(gains[items] * signs, sizes[items] * signs, room, price)
    if flips is None:
        return None
    taken[items[flips]] ^= True
    return taken


def _best_flips(gains: Floats, sizes: Floats, room: float, price: float) -> list[int] | None:
    """The changes to the greedy solution that gain most, from changes listed by rising penalty."""
    state_gains, state_sizes = np.zeros(1), np.zeros(1)
    stages: list[tuple[Indices, Mask]] = []  # for each state: its parent, and whether it flipped
    best_gain, best_flips = 0.0, []
    states_seen = 0
    for gain, size in zip(gains.tolist(), sizes.tolist(), strict=True):
        penalty = price * size - gain
        alive = np.flatnonzero(state_gains + price * (room - state_sizes) - penalty > best_gain)
        if not len(alive):
            break
        states_seen += len(alive)
        if states_seen > _MOST_STATES:
            return None
        new_gains = np.concatenate([state_gains[alive], state_gains[alive] + gain])
        new_sizes = np.concatenate([state_sizes[alive], state_sizes[alive] + size])
        kept = _undominated(new_gains, new_sizes)
        state_gains, state_sizes = new_gains[kept], new_sizes[kept]
        stages.append((alive[kept % len(alive)], kept >= len(alive)))
        fullest = int(np.searchsorted(state_sizes, room, side="right")) - 1
        if fullest >= 0 and state_gains[fullest] > best_gain:
            best_gain, best_flips = float(state_gains[fullest]), _trace(stages, fullest)
    return best_flips


def _undominated(gains: Floats, sizes: Floats) -> Indices:
    """The states that gain more than every smaller one, smallest first."""
    order = np.lexsort((-gains, sizes))
    record = np.maximum.accumulate(gains[order])
    kept: Indices = order[np.concatenate([[True], record[1:] > record[:-1]])]
    return kept


def _trace(stages: list[tuple[Indices, Mask]], state: int) -> list[int]:
    flips = []
    for stage in reversed(range(len(stages))):
        parents, flipped = stages[stage]
        if flipped[state]:
            flips.append(stage)
        state = int(parents[state])
    return flips
