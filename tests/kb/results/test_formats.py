"""Results as text, Markdown, CSV, LaTeX and HTML."""

import csv
import json
from xml.etree import ElementTree

from kb import (
    KnowledgeBase,
    parse,
    truth_table,
)


def test_formats():
    table = truth_table("P | Q |- P")
    assert table.to_markdown().splitlines()[:4] == [
        r"| P | Q | P \| Q | P |  |",
        "| :-: | :-: | :-: | :-: | :-: |",
        "| F | F | F | F |  |",
        "| F | T | T | F | refutes it |",
    ]
    assert table.to_latex().splitlines()[:2] == [
        r"\begin{tabular}{cc|ccl}",
        r"$P$ & $Q$ & $P \lor Q$ & $P$ &  \\",
    ]
    assert list(csv.reader(table.to_csv().splitlines()))[4] == [*["true"] * 4, "premises hold"]
    assert json.loads(table.to_json())["refuting"] == [1]
    assert str(table).endswith("not valid: the premises hold and the conclusion fails in 1 row")


def test_names_stay_text():
    name = r'"=<b>$x$ & \\end{y}|"'
    table, kb = truth_table(name), KnowledgeBase(f'"<i>": {name} | Q')
    for page in (table.to_html(), kb._repr_html_(), kb.ask(name)._repr_html_()):
        tree = ElementTree.fromstring(page)
        assert name in "".join(tree.itertext())
        assert tree.find(".//i") is None
    assert r"\mathit{{=}{<}b{>}\$x\$\ \&\ \backslash{}end\{y\}{|}}" in table.to_latex()
    assert r'"=\<b\>\$x\$ & \\\\end{y}\|"' in table.to_markdown()


def test_a_notebook_is_not_flooded():
    assert truth_table(" & ".join("ABCDEFGHIJKL"))._repr_html_().count("<tr") == 257
    assert "the first 50" in KnowledgeBase([f"x{n}" for n in range(99)])._repr_html_()
    assert parse(" & ".join(f"x{n}" for n in range(5000)))._repr_latex_() is None
