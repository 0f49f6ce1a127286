import pytest

from engine.files.delimited import text_grid
from tests.support import problem_from


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_usual_ways_of_saving_read_alike(encoding, delimiter, line_end):
    content = f'né{delimiter}"A (min, <= 5)"{line_end} é {delimiter}1.5{line_end}'
    problem = problem_from(content.encode(encoding))
    assert problem.definition.columns == {"né": ("é",), "A": ("1.5",)}


@pytest.mark.parametrize(
    ("content", "last_row"),
    [
        ("n;A;B\nSmith, J;1,5;2,5", ("Smith, J", "1,5", "2,5")),
        ("n,A\nred; blue,1", ("red; blue", "1")),
        ("Cars, vans, and more\nn;A\na;1,5\nb;2,5", ("b", "2,5")),
        ('n,A\n"a" , "1" ', ("a", "1")),
        ('n,A\n"say ""hi"" , twice",1', ('say "hi" , twice', "1")),
        ('n,A\n"two\nlines",1', ("two\nlines", "1")),
        ('n\tA\n"Big" one\t1', ('"Big" one', "1")),
        ("n,A\n'=a,'b\n\x1a", ("=a", "'b")),
        ("n,Mass (kg, net),A (max)", ("n", "Mass (kg, net)", "A (max)")),
    ],
)
def test_cells_are_split_where_they_were_meant_to_be(content, last_row):
    assert list(text_grid(content).rows.values())[-1] == last_row


def test_a_sep_line_is_not_counted_as_a_row():
    assert text_grid("sep=;\nn;A,B\n\na;1").rows == {1: ("n", "A,B"), 3: ("a", "1")}


def test_a_tag_with_a_comma_needs_no_quotes():
    problem = problem_from("n,A (min, >= 1, <= 3,000),B (max)\na,1,2")
    assert problem.values.tolist() == [[1, 2]]
    assert [limit.bound for limit in problem.limits] == [1, 3000]
