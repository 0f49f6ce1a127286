import pytest

from engine.errors import InputError
from engine.files.comparisons import parse_comparisons
from engine.files.options import Options
from tests.files.saving import as_text, as_workbook

NAMES = ("007", "Zoé", "Total", "Max", "Weight")
PAIRS = (("Weight", ">", "007"), ("007", "=", "Zoé"), ("Total", "<", "Max"), ("Max", ">", "Zoé"))
ROWS = [("First", "Relation", "Second"), *PAIRS]


def read(content):
    return parse_comparisons(content, NAMES, Options())


@pytest.mark.parametrize(
    "content",
    [
        as_text(ROWS).encode(),
        as_text([["My judgements"], [], *ROWS], ";", "\r\n").encode("cp1252"),
        as_text(ROWS, "\t").replace(">", "Better than").replace("=", "~").encode("utf-16"),
        as_workbook({"Pairs": [[cell.replace("=", "same") for cell in row] for row in ROWS]}),
    ],
    ids=["plain", "titled", "words", "workbook"],
)
def test_comparisons_are_read_as_problems_are(content):
    assert read(content).pairs == PAIRS


def test_what_was_skipped_is_told():
    assert '"Mine"' in read(as_text([["Mine"], *ROWS]).encode()).warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("first,second\nMax,007", 'no column "relation"'),
        ("first,relation,second\nMax,>,Totl", 'Row 2.*Did you mean "Total"'),
        ("first,relation,second\nMax,>=,007", 'Row 2.*relation ">="'),
    ],
)
def test_a_wrong_comparison_is_named(content, message):
    with pytest.raises(InputError, match=message):
        read(content.encode())
