import math

import pytest

from engine.errors import InputError
from engine.solver import budget as module
from engine.solver.budget import Budget, Progress


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(module.time, "monotonic", lambda: now[0])
    return now


def test_a_part_leaves_time_for_the_rest_and_the_last_gets_all(clock):
    reports = []
    budget = Budget(on_progress=reports.append).within(12)
    assert budget.part("Task", 0, 6).seconds_left == 3
    assert budget.part("Task", 5, 6).seconds_left == 12
    assert reports == [Progress("Task", 0, 6), Progress("Task", 5, 6)]
    clock[0] = 12
    assert budget.spent


def test_without_a_limit_parts_have_none():
    assert Budget().within(None).part("Task", 0, 9).seconds_left == math.inf


@pytest.mark.parametrize("seconds", [0, -1, math.nan])
def test_a_limit_must_be_positive(seconds):
    with pytest.raises(InputError, match="--time-limit"):
        Budget().within(seconds)
