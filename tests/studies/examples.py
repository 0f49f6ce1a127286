"""A study in which every page has been used."""

from engine.ranking import interview
from engine.ranking.judgements import Judgement
from engine.regret.choice import answer
from engine.solver.budget import UNLIMITED
from engine.studies.choosing import latest_step, take_first_step
from engine.studies.deciding import latest_minutes
from engine.studies.exploring import start_exploring
from engine.studies.planning import begin_planning, latest_plan_step
from engine.studies.ranking import begin_ranking, latest_rank_step
from engine.studies.shortlist import pin
from engine.studies.stressing import begin_stressing, latest_panel_step, latest_stress_step
from engine.studies.study import start_study
from engine.studies.surveying import latest_survey, survey_study
from tests.support import problem_from

HOSTILE = "=1+1 <i>$x$</i> **b** 'q' :smile: <img src=x>"


def portfolio_csv(name="Park"):
    rows = [f"{name},9,1,3,1", "Pool,1,9,3,", "Hall,6,5,3,", "Path,4,7,3,1", "Shed,1,1,2,"]
    return "\n".join([f"Project,{name} use (max),Health (max),Cost (<= 6),current", *rows])


def full_study(store, name="Park"):
    study_id = start_study(store, problem_from(portfolio_csv(name)), f"{name} study", "Invented.")
    survey_study(store, study_id, UNLIMITED)
    front = latest_survey(store, study_id).front.solutions
    take_first_step(store, study_id, UNLIMITED)
    chosen = latest_step(store, study_id)
    chosen.then("answer", answer(chosen.choice, "first"))
    start_exploring(store, study_id, front[0], name, UNLIMITED)
    begin_planning(store, study_id, UNLIMITED)
    latest_plan_step(store, study_id).keep_as(name)
    latest_plan_step(store, study_id).solve(UNLIMITED)
    begin_ranking(store, study_id, UNLIMITED)
    ranked = latest_rank_step(store, study_id)
    ranked.then("add", interview.add(ranked.state, [Judgement(0, 1), Judgement(1, 2)], UNLIMITED))
    latest_rank_step(store, study_id).review(UNLIMITED)
    for solution, label in zip(front, (name, "Second", "Third"), strict=False):
        pin(store, study_id, solution, label)
    begin_stressing(store, study_id, UNLIMITED)
    latest_stress_step(store, study_id).how_safe(front[0]).solve(UNLIMITED)
    latest_panel_step(store, study_id).question().solve(UNLIMITED)
    latest_minutes(store, study_id).write(front[0], f"{name}\nis what the council wants")
    latest_minutes(store, study_id).decide(front[0])
    return store.study(study_id)
