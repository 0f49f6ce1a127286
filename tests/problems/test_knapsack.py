from itertools import product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.problems import knapsack
from engine.problems.knapsack import best_knapsack


@settings(max_examples=300)
@given(
    items=st.lists(st.tuples(st.integers(-5, 40), st.integers(0, 20)), min_size=1, max_size=10),
    capacity=st.integers(0, 70),
    offset=st.sampled_from([0, 1_000_000]),
)
def test_it_matches_enumeration_with_sizes_in_tenths(items, capacity, offset):
    gains, sizes = np.array(items).T
    gains = gains + offset
    subsets = np.array(list(product((0, 1), repeat=len(items))))
    taken = best_knapsack(gains.astype(float), sizes / 10, capacity / 10)
    assert sizes[taken].sum() <= capacity
    assert gains[taken].sum() == (subsets @ gains)[subsets @ sizes <= capacity].max()


def test_it_matches_the_textbook_recursion_on_correlated_items():
    rng = np.random.default_rng(0)
    sizes = rng.integers(1, 100, 120)
    gains, capacity = sizes + rng.integers(8, 12, 120), int(sizes.sum() // 2)
    best = np.zeros(capacity + 1)
    for gain, size in zip(gains, sizes, strict=True):
        best[size:] = np.maximum(best[size:], best[:-size] + gain)
    assert gains[best_knapsack(gains * 1.0, sizes * 1.0, capacity)].sum() == best[-1]


def test_it_declines_when_the_states_run_away(monkeypatch):
    monkeypatch.setattr(knapsack, "_MOST_STATES", 10)
    sizes = np.arange(2.0, 42, 2)
    assert best_knapsack(sizes, sizes, 101) is None
