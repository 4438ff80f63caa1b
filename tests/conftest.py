import os
import signal
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from support import PYTHON_COMMAND, ROOT, Natech

os.environ["PYTHONPATH"] = str(ROOT / "build" / "python")  # for the processes that tests start
os.environ["MPLBACKEND"] = "Agg"
# A job that a script starts in the background ignores Ctrl-C, and the tests of Ctrl-C would then never end.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def natech(tmp_path):
    return Natech(tmp_path)


@pytest.fixture
def python_command(tmp_path):
    """The command that the wheel carries."""
    return Natech(tmp_path, PYTHON_COMMAND)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        debian = Path("/usr/bin/chromium")
        chromium = playwright.chromium.launch(executable_path=debian if debian.exists() else None)
        yield chromium
        chromium.close()


@pytest.fixture
def open_report(browser):
    """Opens a report, and fails the test on a console error, a dialog or any request for another file."""
    trouble = []

    def open_page(folder):
        url = (folder / "report.html").as_uri()
        page = browser.new_page()
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error.message))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == url or trouble.append(request.url))
        page.goto(url)
        return page

    yield open_page
    assert trouble == []
