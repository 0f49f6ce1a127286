"""From an uploaded file to a study, with a look at how it was read."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from engine import text
from engine.errors import InputError
from engine.files.reader import Options, define
from engine.files.sheet import Sheet, parse_sheet
from engine.problems.definition import Definition
from engine.problems.kinds import build_problem, fitting_kinds
from engine.problems.problem import Problem
from engine.studies.store import Store
from engine.studies.study import start_study
from pages.widgets import shell
from pages.widgets.words import literal

WHAT_IS_CHOSEN = {
    "table": "One row of the table",
    "portfolio": "A set of items, within limits",
    "assignment": "Who does which task",
    "transport": "How much to ship on each lane",
    "route": "A route from a start to a goal",
    "network": "A network that connects every place",
    "program": "An amount of each variable",
}


def upload_form() -> None:
    upload = st.file_uploader("A CSV file with one row for each item, option or link")
    if upload is None:
        return
    try:
        problem = _problem(parse_sheet(upload.getvalue()), upload.file_id)
    except InputError as error:
        st.error(literal(str(error)))
        return
    _reading(problem)
    if st.button("Start choosing", type="primary"):
        shell.open_study(start_study(Store(), problem, PurePath(upload.name).stem))


def _problem(sheet: Sheet, key: str) -> Problem:
    guess = define(sheet, Options())
    kind = st.selectbox(
        "What is to be chosen?",
        fitting_kinds(guess),
        format_func=lambda name: WHAT_IS_CHOSEN.get(name, name),
        key=f"kind {key}",
    )
    if kind == guess.kind:
        return build_problem(guess)
    options = _route_options(guess, key) if kind == "route" else Options()
    return build_problem(define(sheet, replace(options, kind=kind)))


def _route_options(definition: Definition, key: str) -> Options:
    tails, heads = definition.labels("from"), definition.labels("to")
    places = sorted({*tails, *heads}, key=lambda place: (place.casefold(), place))
    left, right = st.columns(2)
    return Options(
        start=left.selectbox("Start", places, places.index(tails[0]), key=f"start {key}"),
        goal=right.selectbox("Goal", places, places.index(heads[-1]), key=f"goal {key}"),
        two_way=st.checkbox("Each leg can be travelled both ways", key=f"two-way {key}"),
    )


def _reading(problem: Problem) -> None:
    lines = [f"**Read {literal(problem.summary)}.**"]
    for direction, words in (("max", "More is better"), ("min", "Less is better")):
        if names := [c.label for c in problem.criteria if c.direction == direction]:
            lines.append(f"{words}: {literal(text.series(names, most=20))}")
    lines += [f"Limit: {literal(str(limit))}" for limit in problem.limits]
    st.success("  \n".join(lines))
    for warning in problem.warnings:
        st.warning(literal(warning))
