"""The Prove view, in a browser."""

import pytest

from kb import check_proof
from kb.proofs.rules import DERIVED, RULES
from tests.oracle import EXAMPLES

CHAIN = "P -> Q, Q -> R |- P -> R"


class View:
    def __init__(self, page):
        self.root = root = page.locator("#view-prove")
        self.editor = root.get_by_role("textbox", name="Proof", exact=True)
        self.argument = root.get_by_label("Argument")
        self.basic = root.get_by_label("Basic rules only")
        self.own = root.get_by_role("region", name="Your proof")
        self.found = root.get_by_role("region", name="Found proof")
        self.verdict = self.own.get_by_role("status")
        self.lines = self.own.get_by_role("listitem")
        self.find = root.get_by_role("button", name="Find a proof")


@pytest.fixture
def view(page, server):
    page.goto(server.url + "#prove")
    return View(page)


def downloaded(page, region):
    with page.expect_download() as download:
        region.get_by_role("button", name="Download").click()
    return download.value.path().read_text("utf-8")


def test_a_proof_is_typed_drawn_and_kept(page, view, expect):
    view.argument.fill(CHAIN)
    view.editor.fill("P -> Q :PR\nQ -> R :PR\n")
    page.keyboard.press("Tab")
    for line in ("P :AS", "Q :MP 1,3", "R :->E 2,4"):
        page.keyboard.insert_text(line)
        page.keyboard.press("Enter")
    expect(view.verdict).to_contain_text("Not finished. Each line is right")
    page.keyboard.press("Shift+Tab")
    page.keyboard.insert_text("P -> R :->I 3-5")
    expect(view.verdict).to_have_text(f"Correct. It proves {CHAIN}")
    assert [line.locator(".fitch-bar").count() for line in view.lines.all()] == [1, 1, 2, 2, 2, 1]
    expect(view.own.locator(".assumed")).to_have_text(["Q → R", "P"])
    expect(view.lines.last.locator(".fitch-rule")).to_have_text("→I 3–5")
    text = view.editor.input_value()
    assert downloaded(page, view.own) == text + "\n"

    view.basic.check()
    page.reload()
    expect(view.verdict).to_contain_text("Correct.")
    assert (view.editor.input_value(), view.argument.input_value()) == (text, CHAIN)
    assert view.basic.is_checked()


def test_a_wrong_line_says_why(view, expect):
    view.editor.fill((EXAMPLES / "proofs" / "cy.txt").read_text("utf-8"))
    expect(view.verdict).to_have_text("Not correct. See line 5.")
    expect(view.lines.nth(4)).to_contain_text("inside the closed subproof 3-4")
    expect(view.lines.nth(4)).to_contain_text("(counterexample: ~A, B)")
    assert view.lines.nth(4).inner_text().lower().count("not follow") == 1

    view.editor.fill('# MT\n"<b>P</b>" -> Q :PR\n~Q :PR\n~"<b>P</b>" :->E 1, 2\n')
    expect(view.lines.last).to_contain_text("write MT 1, 2")
    expect(view.lines.first).to_contain_text("<b>P</b>")
    expect(view.root.locator(".editor-row.error .editor-number")).to_have_text("3")
    expect(view.root.locator(".editor-number")).to_have_text(["", "1", "2", "3", ""])

    view.editor.fill("P -> Q :PR\n~Q :PR\n~P :MT 1, 2\n")
    expect(view.verdict).to_contain_text("Correct.")
    view.basic.check()
    expect(view.lines.last).to_contain_text("MT is a derived rule")


def test_a_line_is_judged_once_it_is_finished(page, view, expect):
    view.editor.fill("P :PR\nP &")
    expect(view.lines.last.get_by_role("img")).to_have_accessible_name("being typed")
    expect(view.verdict).to_contain_text("In progress.")
    page.keyboard.press("ArrowUp")
    expect(view.lines.last.get_by_role("img")).to_have_accessible_name("unreadable")
    view.editor.fill("P :PR\nQ :R 1")
    expect(view.lines.last.get_by_role("img")).to_have_accessible_name("wrong")


def test_the_drawing_and_the_caret_follow_each_other(page, view, expect):
    view.editor.fill("P :PR\n" + "P :R 1\n" * 60)
    expect(view.lines.nth(60)).to_be_in_viewport()
    view.lines.nth(1).click()
    page.keyboard.type(", 9")
    assert view.editor.input_value().startswith("P :PR\nP :R 1, 9\nP :R 1\n")


def test_a_proof_of_something_else_is_not_called_correct(view, expect):
    view.editor.fill("Equivalent(a, b) :PR\n")
    expect(view.verdict).to_contain_text("Warning: line 1:")
    view.editor.fill("P :PR\nP v Q :vI 1\n")
    expect(view.verdict).to_contain_text("Correct.")
    view.argument.fill("P |- Q")
    expect(view.verdict).to_contain_text("the proof ends with P v Q, but the conclusion is Q")
    view.argument.fill("P |- Q &")
    expect(view.verdict).to_contain_text("Not checked against the argument")
    expect(view.argument).to_have_attribute("aria-invalid", "true")
    expect(view.lines).to_have_count(2)


def test_tab_indents_and_does_not_trap(page, view, expect):
    view.basic.focus()
    for key in ("Tab", "Tab"):
        page.keyboard.press(key)
    expect(view.root.locator("summary")).to_be_focused()
    view.editor.fill("P\nQ")
    for key, text in [
        ("Control+a", "P\nQ"),
        ("Tab", "    P\n    Q"),
        ("Control+z", "P\nQ"),
        ("Control+End", "P\nQ"),
        ("Tab", "P\n    Q"),
        ("Enter", "P\n    Q\n    "),
        ("Backspace", "P\n    Q\n"),
        ("Escape", "P\n    Q\n"),
        ("Tab", "P\n    Q\n"),
    ]:
        page.keyboard.press(key)
        assert view.editor.input_value() == text, key
    expect(view.root.locator("summary")).to_be_focused()


def test_a_found_proof_leaves_the_users_alone(page, view, expect):
    view.editor.fill("P -> Q :PR\n")
    view.find.click()
    expect(view.argument).to_be_focused()
    view.argument.fill(argument := "P -> Q, ~Q |- ~P")
    view.basic.check()
    view.find.click()
    expect(view.found.get_by_role("listitem")).to_have_count(6)
    assert check_proof(downloaded(page, view.found), argument, basic=True)
    assert view.editor.input_value() == "P -> Q :PR\n"

    view.argument.fill("P -> Q, Q |- P")
    expect(view.found).to_be_hidden()
    view.find.click()
    expect(view.found).to_contain_text("Counterexample: P = F Q = T")


def test_the_example_is_correct_and_the_table_has_every_rule(view, expect):
    view.root.get_by_role("button", name="Open an example").click()
    expect(view.verdict).to_contain_text("Correct.")
    assert set(view.root.locator("dt").all_inner_texts()) == {"PR", "AS", *RULES}
    assert set(view.root.locator(".derived dt").all_inner_texts()) == set(DERIVED)
