"""Takes the README's screenshot of the workbench. It needs the test extra and Chromium."""

from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser import find_browser
from tests.kb.web.serving import serving

PICTURE = Path(__file__).parent.parent / "docs" / "workbench.png"

with serving("examples/bicycle.kb") as server, sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=find_browser(), args=["--no-sandbox"])
    page = browser.new_page(viewport={"width": 1280, "height": 640}, color_scheme="light")
    page.goto(server.url)
    page.get_by_label("Query", exact=True).fill("Road => ~Belt")
    page.keyboard.press("Enter")
    page.get_by_text("modus tollens").click()
    page.locator(".editor-row.highlighted").first.wait_for()
    page.wait_for_load_state("networkidle")
    picture = Image.open(BytesIO(page.screenshot()))

# A palette makes the file much smaller.
picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(PICTURE, optimize=True)
