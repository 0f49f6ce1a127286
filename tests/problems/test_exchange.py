from itertools import product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.problems.exchange import improved_packing


@settings(max_examples=300)
@given(st.integers(0, 2**32))
def test_its_verdict_holds_on_every_subset(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(1, 9)
    sizes = rng.integers(0, 12, count).astype(float)
    taken = rng.random(count) < 0.5
    gains = sizes + rng.integers(-3, 4, count) + rng.integers(0, 4) * (2 * taken - 1)
    capacity = sizes[taken].sum() + rng.integers(0, 9)
    subsets = np.array(list(product((0, 1), repeat=count)))
    best = (subsets[subsets @ sizes <= capacity] @ gains).max()
    found = improved_packing(gains, sizes, capacity, taken)
    if found is taken:
        assert gains[taken].sum() == best
    elif found is not None:
        assert sizes[found].sum() <= capacity
        assert gains[found].sum() > gains[taken].sum()


def test_it_settles_strongly_correlated_items():
    sizes = np.arange(1.0, 2001)
    taken = sizes <= 1000
    gains = sizes + 10 + 250 * (2 * taken - 1)
    assert improved_packing(gains, sizes, sizes[taken].sum() + 500, taken) is taken
