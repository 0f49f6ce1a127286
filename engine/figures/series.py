"""Means to plot, apart from Plotly so that the command line need not load it."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Point:
    x: float
    mean: float
    margin: float | None
    paper: float | None


@dataclass(frozen=True)
class Series:
    name: str
    points: Sequence[Point]
