"""First guesses at an untagged table, from its headers. Only the page uses them: it shows them."""

import re
from dataclasses import replace

from engine.files.roles import NAME, Setup, with_special_columns
from engine.files.sheet import Sheet
from engine.files.word_scales import usual_order
from engine.problems.definition import Direction
from engine.problems.kinds import KINDS

# The first that fits counts: "CO₂ saved" is good, though CO₂ is not.
_HINTS: list[tuple[str, Direction]] = [
    (r"sav(ed|ings?)|avoided|reduc(ed|tion)|created|served|battery|life|warranty", "max"),
    (
        r"costs?|prices?|expenses?|fees?|rent|spend\w*|budget|pay|risks?|time|duration|delays?|"
        r"distance|length|weight|effort|emissions?|co[2₂]|pollution|noise|consumption|waste|"
        r"errors?|faults?|failures?|defects?|loss(es)?|commute|tolls?|fatigue|kosten|preis|prix",
        "min",
    ),
    (
        r"benefits?|profits?|revenues?|income|returns?|value|npv|roi|quality|scores?|ratings?|"
        r"safety|comfort|speed|power|range|capacity|reliability|satisfaction|efficiency|"
        r"performance|jobs|skill|yield|nutzen",
        "max",
    ),
]
_JUDGEMENT = re.compile(r"good|excellent|poor|bad", re.IGNORECASE)
_BOOKKEEPING = re.compile(r"id|#|no\.?|nr\.?|number|index|code|ref\.?|rank|.*[ _]id|column 1")
_ITEMS = re.compile(r"\b(project|item|investment|feature|initiative|measure|proposal)s?\b")
_AGENTS = re.compile(r"person|worker|employee|staff|nurse|doctor|teacher|driver|machine")
_TASKS = re.compile(r"job|shift|duty|slot|post")


def guessed_setup(sheet: Sheet, setup: Setup) -> tuple[Setup, tuple[int, ...]]:
    """The setup with guesses, and the columns of numbers for which nothing suggests a direction."""
    setup = with_kind(sheet, setup, _likely_kind(setup))
    roles, undecided = list(setup.roles), []
    for at, role in enumerate(roles):
        words = usual_order(sheet.columns[at])
        is_scored = sheet.surveys[at].is_numeric or words
        name = role.name.casefold().replace("_", " ")
        if role.special or role.is_measured or not is_scored or _BOOKKEEPING.fullmatch(name):
            continue
        hinted = (way for hint, way in _HINTS if re.search(rf"\b({hint})\b", name))
        # A "good" price is a low one: such words already say which end is better.
        direction = "max" if any(map(_JUDGEMENT.search, words)) else next(hinted, None)
        roles[at] = replace(role, direction=direction)
        undecided += [at] * (direction is None)
    return replace(setup, roles=tuple(roles)), tuple(undecided)


def with_kind(sheet: Sheet, setup: Setup, kind: str) -> Setup:
    """Change the kind. The two ends of a pair are, failing their own names, the first texts."""
    setup = with_special_columns(sheet, replace(setup, kind=kind))
    roles = list(setup.roles)
    texts = [
        at
        for at, role in enumerate(roles)
        if not role.special and not role.is_measured and not sheet.surveys[at].is_numeric
    ]
    ends = KINDS[kind].required_columns[:2] if KINDS[kind].named_by_pair else ()
    texts.sort(key=lambda at: bool(_TASKS.fullmatch(roles[at].name.casefold())))
    for special, at in zip(
        (end for end in ends if setup.position(end) is None), texts, strict=False
    ):
        roles[at] = replace(roles[at], special=special)
    return replace(setup, roles=tuple(roles))


def _likely_kind(setup: Setup) -> str:
    names = [role.name.casefold() for role in setup.roles]
    if setup.kind != "table":
        return setup.kind
    if any(map(_AGENTS.fullmatch, names)) and any(map(_TASKS.fullmatch, names)):
        return "assignment"
    named = setup.position(NAME)
    return "portfolio" if named is not None and _ITEMS.search(names[named]) else "table"
