"""A study's payoff table, for a page that needs it only for scales and first guesses."""

from engine.front.overview import Overview
from engine.front.payoff import PayoffTable, payoff_table
from engine.solver.budget import Budget
from engine.studies.choosing import latest_step
from engine.studies.store import Store
from engine.studies.study import study_problem
from engine.studies.surveying import latest_survey


def known_payoff(
    store: Store, study_id: str, budget: Budget, own: PayoffTable | None = None
) -> PayoffTable:
    """One that is stored, a proven one first; or else a new one."""
    survey, chosen = latest_survey(store, study_id), latest_step(store, study_id)
    known = [
        own,
        survey.payoff if isinstance(survey, Overview) else None,
        chosen.choice.payoff if chosen else None,
    ]
    best = max(filter(None, known), key=lambda payoff: payoff.proven, default=None)
    return best or payoff_table(study_problem(store, study_id), budget)
