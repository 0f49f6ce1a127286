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
    """The best items whose sizes (0 or more) fit, or None if that takes too long.

    `gains` is items × objectives, and each objective breaks the ties of those before it.
    """
    capacity *= 1 + 1e-14  # 0.1 + 0.2 fits in 0.3
    wanted = gains[np.arange(len(gains)), (gains != 0).argmax(axis=1)] > 0
    taken: Mask = wanted & (sizes == 0)
    items = np.flatnonzero(wanted & (sizes > 0) & (sizes <= capacity))
    items = items[np.argsort(-gains[items, 0] / sizes[items], kind="stable")]
    greedy_count = int(np.searchsorted(np.cumsum(sizes[items]), capacity, side="right"))
    taken[items[:greedy_count]] = True
    if greedy_count == len(items):
        return taken
    price = float(gains[items[greedy_count], 0] / sizes[items[greedy_count]])
    items = items[np.argsort(np.abs(gains[:, 0] - price * sizes)[items], kind="stable")]
    signs = np.where(taken[items], -1.0, 1.0)
    room = capacity - float(sizes[taken].sum())
    flips = _best_flips(gains[items] * signs[:, None], sizes[items] * signs, room, price)
    if flips is None:
        return None
    taken[items[flips]] ^= True
    return taken


def _best_flips(gains: Floats, sizes: Floats, room: float, price: float) -> list[int] | None:
    """The changes to the greedy solution that gain most, from changes listed by rising penalty."""
    # Sums are compared in these steps, so that decimals that tie on paper tie here.
    steps = 10.0 ** np.ceil(np.log10(np.abs(gains).sum(axis=0) + 1e-200) - 14)
    margin = steps[0] if len(steps) > 1 else 0.0  # with ties to break, a tie is worth pursuing
    state_gains, state_sizes = np.zeros((1, len(steps))), np.zeros(1)
    stages: list[tuple[Indices, Mask]] = []  # for each state: its parent, and whether it flipped
    best_gain, best_merit, best_flips = 0.0, [0.0] * len(steps), []
    states_seen = 0
    for gain, size in zip(gains, sizes.tolist(), strict=True):
        penalty = price * size - gain[0]
        bounds = state_gains[:, 0] + price * (room - state_sizes) - penalty
        alive = np.flatnonzero(bounds > best_gain - margin)
        if not len(alive):
            break
        states_seen += len(alive)
        if states_seen > _MOST_STATES:
            return None
        new_gains = np.concatenate([state_gains[alive], state_gains[alive] + gain])
        new_sizes = np.concatenate([state_sizes[alive], state_sizes[alive] + size])
        merits = np.rint(new_gains / steps)
        kept = _undominated(merits, new_sizes)
        state_gains, state_sizes = new_gains[kept], new_sizes[kept]
        stages.append((alive[kept % len(alive)], kept >= len(alive)))
        fullest = int(np.searchsorted(state_sizes, room, side="right")) - 1
        if fullest >= 0 and (merit := merits[kept[fullest]].tolist()) > best_merit:
            best_gain, best_merit = float(state_gains[fullest, 0]), merit
            best_flips = _trace(stages, fullest)
    return best_flips


def _undominated(merits: Floats, sizes: Floats) -> Indices:
    """The states that are smaller than every better one, smallest first."""
    best_first = np.lexsort((sizes, *-merits.T[::-1]))
    record = np.minimum.accumulate(sizes[best_first])
    kept: Indices = best_first[np.concatenate([[True], record[1:] < record[:-1]])]
    return kept[::-1]


def _trace(stages: list[tuple[Indices, Mask]], state: int) -> list[int]:
    flips = []
    for stage in reversed(range(len(stages))):
        parents, flipped = stages[stage]
        if flipped[state]:
            flips.append(stage)
        state = int(parents[state])
    return flips
