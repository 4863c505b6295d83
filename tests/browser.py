"""Finds a browser for the workbench's tests, and says in the summary if there was none."""

import os
import shutil
from importlib.util import find_spec

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome")
SKIPPED = "the browser tests need "


def find_browser():
    """The path of the browser that ENTAIL_BROWSER names, or else of the first on the PATH."""
    chosen = os.environ.get("ENTAIL_BROWSER")
    return next(filter(None, map(shutil.which, [chosen] if chosen else NAMES)), None)


def need_browser():
    """The browser's path. Without one the test is skipped, or fails if one was asked for."""
    path = find_browser()
    if path and find_spec("playwright"):
        return path
    chosen = os.environ.get("ENTAIL_BROWSER")
    if path:
        missing = "Playwright (pip install playwright)"
    elif chosen:
        missing = f"{chosen}, which ENTAIL_BROWSER names"
    else:
        missing = "Chromium (apt-get install chromium, or set ENTAIL_BROWSER to its path)"
    if chosen:
        pytest.fail(SKIPPED + missing, pytrace=False)
    return pytest.skip(SKIPPED + missing)


def pytest_terminal_summary(terminalreporter):
    skipped = terminalreporter.stats.get("skipped", [])
    reasons = [report.longrepr[2] for report in skipped if isinstance(report.longrepr, tuple)]
    missing = [reason.partition(SKIPPED)[2] for reason in reasons if SKIPPED in reason]
    if missing:
        line = f"Browser tests skipped: {len(missing)}. They need {missing[0]}."
        terminalreporter.write_line(line, yellow=True)
