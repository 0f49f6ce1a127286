"""Weighpoint's Python interface: these names, as docs/python.md describes them, are stable."""

from engine.api import (
    answer,
    choose,
    consensus,
    explore,
    front,
    justify,
    make_exact,
    plan,
    possibly_optimal,
    price_ladder,
    rank,
    simulate,
    sort,
    stability,
)
from engine.errors import InputError, NoSolutionError, WeighpointError
from engine.files.reader import read_problem
from engine.files.samples import load_sample

__all__ = [
    "InputError",
    "NoSolutionError",
    "WeighpointError",
    "answer",
    "choose",
    "consensus",
    "explore",
    "front",
    "justify",
    "load_sample",
    "make_exact",
    "plan",
    "possibly_optimal",
    "price_ladder",
    "rank",
    "read_problem",
    "simulate",
    "sort",
    "stability",
]
