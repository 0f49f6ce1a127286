"""Many people on one server, for the test and the benchmark."""

from playwright.sync_api import expect

from engine.studies.study import start_study
from tests.support import hard_portfolio_csv, problem_from


def seated(browser, server, store, number):
    """In a browser of her own, at her own first question: which of her two options she prefers."""
    table = f"n,A (max),B (max)\nLeft {number},{number + 1},0\nRight {number},0,1"
    study_id = start_study(store, problem_from(table), f"Study {number}")
    page = browser.new_context(viewport={"width": 900, "height": 700}).new_page()
    # The server still makes the charts. Drawing them would only starve it of this machine's cores.
    page.route("**/PlotlyChart*", lambda request: request.abort())
    page.goto(f"{server.url}/choose?study={study_id}")
    expect(page.get_by_role("heading", name="Question 1:")).to_be_visible(timeout=90_000)
    return page, study_id


def hogging(browser, server, store):
    """In the middle of a solve that would take hours."""
    study_id = start_study(store, problem_from(hard_portfolio_csv()), "Hard")
    page = browser.new_context().new_page()
    page.goto(f"{server.url}/choose?study={study_id}")
    expect(page.get_by_text("from the best")).to_be_visible(timeout=90_000)
    return page, study_id
