"""The workbench's Configure view, in a browser: from a click to the paint of its forced values."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from shutil import which
from statistics import median
from time import perf_counter

from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import Scorecard, argument_parser
from benchmarks.inputs import feature_model_file

_CLICKS = 20
_OPEN = ".configure-row[data-status=open]"
# The row changes together with the forced values. A message from the next frame follows its paint.
_WATCH = """() => { window.latency = new Promise((resolve) => {
  document.addEventListener("click", ({ target, timeStamp }) => {
    const channel = new MessageChannel();
    channel.port1.onmessage = () => resolve(performance.now() - timeStamp);
    new MutationObserver(() => requestAnimationFrame(() => channel.port2.postMessage(0)))
      .observe(target.closest(".configure-row"), { attributeFilter: ["data-status"] });
  }, { capture: true, once: true });
}); }"""
_SCROLL = """(tree, share) => new Promise((resolve) => {
  tree.scrollTop = share * tree.scrollHeight;
  requestAnimationFrame(() => setTimeout(resolve));
})"""


def main() -> None:
    corpus, score = argument_parser(__doc__).parse_args().corpus, Scorecard()
    if corpus:
        paths = [
            corpus / "knowledge/automotive01.dimacs",
            corpus / "feature-models/uvl/automotive2_3.uvl",
        ]
    else:
        paths = [feature_model_file(size) for size in (2500, 18_000)]
    with sync_playwright() as playwright:
        program = which(os.environ.get("ENTAIL_BROWSER", "chromium"))
        browser = playwright.chromium.launch(executable_path=program, args=["--no-sandbox"])
        for path, target in zip(paths, (100, 500), strict=True):
            with _serving(path) as url, browser.new_page() as page:
                started = perf_counter()
                page.goto(f"{url}#configure")
                page.wait_for_selector(".configure-row")
                print(f"{path.name}: shown after {perf_counter() - started:.2f} s")
                times = list(_clicks(page))
                score.at_most("  median click to paint, ms", median(times), target)
                print(f"  the slowest of {len(times)}: {max(times):.0f} ms")
                started = perf_counter()
                count = page.locator(".configure-figure:not(.muted)").first.text_content(timeout=0)
                print(
                    f"  the count, {perf_counter() - started:.2f} s after the last click: {count}"
                )
    score.finish()


def _clicks(page: Page) -> Iterator[float]:
    """The pauses vary, so that some clicks come while a count is running."""
    random = Random(0)
    if (expand := page.get_by_role("button", name="Expand all")).is_visible():
        expand.click()
    for _ in range(_CLICKS):
        page.wait_for_timeout(random.uniform(0, 600))
        while True:
            page.get_by_role("tree").evaluate(_SCROLL, random.random())
            if (shown := page.locator(_OPEN).count()) > 2:
                break
        page.evaluate(_WATCH)
        page.locator(_OPEN).nth(shown // 2).click(position={"x": 2, "y": 10})
        yield page.evaluate("window.latency")


@contextmanager
def _serving(path: Path) -> Iterator[str]:
    command = [sys.executable, "-m", "kb", "serve", str(path), "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield next(word for word in server.stdout.readline().split() if "://" in word)
        finally:
            server.send_signal(signal.SIGINT)


if __name__ == "__main__":
    main()
