"""Text and pictures on a page. Users' text stays text."""

import re
from html import escape

import streamlit as st

from engine.figures.style import Figure

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_SHORTCODE = re.compile(r":(?=[\w+/-]+:)")


def literal(words: str) -> str:
    """For labels and messages, which Streamlit reads as Markdown."""
    # Streamlit replaces :smile: even when it is escaped; an invisible joiner prevents that.
    one_line = _SHORTCODE.sub(":\u2060", " ".join(words.split()))
    return _PUNCTUATION.sub(r"\\\g<0>", one_line)


def title(words: str) -> None:
    st.html(f'<h1 class="wp-title">{escape(words)}</h1>')


def note(words: str) -> None:
    st.html(f'<p class="wp-note">{escape(words)}</p>')


def chart(figure: Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config={"displayModeBar": False, "scrollZoom": False})
