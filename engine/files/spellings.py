"""The usual spellings of special columns, and of the words in them."""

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
    return _KEYWORDS.get(header.casefold().replace("_", " ").rstrip("?: "))


def plain_type(cell: str) -> str:
    return _TYPES.get(cell.casefold(), cell)
