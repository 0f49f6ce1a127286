import io
import zipfile

import pytest

from engine.errors import InputError
from engine.files import limits
from tests.files.saving import as_text, as_workbook
from tests.support import problem_from


def table(rows, criteria):
    header = ["n", *(f"C{at} (max)" for at in range(criteria))]
    return [header, *([f"item {at}", *[at] * criteria] for at in range(rows))]


def test_a_file_that_is_too_large_is_refused():
    with pytest.raises(InputError, match="over 50 MB"):
        problem_from(b"x" * (50 * 2**20 + 1))


def test_a_workbook_that_would_unpack_to_gigabytes_is_refused():
    buffer = io.BytesIO(as_workbook({"Data": table(2, 1)}))
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.writestr("xl/worksheets/sheet2.xml", "")
        archive.getinfo("xl/worksheets/sheet2.xml").file_size = 3 * 2**30
    with pytest.raises(InputError, match="over 500 MB once unpacked"):
        problem_from(buffer.getvalue())


def test_the_most_criteria_are_read_and_one_more_is_refused():
    assert problem_from(as_text(table(2, 200))).values.shape == (2, 200)
    with pytest.raises(InputError, match="over 200 criteria"):
        problem_from(as_text(table(2, 201)))


@pytest.mark.parametrize("save", [as_text, lambda rows: as_workbook({"Data": rows})])
@pytest.mark.parametrize(
    ("limit", "most", "fits", "too_much"),
    [
        ("ROWS", 20, (20, 1), (21, 1)),
        ("COLUMNS", 5, (2, 4), (2, 5)),
        ("CELLS", 40, (9, 3), (11, 3)),
    ],
)
def test_a_limit_is_named(monkeypatch, save, limit, most, fits, too_much):
    monkeypatch.setattr(limits, f"MOST_{limit}", most)
    assert problem_from(save(table(*fits))).values.shape == fits
    with pytest.raises(InputError, match=f"over {most} {limit.lower()}"):
        problem_from(save(table(*too_much)))
