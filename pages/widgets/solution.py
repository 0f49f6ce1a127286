"""One solution, drawn as what it is."""

import streamlit as st

from engine.figures.solutions import solution_figures
from engine.files.export import decision_table, solution_csv
from engine.problems.problem import Problem, Solution
from pages.widgets.words import chart


def draw_solution(
    problem: Problem, solution: Solution, colour: str, key: str, rival: Solution | None = None
) -> None:
    for index, figure in enumerate(solution_figures(problem, solution, colour, rival)):
        chart(figure, f"{key} {index}")
    expander = st.expander("As a table", key=f"{key} table", on_change="rerun")
    if expander.open:
        expander.dataframe(decision_table(problem, solution), hide_index=True)


def download_solution(problem: Problem, solution: Solution, adjective: str) -> None:
    st.download_button(
        "Download",
        solution_csv(problem, solution),
        f"{adjective}-{problem.solution_noun.replace(' ', '-')}.csv",
        "text/csv",
        icon=":material/download:",
        on_click="ignore",
    )
