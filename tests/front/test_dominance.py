import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.front import dominance


@given(
    seed=st.integers(0, 2**32),
    count=st.sampled_from([0, 1, 5, 63, 64, 200]),
    criteria=st.sampled_from([1, 2, 3, 8]),
    levels=st.sampled_from([1, 3, 1000]),
)
def test_filters_agree_with_comparing_every_pair(seed, count, criteria, levels):
    points, rivals = (
        np.random.default_rng(seed).integers(levels, size=(2, count, criteria)) / 10 - 1
    )
    unbeaten = [
        index
        for index, point in enumerate(points)
        if not any(
            all(other >= point) and (any(other > point) or before < index)
            for before, other in enumerate(points)
        )
    ]
    with pytest.MonkeyPatch.context() as patch:  # so that there are several blocks
        patch.setattr(dominance, "_RIVALS_AT_ONCE", 70)
        patch.setattr(dominance, "_POINTS_AT_ONCE", 30)
        assert dominance.efficient(points).tolist() == unbeaten
        assert dominance.matched(points, rivals).tolist() == [
            any(all(rival >= point) for rival in rivals) for point in points
        ]
