import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings

import weighpoint
from engine.errors import InputError
from engine.files.ranking_model import parse_ranking_model, ranking_model_from
from tests.damage import damaged
from tests.support import problem_from

FROZEN = Path(__file__).parent / "frozen" / "ranking-v1.json"
MODEL = json.loads(FROZEN.read_text())
CARS = problem_from("n,Price (min),Comfort (max),Boot (max)\na,9,poor,1\nb,12,good,2\nc,13,fair,3")


def test_a_frozen_file_opens_whole():
    found = weighpoint.rank(CARS, FROZEN)
    assert (found.ranking, found.model) == ([["b"], ["a"], ["c"]], MODEL)
    assert found.warnings == ('The model gives no weight to "Boot".',)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"kind": "sorting"}, '"kind" is "ranking"'),
        ({"format_version": 2}, "newer Weighpoint"),
        ({"levels": []}, '"levels" is not a key of a ranking model'),
        ({"weights": {}}, 'no "weights"'),
        ({"weights": {"Prize": 1}}, 'Did you mean "Price"'),
        ({"weights": {"Price": 1}}, '"weights" has nothing for "Comfort"'),
        ({"weights": {"Price": -1, "Comfort": 2}}, "0 or more"),
        ({"weights": {"Price": 0, "Comfort": 0}}, "not all 0"),
        ({"weights": {"Price": "1", "Comfort": 0}}, '"weights", "Price"'),
        ({"order": [0, 1]}, "must hold 1 and 2, each once"),
        ({"profiles": [], "order": []}, "needs 1 to"),
        ({"profiles": MODEL["profiles"][::-1]}, 'Profile 2 asks less of "Price"'),
        ({"profiles": [{"Price": 1}]}, 'Profile 1 has nothing for "Comfort"'),
        ({"profiles": [{"Price": 1, "Comfort": "nice"}]}, 'Profile 1.*"Comfort".*"poor"'),
        ({"profiles": [{"Price": float("nan"), "Comfort": 1}]}, 'Profile 1.*"Price".*a number'),
    ],
)
def test_a_wrong_entry_is_named(change, message):
    with pytest.raises(InputError, match=message):
        ranking_model_from(MODEL | change, CARS)


def test_what_is_not_json():
    with pytest.raises(InputError, match="line 1, column 2"):
        parse_ranking_model(b"{,", CARS)


@settings(max_examples=300)
@given(damaged(MODEL))
def test_a_damaged_model_gives_a_ranking_or_our_own_error(document):
    with suppress(InputError):
        assert len(weighpoint.rank(CARS, document).rank_ranges) == 3
