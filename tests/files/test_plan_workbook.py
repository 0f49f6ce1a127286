import io

from openpyxl import load_workbook

import weighpoint
from engine.files.plan_workbook import plan_workbook
from tests.support import problem_from


def test_the_workbook_lists_each_period_and_change_and_holds_no_formula():
    problem = problem_from("n,=A (max),room (<= 1),current\nold,5,1,x\n=1+\x071,9,1")
    model = {
        "categories": [{"name": "=Up", "profile": {"=A": 9}}, {"name": "Down"}],
        "thresholds": {"=A": {"indifference": -1, "preference": 0}},
        "weights": {"=A": 1},
    }
    book = load_workbook(io.BytesIO(plan_workbook(weighpoint.plan(problem, model, budgets=[1, 1]))))
    assert [row[:5] for row in book["Timeline"].values][1:4] == [
        ("Today", "Down", None, None, 5),
        (1, "Down", 1, 1, 0),
        (2, "=Up", 1, 1, 9),
    ]
    assert list(book["Changes"].values)[1:] == [(1, "old", 1, 0), (2, "=1+ 1", 0, 1)]
    assert all(cell.data_type != "f" for sheet in book for row in sheet.rows for cell in row)
