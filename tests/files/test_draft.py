from dataclasses import replace

import pytest

from engine.files.draft import Draft, edited
from engine.files.options import Options
from engine.files.samples import template


def draft_of(content):
    return Draft.of_file("Test", content.encode())


def directions(draft):
    return {role.name: role.direction for role in draft.setup.roles if role.direction}


def test_headers_suggest_directions_and_the_rest_are_asked_for():
    draft = draft_of("ID,Project,Cost,CO2 saved,Price,Index B\n1,a,1,2,good,4\n2,b,2,3,poor,5")
    assert directions(draft) == {"Cost": "min", "CO2 saved": "max", "Price": "max"}
    assert (draft.is_guessed, draft.setup.kind) == (True, "portfolio")
    assert 'more or less better for "Index B"' in str(draft.outcome)


def test_nothing_is_guessed_beside_tags():
    assert directions(draft_of("n,Cost,Benefit (max)\na,1,2")) == {"Benefit": "max"}


def test_people_and_shifts_suggest_a_roster():
    problem = draft_of("Shift,Nurse,Pay\nearly,Ann,3\nearly,Bo,2").outcome
    assert (problem.kind, problem.elements[0]) == ("assignment", "Ann -> early")


def test_links_become_a_route_from_the_first_place_to_the_last():
    problem = Draft.of_file("Test", template("route")).with_kind("route").outcome
    assert (problem.definition.start, problem.definition.goal) == ("Example start", "Example goal")


def test_a_scale_of_words_waits_for_her_to_confirm_it():
    draft = draft_of("n,Comfort (max)\na,good\nb,poor")
    assert "Confirm the order" in str(draft.outcome)
    confirmed = draft.with_role(1, replace(draft.setup.roles[1], order=draft.words(1)))
    assert confirmed.outcome.values.tolist() == [[2], [1]]


@pytest.mark.parametrize(("mark", "value"), [(".", 1234), (",", 1.234)])
def test_a_doubtful_number_is_hers_to_settle(mark, value):
    draft = draft_of("n;A (max)\na;1,234")
    assert draft.doubt(1)[:2] == ({".": "1234", ",": "1.234"}, "1,234")
    assert draft.with_role(1, replace(draft.setup.roles[1], mark=mark)).outcome.values == value


def test_a_table_is_typed_from_nothing():
    draft = Draft.blank().with_column()
    changes = {0: {1: "5", 2: " 1,5 ", 3: "0"}, 1: {0: ""}}
    sheet = edited(draft.sheet, changes, [{0: "New", 1: "7", 2: "2", 3: "1"}], removed=[2])
    problem = replace(draft, sheet=sheet).outcome
    assert problem.elements == ("First option", "New")
    assert problem.values.tolist() == [[5, 1.5, 0], [7, 2, 1]]


def test_a_header_that_only_looks_tagged_is_a_name():
    draft = draft_of("n,Age (<18),Score\na,1,2")
    assert draft.setup.roles[1].name == "Age (<18)"


def test_a_file_that_cannot_be_read_can_be_read_again_another_way():
    draft = Draft.of_file("Test", b"n,A (max)\na,1", Options(header_row=9))
    assert "Row 9" in str(draft.outcome)
    assert draft.reread(Options()).outcome.elements == ("a",)
