"""Weighpoint's Python interface: these names, as docs/python.md describes them, are stable."""

from engine.api import answer, choose, front, simulate
from engine.errors import InputError, NoSolutionError, WeighpointError
from engine.files.reader import read_problem
from engine.files.samples import load_sample

__all__ = [
    "InputError",
    "NoSolutionError",
    "WeighpointError",
    "answer",
    "choose",
    "front",
    "load_sample",
    "read_problem",
    "simulate",
]
