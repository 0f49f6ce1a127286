import datetime

import pytest

from engine.errors import InputError
from engine.files.workbook import workbook_grid
from tests.files.saving import as_workbook
from tests.support import problem_from


def table(name):
    return [["n", "A (max)"], [name, 1], ["other", 2]]


def test_the_first_visible_table_is_read_unless_a_sheet_is_named():
    sheets = {"Old": table("old"), "Cover": [["Hello"]], "2024": table("a"), "Next": table("b")}
    content = as_workbook(sheets, hidden=["Old"])
    named = problem_from(content, sheet="next")
    assert (problem_from(content).elements[0], named.elements[0], named.warnings) == ("a", "b", ())
    with pytest.raises(InputError, match='Did you mean "Next"'):
        problem_from(content, sheet="Nxt")


@pytest.mark.parametrize(
    ("value", "style", "shown"),
    [
        (0.1 + 0.2, "General", "0.3"),
        (1234.5678, "#,##0 €", "1234.5678"),
        (0.155, "0%", "15.5%"),
        (15, '0"%"', "15"),
        (7, "000", "007"),
        (True, "General", "TRUE"),
        (datetime.datetime(2024, 3, 1), "dd/mm/yyyy", "2024-03-01"),
        (45352, "dd/mm/yyyy", "2024-03-01"),
        (" a\xa0b ", "General", "a b"),
    ],
)
def test_a_cell_keeps_all_its_digits(value, style, shown):
    content = as_workbook({"Data": [[], ["", value]]}, {"B2": style})
    assert workbook_grid(content, None).rows == {2: ("", shown)}


def test_a_stored_number_is_never_in_doubt():
    problem = problem_from(as_workbook({"Data": [["n", "A (max)"], ["a", 1.234], ["b", "2,5"]]}))
    assert (problem.values.ravel().tolist(), problem.warnings) == ([1.234, 2.5], ())


@pytest.mark.parametrize("cell", ["=B2*2", "#DIV/0!", datetime.date(2024, 1, 2)])
def test_a_formula_without_a_result_or_a_date_is_a_gap(cell):
    rows = [["n", "A (max)", "B (max)"], ["a", 1, 1], ["b", cell, 2]]
    with pytest.raises(InputError, match='Row 3, column "A"'):
        problem_from(as_workbook({"Data": rows}))
