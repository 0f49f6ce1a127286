import pytest

from engine.errors import InputError
from engine.files.experts import panel_of
from tests.support import problem_from

ANA = ("Ana.csv", b"Project,Score\nPark,2\nPool,4\nHall,1")
BO = ("Bo.csv", b"Project;Points (max);Cost (<= 3)\nHall;6,5;2\nPark;2;1\nPool;1;2")


def test_rows_are_matched_by_name_and_limits_come_from_the_file_that_has_them():
    problem = panel_of([ANA, BO])
    assert (problem.kind, [c.name for c in problem.criteria]) == ("portfolio", ["Ana", "Bo"])
    assert dict(zip(problem.elements, problem.values.tolist(), strict=True)) == {
        "Hall": [1, 6.5],
        "Park": [2, 2],
        "Pool": [4, 1],
    }


def test_a_study_lends_its_rows_and_limits_and_says_what_is_unused():
    base = problem_from(
        "n,Ana (min <= 5),Old (max)\nPool,1,1\nHall,2,1\nPark,3,1".replace(" <=", "; <=")
    )
    problem = panel_of([ANA, BO], base)
    assert [c.name for c in problem.criteria] == ["Ana (2)", "Bo"]
    assert (problem.elements, problem.usage[:, 0].tolist()) == (base.elements, [1, 2, 3])
    assert 'limits in "Bo.csv" differ' in problem.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"Project,Score\nPark,2\nPool,4", '"Cy.csv" has no score for "Hall"'),
        (b"Project,Score\nPark,2\nPool,4\nHal,1", '"Cy.csv" scores "Hal".*Did you mean "Hall"'),
        (b"Project,A,B\nPark,2,1\nPool,4,1\nHall,1,1", 'In "Cy.csv".*one column of scores'),
        (b"Project,Score (max)\nPark,2\nPool,\nHall,1", 'In "Cy.csv": Row 3'),
        (b"", 'In "Cy.csv"'),
    ],
)
def test_the_file_at_fault_is_named(content, message):
    with pytest.raises(InputError, match=message):
        panel_of([ANA, ("Cy.csv", content)])


def test_one_file_is_no_panel():
    with pytest.raises(InputError, match="at least two"):
        panel_of([ANA])
