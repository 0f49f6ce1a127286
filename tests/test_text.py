import pytest

from engine import text


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (1240, "1,240"),
        (0.1 + 0.2, "0.3"),
        (-0.0, "0"),
        (-1 / 3, "-0.333333"),
        (123_456_789, "123,456,789"),
        (2e-7, "0.0000002"),
        (100.0, "100"),
    ],
)
def test_numbers(value, written):
    assert text.number(value) == written


def test_a_long_series_is_counted():
    assert text.series("abc") == "a, b and c"
    assert text.series("abcdef", most=2) == "a, b and 4 more"
