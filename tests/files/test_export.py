import numpy as np

from engine.files.export import solution_csv
from tests.support import problem_from


def test_a_download_shows_each_share_and_holds_no_formula():
    problem = problem_from('v,type,"=A (min, <= 9)",B (<= 9)\n=1+1,integer,-0.1,2\nb,integer,1,1')
    written = solution_csv(problem, problem.solution(np.array([3.0, 0.0])))
    assert written.decode("utf-8-sig").splitlines() == ["Variable,Amount,'=A,B", "'=1+1,3,-0.3,6"]
