"""Fixtures that open a page in the system's Chromium. Naming one in ALLOTMENT_BROWSER makes its absence a failure."""

import os
import shutil
from importlib.util import find_spec

import pytest

NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
SKIPPED = "Browser tests were skipped: "


@pytest.fixture(scope="session")
def browser():
    named = os.environ.get("ALLOTMENT_BROWSER")
    path = next(filter(None, map(shutil.which, [named] if named else NAMES)), None)
    if named:
        assert path, f"ALLOTMENT_BROWSER names {named}, which was not found."
    elif path is None:
        pytest.skip(SKIPPED + "no Chromium or Chrome was found. Install one, or name it in ALLOTMENT_BROWSER.")
    elif find_spec("playwright") is None:
        pytest.skip(SKIPPED + 'Playwright is not installed. Run pip install -e ".[dev]".')
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser):
    """Opens a file. The test fails if the page asks for anything else, or if the browser complains of it."""
    pages, troubles = [], []

    def open_page(path, width=1000, scripts=True):
        address = path.absolute().as_uri()
        page = browser.new_page(viewport={"width": width, "height": 800}, java_script_enabled=scripts, offline=True)
        pages.append(page)
        page.on("request", lambda request: request.url == address or troubles.append(request.url))
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(error.message))
        page.goto(address)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not troubles


def pytest_terminal_summary(terminalreporter):
    reasons = {report.longrepr[2].removeprefix("Skipped: ") for report in terminalreporter.stats.get("skipped", ())}
    for reason in reasons:
        if reason.startswith(SKIPPED):
            terminalreporter.write_line(reason)
