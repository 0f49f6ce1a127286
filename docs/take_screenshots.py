"""Takes the README's screenshot. Run with `make screenshots`."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.harness import Server, launch_chromium


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        Server(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        page = launch_chromium(playwright).new_page(viewport={"width": 1280, "height": 1180})
        page.goto(server.url)
        page.locator(".st-key-sample-city-projects button").click()
        for number, reply in enumerate("BAB", start=1):
            page.get_by_role("heading", name=f"Question {number}:").wait_for()
            page.wait_for_timeout(2000)
            page.get_by_role("button", name=f"I prefer {reply}").click()
        page.mouse.move(0, 0)
        page.wait_for_timeout(3000)
        page.screenshot(path=Path(__file__).with_name("choose.png"))


if __name__ == "__main__":
    main()
