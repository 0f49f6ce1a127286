import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from engine.studies.store import MovedOnError, Store, StoreError


@pytest.fixture
def store():
    return Store()


def test_studies_live_in_weighpoint_home_and_list_latest_first(store, home):
    older, newer = (store.create(title, "", "", b"{}") for title in ("'; DROP TABLE steps", "b"))
    store.append(older, "choose", None, "start", b"{}")
    assert store.path.parent == home
    assert [study.id for study in store.recent(5)] == [older, newer]
    assert store.study(older).title == "'; DROP TABLE steps"
    assert store.study("unknown") is None


def test_going_back_and_on_branches_and_deletes_nothing(store):
    study = store.create("a", "", "", b"{}")
    root = store.append(study, "choose", None, "start", b"0")
    left = store.append(study, "choose", root, "answer", b"1")
    store.move_head(study, "choose", left, root)
    right = store.append(study, "choose", root, "answer", b"2")
    store.move_head(study, "choose", right, left)
    assert store.head(study, "choose").state == b"1"


def test_of_simultaneous_steps_from_one_state_just_one_counts(store):
    def attempt(_):
        try:
            return store.append(study, "choose", root, "answer", b"1")
        except MovedOnError:
            return None

    with ThreadPoolExecutor(8) as pool:
        study, *_ = pool.map(lambda _: store.create("a", "", "", b"{}"), range(8))
        root = store.append(study, "choose", None, "start", b"0")
        accepted = [step for step in pool.map(attempt, range(8)) if step]
    assert accepted == [store.head(study, "choose").id]


def test_a_file_from_a_newer_version_is_left_alone(store):
    store.create("a", "", "", b"{}")
    with closing(sqlite3.connect(store.path)) as db:
        db.execute("PRAGMA user_version = 99")
    before = store.path.read_bytes()
    with pytest.raises(StoreError, match="newer Weighpoint"):
        store.create("b", "", "", b"{}")
    assert store.path.read_bytes() == before


def test_a_damaged_file_is_left_alone(store, home):
    home.mkdir()
    store.path.write_bytes(b"not a database" * 100)
    with pytest.raises(StoreError, match="cannot be read"):
        store.recent(1)
    assert store.path.read_bytes() == b"not a database" * 100


def test_a_folder_that_cannot_be_made_is_named(store, home):
    home.write_text("a file is in the way")
    with pytest.raises(StoreError, match=r"cannot be saved.*WEIGHPOINT_HOME"):
        store.create("a", "", "", b"{}")
