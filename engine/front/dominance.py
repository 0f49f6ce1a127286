"""Pareto dominance between points whose every coordinate is a gain."""

import numpy as np

from engine.arrays import Floats, Mask


def dominated(points: Floats, rivals: Floats) -> Mask:
    """For each point, whether some rival is as good everywhere and better somewhere."""
    beaten = np.zeros(len(points), dtype=bool)
    by_criterion = np.ascontiguousarray(rivals.T)
    for index, point in enumerate(points):
        as_good = rivals[(by_criterion >= point[:, None]).all(axis=0)]
        beaten[index] = (as_good > point).any()
    return beaten
