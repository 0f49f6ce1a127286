import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import Server, chromium_path, launch_chromium

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    if not chromium_path():
        hint = "No Chromium found. Install it (apt install chromium), or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(hint)
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture
def page(browser):
    """A fresh browser profile. Any request that leaves this machine fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    requested = []
    context.on("request", lambda request: requested.append(request.url))
    yield context.new_page()
    context.close()
    assert [
        url for url in requested if not url.startswith(("http://127.0.0.1:", "data:", "blob:"))
    ] == []


@pytest.fixture
def server(browser, tmp_path):
    with Server(tmp_path) as running:
        yield running
    assert "Traceback" not in running.log.read_text()
