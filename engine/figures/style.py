"""One palette, after Okabe and Ito, that reads in light and dark and to the colour-blind."""

import html
import textwrap
from typing import Any

import plotly.graph_objects as go

from engine import text

Figure = Any  # Plotly ships no types

FIRST = "#2B8CCB"  # solution A
SECOND = "#E69F00"  # solution B
RECOMMENDED = "#009E73"
POSSIBLE = "#CC79A7"  # weights and solutions that are still in play
MUTED = "#8C929B"
# Always beside a letter, since eight cannot all be told apart.
CANDIDATES = (FIRST, SECOND, RECOMMENDED, "#D55E00", "#56B4E9", "#B8A400", "#8F6BC4", "#A0705A")


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def pale(colour: str) -> str:
    """The colour mixed with white. Unlike a tint, it carries dark text in either theme."""
    return "#" + bytes(round(0.55 * part + 0.45 * 255) for part in bytes.fromhex(colour[1:])).hex()


def plain(words: str, most: int = 200) -> str:
    """Users' text as a label: Plotly would read tags in it."""
    return html.escape(text.shortened(words, most), quote=False)


def wrapped(words: str, width: int = 14) -> str:
    """Users' text as a label of at most three short lines."""
    lines = textwrap.wrap(words, width, max_lines=3, placeholder="…")
    return "<br>".join(map(plain, lines))


def figure(traces: list[Any], height: int = 380, **layout: Any) -> Figure:
    defaults = {
        "template": "none",  # the page applies its own theme
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "itemsizing": "constant",
        },
    }
    return go.Figure(traces, defaults | layout)
