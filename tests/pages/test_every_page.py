import sqlite3
from contextlib import closing

import pytest

from engine.files.samples import load_sample, samples
from engine.studies import jobs
from engine.studies.store import Store
from engine.studies.study import start_study
from tests.pages.driving import headings, html, said
from tests.support import ROOT

PAGES = sorted(path.stem for path in ROOT.glob("pages/[a-z]*.py"))


def end_all_jobs():
    for job in list(jobs._running.values()):
        job.stop()
        assert job.wait(30)


@pytest.mark.parametrize("sample", {each.kind: name for name, each in samples().items()}.values())
def test_on_every_kind_it_works_or_says_why_not(open_page, sample):
    study_id = start_study(Store(), load_sample(sample), "Test")
    for page in PAGES:
        app = open_page(page, study_id)
        is_working = any(button.label in ("Stop", "Run") for button in app.button)
        assert headings(app) or app.info or app.success or is_working, page
        end_all_jobs()


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("link", ["", "no such study"])
def test_with_no_study_it_offers_a_start(open_page, page, link):
    app = open_page(page, link)
    headings(app)
    assert any(button.label in ("Try it", "Run") for button in app.button)


@pytest.mark.parametrize("fault", ["backup", "newer Weighpoint"])
def test_a_store_that_cannot_be_opened_is_named_and_left_alone(open_page, fault):
    store = Store()
    study_id = start_study(store, load_sample("food-bank"), "Test")
    if fault == "backup":
        store.path.write_bytes(store.path.read_bytes()[:5000])
    else:
        with closing(sqlite3.connect(store.path)) as db:
            db.execute("PRAGMA user_version = 99")
    before = store.path.read_bytes()
    for page in (each for each in PAGES if each != "lab"):
        app = open_page(page, study_id)
        assert (fault in said(app.error), "Weighpoint" in html(app)) == (True, True), page
    assert store.path.read_bytes() == before
