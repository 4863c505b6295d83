"""Fixtures: a running server, and a page in a real browser."""

from contextlib import ExitStack

import pytest

from tests.browser import need_browser
from tests.kb.web.serving import serving

PATIENCE_MS = 20_000
# Chromium would render an address bar for each test, which takes a third of the time. This list
# replaces Playwright's, so it repeats the features that use the network or disturb tests.
DISABLED_FEATURES = (
    "InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,"
    "WebUIOmniboxPopup,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,"
    "HttpsUpgrades,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,"
    "PaintHolding,Translate"
)
REPORT_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) =>
  console.error(`CSP violation: ${event.violatedDirective} ${event.blockedURI}`));
"""


@pytest.fixture(scope="session")
def server():
    """`entail serve` with no file. It has `url`, `origin`, `token` and `headers`."""
    with serving() as running:
        yield running


@pytest.fixture
def serve():
    """Starts a server with other arguments, such as a file."""
    with ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(serving(*arguments))


# Playwright keeps an event loop running in this thread, so it must not outlast the module.
@pytest.fixture(scope="module")
def browser():
    path = need_browser()
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        flags = ["--no-sandbox", "--disable-gpu", f"--disable-features={DISABLED_FEATURES}"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture
def expect(browser):
    """Playwright's assertions. As a fixture, they let a test module load without Playwright."""
    from playwright.sync_api import expect

    return expect


@pytest.fixture
def page(browser):
    """A blank page with empty storage; a test begins with `page.goto(server.url)`.

    The test fails on an uncaught exception, an error in the console, a violation of the content
    security policy, or a request to another host, in this page or another of its context.
    """
    faults = []

    def on_console(message):
        # The browser logs each 4xx reply, which is how the API reports bad input.
        is_refusal = "status of 4" in message.text and "/api/" in message.location["url"]
        if message.type == "error" and not is_refusal:
            faults.append(f"{message.text} ({message.location['url']})")

    def on_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            faults.append(f"a request to {request.url}")

    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("console", on_console)
        context.on("request", on_request)
        context.on("weberror", lambda event: faults.append(f"uncaught: {event.error}"))
        yield context.new_page()
    assert faults == []
