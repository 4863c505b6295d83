"""The answer side of the Reason view, in a browser."""

import json
from pathlib import Path

import pytest

from kb import KnowledgeBase, check_proof

RULES = "# weather\nwet: Rain => Wet\nWet & Cold\n    => Ice\nRain | Snow\n~Snow\nCold\nSun | Fog\n"
PIGEONS = """for p in 0..14: any(In[p,h] for h in 1..14)
for h in 1..14, p in 0..14, q in 0..14 if p < q: In[p,h] & In[q,h] => X"""
QUEENS = (Path(__file__).parents[3] / "examples" / "queens.kb").read_text()


@pytest.fixture
def ask(page, server):
    page.goto(server.url)

    def ask(query, text=None):
        if text is not None:
            page.get_by_role("textbox", name="Knowledge base").fill(text)
        page.locator("#query").fill(query)
        page.locator("#query").press("Enter")

    return ask


def rows(page, name):
    return page.get_by_role("listbox", name=name).get_by_role("option")


def highlighted(page):
    found = page.locator("#view-reason .editor-row.highlighted").all_text_contents()
    return [int(each) for each in found]


def downloaded(page, label):
    with page.expect_download() as download:
        page.locator(".answer-files").get_by_role("button", name=label).click()
    return Path(download.value.path()).read_text()


def test_each_verdict_and_a_mistake_in_the_query(page, ask, expect):
    head = page.locator(".answer-head")
    ask("~Ice", RULES)
    expect(head).to_contain_text("The opposite follows")
    expect(page.get_by_role("list", name="Symbols that are true")).to_contain_text("Ice")
    ask('"<b>x</b>" | Sun')
    expect(head).to_contain_text("does not follow either")
    expect(head.locator(".warning:visible")).to_contain_text("<b>x</b>")
    ask("Ice & & Wet")
    expect(head).to_contain_text("Column 7")
    expect(head.locator(".answer-verdict")).to_have_count(0)
    ask("P10", " | ".join(f"P{number}" for number in range(30)))
    expect(page.locator(".answer-values li:visible")).to_have_text(["P10"])
    expect(page.locator(".answer-folded summary")).to_have_text("29 other symbols")
    ask("Q", "P\n~P\nQ | P")
    expect(head).to_contain_text("inconsistent")


def test_a_step_highlights_its_sentences_until_the_text_is_edited(page, ask, expect):
    ask("Ice", RULES)
    rows(page, "Steps").filter(has_text="disjunctive syllogism").click()
    assert highlighted(page) == [5, 6]
    page.keyboard.press("End")
    assert highlighted(page) == [3, 4]
    assert downloaded(page, "Text").startswith("entailed: Ice")

    page.get_by_role("textbox", name="Knowledge base").fill(RULES.replace("~Snow", ""))
    expect(page.get_by_text("Out of date")).to_be_visible()
    rows(page, "Steps").first.click()
    assert highlighted(page) == []
    page.get_by_role("button", name="Update").click()
    expect(page.locator(".answer-verdict")).to_contain_text("Not entailed")


def test_every_method_and_a_reload(page, ask, expect):
    method = page.get_by_role("combobox", name="Method")
    ask("Ice", RULES)
    method.select_option("forward")
    expect(page.locator("#answer-panel")).to_contain_text("not Horn")
    expect(page.locator("#answer-panel")).not_to_contain_text("input.kb")
    expect(page.locator(".answer-verdict")).to_contain_text("Entailed")
    ask("C", "A\nA => B\nD\nB => C")
    for name, label, text, lines in [
        ("forward", "Agenda", "take B", [4]),
        ("backward", "Goals", "by A => B", [2]),
        ("resolution", "Steps", "empty clause", [1, 2, 4]),
        ("dpll", "Clauses", "line 4", [4]),
        ("tableau", "Steps", "premise, line 4", [4]),
        ("fitch", "Steps", "->E 3", [4]),
    ]:
        method.select_option(name)
        rows(page, label).filter(has_text=text).click()
        assert highlighted(page) == lines, name
    assert check_proof(downloaded(page, "Text"), "A, A => B, B => C |- C").correct
    page.reload()
    expect(page.locator("#query")).to_have_value("C")
    expect(page.locator("#answer-panel")).to_contain_text("Fitch proof of C")


def test_the_table_the_grid_and_the_clauses(page, ask, expect):
    ask("P", "rule: P => Q\nQ")
    page.get_by_role("tab", name="Truth table").click()
    expect(page.locator(".is-counterexample td")).to_have_text(["counterexample", *"FTTTF"])
    expect(page.locator(".is-model td")).to_have_text(["model", *"TTTTT"])
    expect(page.locator(".truth-table th")).to_have_text(["Mark", "P", "Q", "rule", "Q", "P"])
    ask("", QUEENS)
    expect(page.locator("#answer-panel")).to_contain_text("Too large")
    page.get_by_role("tab", name="Grid").click()
    expect(page.locator(".model-grid .is-true")).to_have_count(8)
    assert json.loads(downloaded(page, "JSON"))["name"] == "Queen"
    page.get_by_role("tab", name="Clauses").click()
    expect(page.locator("#answer-panel")).to_contain_text("Showing 500 of")
    assert downloaded(page, "Text").count("\n") > 500
    page.get_by_role("tab", name="Clauses").press("ArrowRight")
    expect(page.locator("#answer-panel pre")).to_contain_text("p cnf")
    assert downloaded(page, "DIMACS") == KnowledgeBase(QUEENS).to_dimacs()


def test_a_long_question_can_be_cancelled(page, ask, expect):
    ask("X", PIGEONS)
    page.locator(".answers").get_by_role("button", name="Cancel").click()
    expect(page.locator(".answer-head")).to_contain_text("Cancelled")
    page.get_by_role("button", name="Retry").click()
    page.locator(".answers").get_by_role("button", name="Cancel").click()
    ask("P", "P")
    expect(page.locator(".answer-verdict")).to_contain_text("Entailed")
