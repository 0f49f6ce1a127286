import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.files import sheet
from engine.files.reader import Options, define, read_problem
from engine.files.sheet import parse_sheet
from engine.files.tags import parse_header
from engine.problems.kinds import build_problem
from tests.support import EXAMPLES, problem_from

CARS = "car,Price,Speed (min),Seats\nx,3,5,4\ny,2,6,5"


@pytest.mark.parametrize(
    ("name", "kind", "first_element"),
    [
        ("cars", "table", "x"),
        ("portfolio", "portfolio", "o1"),
        ("deliveries-floor", "program", "F1 to C1"),
        ("assignment", "assignment", "A1 -> T1"),
        ("transport", "transport", "North -> X"),
        ("network", "network", "n0 -> n1"),
    ],
)
def test_each_kind_is_recognised(name, kind, first_element):
    problem = read_problem(EXAMPLES / f"{name}.csv")
    assert (problem.kind, problem.elements[0], problem.warnings) == (kind, first_element, ())


@pytest.mark.parametrize(
    ("typed", "name", "direction", "limits"),
    [
        ("Benefit (max)", "Benefit", "max", []),
        ("Risk[MIN]", "Risk", "min", []),
        ("Range [km] (max)", "Range [km]", "max", []),
        ("Time (min) (min)", "Time (min)", "min", []),
        ("Cost (min, <= 500)", "Cost", "min", [("<=", 500)]),
        ("Staff (>=-2.5, ≤ 1e3)", "Staff", None, [(">=", -2.5), ("<=", 1000)]),
        ("Staff (= 4)", "Staff", None, [("=", 4)]),
        ("Weight (kg)", "Weight (kg)", None, []),
    ],
)
def test_tags(typed, name, direction, limits):
    header = parse_header(typed)
    assert (header.name, header.direction) == (name, direction)
    assert [(limit.relation, limit.bound) for limit in header.limits] == limits


def test_named_columns_replace_the_tagged_criteria_and_keep_the_files_order():
    problem = problem_from(CARS, maximise=["Seats"], minimise=["Price"])
    assert [(c.name, c.direction) for c in problem.criteria] == [("Price", "min"), ("Seats", "max")]


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("id,A (max),title\n1,5,NA\n2,6,None", ("NA", "None")),
        ("id,A (max)\n007,5\n1.50,6", ("007", "1.50")),
        ("A (max),price\n5,1\n\n6,2", ("Row 2", "Row 4")),
    ],
)
def test_names_stay_as_typed(content, names):
    assert problem_from(content).elements == names


def test_a_tag_with_a_comma_needs_no_quotes():
    problem = problem_from("n,A (min, >= 1, <= 3),B (max)\na,1,2")
    assert (problem.values.tolist(), len(problem.limits)) == ([[1, 2]], 2)


def test_a_column_called_type_does_not_make_a_program():
    assert problem_from("car,Type,A (max)\nx,SUV,1").kind == "table"


def test_a_misspelt_special_column_is_pointed_out():
    assert 'also need "task"' in problem_from("agent,tsak,A (max)\np,x,1").warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_usual_ways_of_saving_read_alike(encoding, delimiter, line_end):
    content = f'né{delimiter}"A (min, <= 5)"{line_end} é {delimiter}1.5{line_end}'
    parsed = parse_sheet(content.encode(encoding))
    assert (parsed.header, parsed.cells) == (("né", "A (min, <= 5)"), (("é", "1.5"),))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"n,A (max)\n", "no rows"),
        (b"n,A\na,1", r"\(max\) or \(min\)"),
        (b"n,A (max)\na,1\n\nb,", 'Row 4, column "A" is empty'),
        (b"n,A (max)\na", 'Row 2, column "A" is empty'),
        (b"n,A (max)\na,nan", 'Row 2, column "A" holds "nan"'),
        (b"n;A (max)\na;1,5", 'Row 2, column "A" holds "1,5"'),
        (b"n,A (max)\na,1e400", "Row 2.*out of range"),
        (b"n,A (max)\na,1,5", "Row 2 has 3 cells"),
        (b'n,A (max)\na,1\n"b,2\nc,3', "Row 3 has a double quote"),
        (b"n,A (max)\n\xe9,1", "Row 2 is not UTF-8"),
        (b"PK\x03\x04zip", "not CSV text"),
        (b"n,A (max),A (<= 3)\na,1,1", 'Two tagged columns are called "A"'),
        (b'n,A (max),"B (<= 1,000)"\na,1,1', r'"B \(<= 1,000\)" has a tag that cannot be read'),
        (b"n,A (max),B (< 3)\na,1,1", "cannot be read"),
        (b"n,A (min,B (max)\na,1,1", r'"A \(min" has a tag that is not closed'),
        (b'n,"A (max, min)"\na,1', "both min and max"),
        (b"n,(max)\na,1", "no name"),
    ],
)
def test_a_malformed_file_is_told_where(tmp_path, content, message):
    (tmp_path / "file.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_problem(tmp_path / "file.csv")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"maximise": ["seats"]}, '--max names "seats".*Did you mean "Seats"'),
        ({"maximise": ["Price,Seats"], "minimise": ["Price"]}, "both --max and --min"),
        ({"kind": "tabel"}, '--kind.*Did you mean "table"'),
        ({"start": "x"}, "Only a route.*--start"),
    ],
)
def test_a_wrong_option_is_named(options, message):
    with pytest.raises(InputError, match=message):
        problem_from(CARS, **options)


def test_a_file_that_is_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(sheet, "LARGEST_FILE_MB", 1)
    with pytest.raises(InputError, match="over 1 MB"):
        parse_sheet(b"x" * (2**20 + 1))


@settings(max_examples=300)
@given(data=st.data(), path=st.sampled_from(sorted(EXAMPLES.glob("*.csv"))))
def test_a_damaged_file_gives_a_problem_or_our_own_error(data, path):
    content = path.read_bytes()
    for _ in range(data.draw(st.integers(1, 3))):
        at, lost = data.draw(st.integers(0, len(content))), data.draw(st.integers(0, 6))
        junk = data.draw(
            st.sampled_from([b"", b",", b'"', b"\n", b"-", b"(", b"e99", b"\xff", b" "])
        )
        content = content[:at] + junk + content[at + lost :]
    with contextlib.suppress(InputError):
        problem = build_problem(define(parse_sheet(content), Options()))
        assert len(set(problem.elements)) == len(problem.values)
        assert all(isinstance(warning, str) for warning in problem.warnings)
