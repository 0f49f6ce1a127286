"""The app's shell: theme and navigation. Start it with `weighpoint` or `streamlit run app.py`."""

import streamlit as st

from pages.widgets import shell, visits

PAGES = [
    st.Page(shell.HOME, title="Home", default=True),
    st.Page(shell.PROBLEM, title="Problem", url_path="problem"),
    st.Page(shell.CHOOSE, title="Choose", url_path="choose"),
    st.Page(shell.EXPLORE, title="Explore", url_path="explore"),
    st.Page(shell.PLAN, title="Plan", url_path="plan"),
    st.Page(shell.RANK, title="Rank", url_path="rank"),
    st.Page(shell.STRESS, title="Stress test", url_path="stress"),
    st.Page(shell.CONSENSUS, title="Consensus", url_path="consensus"),
    st.Page(shell.REPORT, title="Report", url_path="report"),
    st.Page(shell.LAB, title="Lab", url_path="lab"),
]

page = st.navigation(PAGES, position="hidden")
shell.apply_theme(page.title)
shell.navigation_bar(PAGES)
shell.redraw_on_reconnect()
visits.remember()
shell.run(page)
