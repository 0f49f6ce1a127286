"""Whether a knapsack's packing can be beaten, where a sort and a bound can tell.

This settles in milliseconds the strongly correlated instances that defeat dynamic programming.
"""

import numpy as np

from engine.arrays import Floats, Mask

_HALVINGS = 60


def improved_packing(gains: Floats, sizes: Floats, capacity: float, taken: Mask) -> Mask | None:
    """A better packing, or `taken` if there is none; None if neither is plain. Gains are whole."""
    room = capacity * (1 + 1e-14) - float(sizes[taken].sum())
    flips = _best_exchange(gains, sizes, room, taken)
    if flips:
        better = taken.copy()
        better[flips] ^= True
        return better
    wanted = ~taken & (gains > 0) & (sizes <= capacity)
    needed = taken & (sizes > 0)
    if not wanted.any() or not needed.any():
        return taken
    return (
        taken
        if _ceiling(gains[wanted], sizes[wanted], gains[needed], sizes[needed], room) < 0.5
        else None
    )


def _best_exchange(gains: Floats, sizes: Floats, room: float, taken: Mask) -> list[int]:
    """The items to flip in the best change that adds at most one and drops at most one."""
    # Position -1 stands for no item, on either side.
    gains, sizes = np.append(gains, 0.0), np.append(sizes, 0.0)
    held, others = (np.append(np.flatnonzero(side), -1) for side in (taken, ~taken))
    held = held[np.argsort(-sizes[held], kind="stable")]
    least_loss = np.minimum.accumulate(gains[held])
    large_enough = np.searchsorted(-sizes[held], room - sizes[others], side="right")
    profits = np.where(large_enough > 0, gains[others] - least_loss[large_enough - 1], 0)
    best = int(profits.argmax())
    if profits[best] <= 0:
        return []
    dropped = held[gains[held[: large_enough[best]]].argmin()]
    return [int(item) for item in (others[best], dropped) if item >= 0]


def _ceiling(
    new_gains: Floats, new_sizes: Floats, old_gains: Floats, old_sizes: Floats, room: float
) -> float:
    """A bound on what any change gains that both adds and drops items.

    At a price per unit of size at which no item is worth flipping, such a change gains at most the
    price of the room, less the smallest loss on each side. That is convex in the price.
    """
    low, high = float((new_gains / new_sizes).max()), float((old_gains / old_sizes).min())
    if low > high:
        return np.inf
    for _ in range(_HALVINGS):
        price = (low + high) / 2
        adding, dropping = new_gains - price * new_sizes, price * old_sizes - old_gains
        added, dropped = adding.argmax(), dropping.argmax()
        slope = room - new_sizes[added] + old_sizes[dropped]
        low, high = (low, price) if slope > 0 else (price, high)
    return float(price * room + adding[added] + dropping[dropped])
