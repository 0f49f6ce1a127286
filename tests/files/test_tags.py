import pytest

from engine.files.tags import Header, parse_header, tagged


@pytest.mark.parametrize(
    ("typed", "name", "direction", "bounds"),
    [
        ("Benefit (max)", "Benefit", "max", []),
        ("Risk[MIN]", "Risk", "min", []),
        ("Risk ( Minimise )", "Risk", "min", []),
        ("Fit (higher is better)", "Fit", "max", []),
        ("Noise (↓)", "Noise", "min", []),
        ("Fit\uff08max\uff09", "Fit", "max", []),
        ("Range [km] (max)", "Range [km]", "max", []),
        ("Time (min) (min)", "Time (min)", "min", []),
        ("Time (min) ()", "Time (min)", None, []),
        ("Cost (min, <= 500)", "Cost", "min", [("<=", "500")]),
        ("Cost (min; at most 1,500 €)", "Cost", "min", [("<=", "1,500 €")]),
        ("Staff (>=-2.5, ≤ 1e3)", "Staff", None, [(">=", "-2.5"), ("<=", "1e3")]),
        ("Staff (= 4)", "Staff", None, [("=", "4")]),
        ("Weight (kg)", "Weight (kg)", None, []),
        ("Time (minutes)", "Time (minutes)", None, []),
        ("Load (max 5) ()", "Load (max 5)", None, []),
    ],
)
def test_a_tag_is_read_and_written_back(typed, name, direction, bounds):
    header = parse_header(typed)
    assert header == Header(name, direction, tuple(bounds))
    assert parse_header(tagged(header)) == header
