"""One solution, drawn as what it is."""

from html import escape

import streamlit as st

from engine import text
from engine.figures.solutions import solution_figures
from engine.files.export import decision_table, solution_csv
from engine.problems import wording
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


def changes_html(problem: Problem, before: Solution, after: Solution, most: int) -> str:
    if not problem.adds_up:
        new, old = (escape(text.series(each.decision)) for each in (after, before))
        return f'<div class="wp-changes"><b>{new}</b> instead of {old}</div>'
    lists = ""
    for verb, names in wording.changes(problem, before, after).items():
        is_long = len(names) > most + 1  # "and 1 more" would take as much room as the name
        lines = [*names[:most], f"and {len(names) - most:,} more"] if is_long else names
        items = "".join(f"<li>{escape(line)}</li>" for line in lines)
        lists += f"<b>{verb} {text.counted(len(names), problem.element_noun)}</b><ul>{items}</ul>"
    return f'<div class="wp-changes">{lists}</div>'
