from itertools import product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.problems import knapsack
from engine.problems.knapsack import best_knapsack


@settings(max_examples=300)
@given(
    seed=st.integers(0, 2**32),
    objectives=st.integers(1, 3),
    spread=st.sampled_from([2, 5, 40]),
    offset=st.sampled_from([0, 0, 1_000_000]),
)
def test_it_matches_enumeration_in_tenths_with_ties(seed, objectives, spread, offset):
    rng = np.random.default_rng(seed)
    count, capacity = rng.integers(1, 11), rng.integers(0, 70)
    gains, sizes = (
        offset + rng.integers(-1, spread, (count, objectives)),
        rng.integers(0, 20, count),
    )
    subsets = np.array(list(product((0, 1), repeat=count)))
    taken = best_knapsack(gains / 10, sizes / 10, capacity / 10)
    assert sizes[taken].sum() <= capacity
    assert (taken @ gains).tolist() == max((subsets @ gains)[subsets @ sizes <= capacity].tolist())


def test_it_matches_the_textbook_recursion_on_correlated_items():
    rng = np.random.default_rng(0)
    sizes = rng.integers(1, 100, 120)
    gains, capacity = sizes + rng.integers(8, 12, 120), int(sizes.sum() // 2)
    best = np.zeros(capacity + 1)
    for gain, size in zip(gains, sizes, strict=True):
        best[size:] = np.maximum(best[size:], best[:-size] + gain)
    assert gains[best_knapsack(gains[:, None] * 1.0, sizes * 1.0, capacity)].sum() == best[-1]


def test_it_declines_when_the_states_run_away(monkeypatch):
    monkeypatch.setattr(knapsack, "_MOST_STATES", 10)
    sizes = np.arange(2.0, 42, 2)
    assert best_knapsack(sizes[:, None], sizes, 101) is None
