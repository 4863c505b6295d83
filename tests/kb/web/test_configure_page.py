"""The Configure view, in a browser."""

import json

import pytest

from kb import KnowledgeBase
from tests.oracle import ROOT

CAR = (ROOT / "examples/car.uvl").read_text()
PUT = """async ([text, format]) => {
  (await import("/static/js/store.js")).update({ text, format, name: `rules.${format}` });
}"""
OPEN = """async (text) => {
  await (await import("/static/js/source.js")).openSource({ text, name: "other.kb" });
}"""


@pytest.fixture
def show(page, server):
    """Puts rules in the editor's place."""
    page.goto(f"{server.url}#configure")
    page.get_by_text("nothing to choose yet").or_(page.get_by_role("tree")).first.wait_for()
    return lambda text, format="kb": page.evaluate(PUT, [text, format])


def row(page, label):
    return page.get_by_role("treeitem", name=label)


def part(page, title):
    return page.get_by_role("region", name=title)


def figure(page, title):
    return part(page, title).locator(".configure-figure")


def test_a_click_shows_what_follows_and_a_grey_option_says_why(page, show, expect):
    show(CAR, "uvl")
    row(page, "Towbar, open").click()
    expect(row(page, "Electric, forced off")).to_have_attribute("aria-checked", "false")
    expect(part(page, "Last step")).to_contain_text("Now onPetrol")
    expect(part(page, "1 group still needs a choice")).to_contain_text("Gearbox")
    # Two gearboxes, and no comfort or one of its three settings.
    expect(figure(page, "Configurations that remain")).to_have_text("8")
    expect(figure(page, "Cheapest completion")).to_have_text("3,600")

    row(page, "Electric, forced off").click()
    expect(part(page, "Why Electric is off")).to_contain_text("Towbar => Petrol")
    page.get_by_role("button", name="Take back Towbar and choose Electric").click()
    expect(row(page, "Towbar, forced off")).to_be_visible()
    page.get_by_role("button", name="Choose it").click()
    expect(figure(page, "Configurations that remain")).to_have_text("1")

    with page.expect_download() as download:
        page.get_by_role("button", name="Download", exact=True).click()
    (saved,) = json.loads(download.value.path().read_text())
    on = {name for name, value in saved.items() if value}
    assert on == {"Car", "Engine", "Electric", "Gearbox", "Automatic"}
    assert KnowledgeBase.load(ROOT / "examples/car.uvl").validate(saved, complete=True).valid

    page.reload()
    for _ in range(2):
        page.get_by_role("button", name="Undo").click()
    expect(row(page, "Towbar, chosen")).to_be_visible()
    page.get_by_role("button", name="Clear").click()
    expect(row(page, "Towbar, open")).to_be_visible()


def test_the_keyboard_alone_and_a_second_choice_that_comes_too_soon(page, show, expect):
    show(CAR, "uvl")
    page.get_by_role("searchbox").fill("petr")
    expect(page.get_by_role("treeitem")).to_have_count(5)
    for key in ["Enter", "-"]:
        page.keyboard.press(key)
    expect(row(page, "Petrol, ruled out")).to_be_visible()
    for key in ["Space", "ArrowLeft", "ArrowLeft"]:
        page.keyboard.press(key)
    expect(row(page, "alternative, exactly one")).to_have_attribute("aria-expanded", "false")
    page.get_by_role("searchbox").fill("")
    expect(row(page, "Petrol, open")).to_be_visible()
    page.evaluate(
        """() => ["Petrol", "Electric"].forEach(
          (name) => document.querySelector(`.configure-row[title=${name}]`).click())"""
    )
    expect(part(page, "Why Electric is off")).to_contain_text("You chose Petrol")
    expect(part(page, "Why Electric is off")).to_contain_text("Engine needs exactly one of its")
    row(page, "Gearbox, forced on").click()
    expect(page.get_by_text("Gearbox is a mandatory child of Car.")).to_be_visible()
    expect(page.get_by_text("Car <=> Gearbox")).to_be_hidden()


def test_choices_that_an_edit_breaks_are_reported(page, show, expect):
    show('A | B | "<b>x</b>" | "~A"')
    for name in ["A", "B", "<b>x</b>"]:
        page.get_by_title(name, exact=True).click()
    expect(figure(page, "Configurations that remain")).to_have_text("2")
    show("A xor B")
    expect(page.get_by_text("they are left out: <b>x</b>")).to_be_visible()
    page.locator(".configure-notice").get_by_role("button", name="Take back B").click()
    expect(row(page, "B, forced off")).to_be_visible()
    show("A; ~A")
    expect(page.get_by_text("The rules contradict each other")).to_be_visible()
    show("A &")
    expect(page.get_by_text("Correct it under")).to_contain_text("Line 1")

    page.evaluate(OPEN, "A | B => ~C")
    for name in "ABC":
        row(page, f"{name}, forced off" if name == "C" else f"{name}, open").click()
    expect(part(page, "Why C is off")).to_contain_text("would keep it off too")


def test_a_long_list_with_a_table_of_prices(page, show, expect):
    show("\n".join(f"P{number} | Q{number}" for number in range(500)))
    expect(figure(page, "Configurations that remain")).to_contain_text("3.64 × 10")
    expect(part(page, "Configurations that remain")).to_contain_text(f"{3**500:,}")
    assert page.get_by_role("treeitem").count() < 60
    table = {"name": "prices.csv", "mimeType": "text/csv", "buffer": b"P499,2.5\nQ499,1200.25\n"}
    part(page, "Cheapest completion").locator("input").set_input_files(table)
    expect(figure(page, "Cheapest completion")).to_have_text("2.50")
    page.get_by_role("tree").press("End")
    expect(row(page, "P499, open, 2.50")).to_be_visible()
    page.keyboard.press("Space")
    expect(figure(page, "Cheapest completion")).to_have_text("1,200.25")
