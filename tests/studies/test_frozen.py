import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from engine.regret.simulation import simulate
from engine.studies.choosing import latest_step
from engine.studies.store import FORMAT_VERSION, Store
from tests.studies.freezing import FROZEN, VIEWS


def test_each_version_has_a_frozen_file():
    assert all((FROZEN / f"v{n}.sqlite3").exists() for n in range(1, FORMAT_VERSION + 1))


@pytest.mark.parametrize("path", sorted(FROZEN.glob("*.sqlite3")), ids=lambda path: path.stem)
def test_a_frozen_file_opens_whole_and_can_be_worked_on(path, tmp_path):
    store = Store(Path(shutil.copy(path, tmp_path)))
    expected = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    assert {study.id for study in store.recent(99)} == {study_id for study_id, _, _ in expected}
    for study_id, view, seen in expected:
        assert VIEWS[view](store, study_id) == seen
    for step in filter(None, (latest_step(store, study.id) for study in store.recent(99))):
        count = len(step.choice.problem.criteria)
        step.then("simulated answer", simulate(step.choice, np.full(count, 1 / count)))
        assert latest_step(store, step.study_id).choice.tolerance_met
