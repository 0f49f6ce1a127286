import pytest

from tests.files.saving import directions, said
from tests.support import problem_from

ROWS = "a,1,2\nb,3,5"


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (f"Cars\n\nn,A (max),B (min)\n{ROWS}", 'row 1, "Cars", above the header'),
        (f"Cars, vans, and more\nn,A (max),B (min)\n{ROWS}", '"Cars"'),
        ("Cars,2024\nA (max),B (min),n\n1,2,a\n3,5,b", '"Cars"'),
        (f",max,min\nn,A,B\n{ROWS}", "row 1"),
        (f"Weight,0.4,0.6\nType,1,-1\nn,A,B\n{ROWS}", '"Weight" and "Type"'),
        ("c,a,b\nA (max),1,3\nB (min),2,5", "turned"),
        ("Cars\n,a,b\nA (max),1,3\nB (min),2,5\nRough figures", '"Rough figures", as a note'),
        ("c,Goal,Weight,a,b\nA,max,.3,1,3\nB,min,.7,2,5", "holds weights"),
    ],
)
def test_the_table_is_found(content, warning):
    problem = problem_from(content)
    assert (problem.elements, problem.values.tolist()) == (("a", "b"), [[1, 2], [3, 5]])
    assert directions(problem) == {"A": "max", "B": "min"}
    assert warning in said(problem)


def test_a_lone_tag_in_the_first_column_marks_the_header():
    assert problem_from("Cars,2024\nPrice (min),n\n1,a\n2,b").elements == ("a", "b")


@pytest.mark.parametrize("title", ["", "Our plans\n\n"])
@pytest.mark.parametrize("header", ["Project,Cost,Benefit", "Type,Cost,Profit", "Size,Min,Max"])
def test_a_header_is_not_mistaken_for_a_row_of_directions(title, header):
    problem = problem_from(f"{title}{header}\n{ROWS}", maximise=header.split(",")[1:])
    assert (problem.elements, problem.values.tolist()) == (("a", "b"), [[1, 2], [3, 5]])


def test_an_untagged_table_is_turned_on_request():
    problem = problem_from("c,a,b\nA,1,3\nB,2,5", turn=True, maximise=["B"])
    assert (problem.elements, problem.values.tolist()) == (("a", "b"), [[2], [5]])


def test_turning_can_be_forbidden():
    problem = problem_from("plan,A\nx (max),1\ny (min),2", turn=False, maximise=["A"])
    assert problem.elements == ("x (max)", "y (min)")


def test_the_header_row_can_be_named():
    problem = problem_from(f"Group,Money,Money\nn,A,B\n{ROWS}", header_row=2, maximise=["A"])
    assert problem.elements == ("a", "b")


def test_below_the_header_a_setting_is_a_name():
    assert problem_from("tag,A (max)\n#goal,1\n#name,2").elements == ("#goal", "#name")
