"""The usual spellings of special columns, and of the words in them."""

import re

_KEYWORDS = {
    spelling: spellings[0]
    for spellings in (
        ("agent", "agents"),
        ("task", "tasks"),
        ("source", "sources", "origin"),
        ("destination", "destinations", "dest"),
        ("supply", "supplies"),
        ("demand", "demands"),
        ("from", "from node", "from place"),
        ("to", "to node", "to place"),
        ("type", "variable type", "var type"),
        ("lower", "lower bound", "lb"),
        ("upper", "upper bound", "ub"),
        ("current", "currently", "current solution", "current plan", "today"),
    )
    for spelling in spellings
}
# `Supply (t)` and `Current (yes/no)` are special columns, but `Current (A)` is electric.
_EXPLAINED = re.compile(
    r"(supply|demand|lower bound|upper bound) ?[(\[][^()\[\]]+[)\]]"
    r"|(current) ?[(\[](?:x|y(?:es)?/no?|0/1|1/0)[)\]]"
)
_TYPES = {
    **dict.fromkeys(("bin", "bool", "boolean", "0/1", "0-1", "yes/no"), "binary"),
    **dict.fromkeys(("int", "whole number"), "integer"),
    **dict.fromkeys(("cont", "float"), "continuous"),
}
YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "x", "×", "✓", "✔", "ja", "oui", "wahr", "vrai"), "1"),
    **dict.fromkeys(("no", "n", "false", "-", "–", "nein", "non", "falsch", "faux"), "0"),
}
NO_LOWER_BOUND = dict.fromkeys(("none", "-inf", "-infinity", "−inf", "-∞", "−∞"), "-inf")
NO_UPPER_BOUND = dict.fromkeys(("none", "inf", "+inf", "infinity", "∞", "unlimited"), "inf")


def keyword(header: str) -> str | None:
    """The special column that a header names, if any: `Lower_Bound` is `lower`."""
    words = header.casefold().replace("_", " ").rstrip("?: ")
    explained = _EXPLAINED.fullmatch(words)
    return _KEYWORDS.get(explained[1] or explained[2] if explained else words)


def plain_type(cell: str) -> str:
    return _TYPES.get(cell.casefold(), cell)
