import json
import math
import shutil
from pathlib import Path

import numpy as np
import pytest

from engine.files.samples import load_sample, samples
from engine.problems.optimiser import Optimiser
from engine.regret.choice import answer, believe
from engine.regret.simulation import simulate
from engine.regret.statements import AtLeastAsImportant, WeightBetween
from engine.solver.budget import UNLIMITED
from engine.studies.choosing import latest_step, take_first_step
from engine.studies.store import FORMAT_VERSION, MovedOnError, Store, StoreError
from engine.studies.study import start_study

FROZEN = Path(__file__).parent / "frozen"


def first_step(name):
    store = Store()
    study = start_study(store, load_sample(name), name)
    take_first_step(store, study, UNLIMITED)
    return latest_step(store, study)


def reopened(step):
    return latest_step(Store(step.store.path), step.study_id)


def as_seen(choice):
    """All that a user sees of a choice, in JSON's types."""

    def solution(shown):
        return [dict(shown.values), dict(shown.decision)]

    def question(asked):
        return asked and [solution(asked.first), solution(asked.second)]

    return {
        "problem": [
            choice.problem.kind,
            *choice.problem.elements,
            *map(str, choice.problem.limits),
        ],
        "settings": [choice.tolerance, choice.strategy, choice.scales, choice.cut_short],
        "solution": solution(choice.solution),
        "regrets": list(map(repr, [*choice.earlier_regrets, choice.max_regret])),
        "question": question(choice.question),
        "answers": [[question(given.question), given.reply] for given in choice.answers],
        "beliefs": list(map(str, choice.beliefs)),
        "clash": list(choice.clash),
    }


@pytest.mark.parametrize("name", samples())
def test_a_study_reopens_as_it_was_without_solving_and_goes_on_alike(name, monkeypatch):
    step = first_step(name)
    first, second, *_ = (criterion.name for criterion in step.choice.problem.criteria)
    choice = answer(answer(step.choice, "skip"), "first")
    step = step.then(
        "statement",
        believe(choice, [WeightBetween(first, 0, 0.99), WeightBetween(second, 0.01, 1)]),
    )
    with monkeypatch.context() as patch:
        patch.delattr(Optimiser, "best_in_order")
        again = reopened(step).choice
    assert as_seen(again) == as_seen(step.choice)
    assert as_seen(answer(again, "second")) == as_seen(answer(step.choice, "second"))


def test_a_contradiction_is_stored_too():
    step = first_step("food-bank")
    cost, carbon = (criterion.name for criterion in step.choice.problem.criteria)
    beliefs = [AtLeastAsImportant(cost, carbon), WeightBetween(cost, 0, 0.1)]
    again = reopened(step.then("statement", believe(step.choice, beliefs))).choice
    assert (again.beliefs, again.clash, again.max_regret) == (tuple(beliefs), (0, 1), math.inf)


def test_undo_returns_to_the_same_question_and_a_stale_step_is_refused():
    first = first_step("food-bank")
    second = first.then("answer", answer(first.choice, "first"))
    with pytest.raises(MovedOnError):
        first.then("answer", answer(first.choice, "second"))
    second.undo()
    assert reopened(first).choice.question == first.choice.question


def test_a_simulation_stores_each_answer():
    step = first_step("fibre-network")
    step.simulate(np.array([0.5, 0.3, 0.2]), UNLIMITED, to_the_end=True)
    last = reopened(step)
    last.undo()
    assert last.choice.tolerance_met
    assert reopened(step).choice.answers == last.choice.answers[:-1]


def test_a_damaged_step_gets_a_message():
    step = first_step("food-bank")
    step.store.append(step.study_id, "choose", step.id, "answer", b'{"tolerance": "?"}')
    with pytest.raises(StoreError, match="damaged"):
        reopened(step)


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_the_frozen_file_of_each_version_opens_whole(version, tmp_path):
    store = Store(Path(shutil.copy(FROZEN / f"v{version}.sqlite3", tmp_path)))
    expected = json.loads((FROZEN / f"v{version}.json").read_text(encoding="utf-8"))
    assert {study.id for study in store.recent(99)} == set(expected)
    for study_id, history in expected.items():
        for seen in history:  # from the latest step back to the first
            step = latest_step(store, study_id)
            assert as_seen(step.choice) == seen
            step.undo()
        count = len(step.choice.problem.criteria)
        finished = simulate(step.choice, np.full(count, 1 / count))
        assert reopened(step.then("simulated answer", finished)).choice.tolerance_met
