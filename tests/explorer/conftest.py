"""A headless Chromium, and pages opened in it."""

import shutil

import pytest

from fnc.explorer.page import page_text
from fnc.options import Options
from tests.explorer.programs import checked_once, recorded


@pytest.fixture(scope="session")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("no browser: install Debian's chromium")
    api.expect.set_options(timeout=30_000)
    with api.sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path)
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def _tab(browser):
    """One for all tests, since a new one costs a process. With all that it should not do."""
    tab = browser.new_page(viewport={"width": 1440, "height": 860}, offline=True)
    faults = []
    tab.on("console", lambda message: faults.append(f"console: {message.text}"))
    tab.on("pageerror", lambda error: faults.append(f"error: {error}"))
    tab.on("dialog", lambda dialog: (faults.append(f"dialog: {dialog.message}"), dialog.dismiss()))
    tab.on("request", lambda asked: asked.is_navigation_request() or faults.append(asked.url))
    return tab, faults


@pytest.fixture
def open_html(_tab, tmp_path):
    """The test fails if the page writes to the console, throws or asks for another file."""
    tab, faults = _tab
    faults.clear()
    tab.emulate_media(color_scheme="light")

    def opened(text, place="", name="page.html"):
        (tmp_path / name).write_text(text, "utf-8")
        tab.goto((tmp_path / name).as_uri() + place)
        return tab

    yield opened
    tab.evaluate("0")  # events are delivered only during a call
    assert faults == []


@pytest.fixture
def explore(open_html):
    def opened(grammar, text=None, place=""):
        recording = None if text is None else recorded(grammar, text)
        return open_html(page_text(checked_once(grammar), Options("auto"), recording), place)

    return opened
