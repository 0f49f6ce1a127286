from functools import partial

import pytest
from streamlit.testing.v1 import AppTest

from engine.studies.store import Store
from engine.studies.study import start_study
from tests.support import ROOT


@pytest.fixture
def home_page():
    return AppTest.from_file(ROOT / "app.py", default_timeout=60).run()


@pytest.fixture
def open_page():
    """Opens a page on a new study of a problem, or on whatever study an id names."""

    def opened(name, subject):
        study_id = subject if isinstance(subject, str) else start_study(Store(), subject, "Test")
        app = AppTest.from_file(ROOT / "app.py", default_timeout=60).run()
        app.switch_page(f"pages/{name}.py")
        app.query_params["study"] = study_id
        return app.run()

    return opened


@pytest.fixture
def open_choose(open_page):
    return partial(open_page, "choose")
