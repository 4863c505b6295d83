"""The JSON of an explanation has the wording of its text."""

import json

import pytest

from kb import KnowledgeBase

CASES = ["A | B", "A => C | D", "B => C | D", "C => E", "D => E", "A <=> ~B"]


@pytest.mark.parametrize("method", [None, "resolution"])
def test_the_outline_has_each_step_as_the_text_shows_it(method):
    found = KnowledgeBase(CASES).why("E", method=method)
    fields = json.loads(found.to_json())
    lines = [line.strip() for line in found.lines(None)]
    rebuilt = [
        f"{each['step']}. {each['text']}   ({each['reason']})" if each["step"] else each["text"]
        for each in fields["outline"]
    ]
    assert rebuilt == lines[lines.index("steps:") + 1 :]
    numbers = [each["step"] for each in fields["outline"] if each["step"]]
    assert numbers == [step["number"] for step in fields["steps"]]


def test_the_remarks_are_those_on_the_proof():
    def remarks(sentences):
        return json.loads(KnowledgeBase(sentences).why("Q").to_json())["remarks"]

    assert remarks(["P", "~P", "Q | P"]) == [
        "the knowledge base is inconsistent, so it entails everything"
    ]
    assert remarks(["P | Q"]) == []


def test_a_variable_of_the_search_has_its_negation():
    run = json.loads(KnowledgeBase("P").why("P", method="dpll").to_json())["dpll"]
    assert run["variables"] == [{"number": 1, "name": "P", "text": "P", "negation": "~P"}]
