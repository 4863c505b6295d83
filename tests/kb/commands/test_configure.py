"""`entail configure`, against a truth table."""

import json
from itertools import combinations, product

import pytest

RULES = "a: A => B\nb: B xor C\nc: C => D | A\n"
MODELS = [
    dict(zip("ABCD", (a, b, c, d), strict=True))
    for a, b, c, d in product([False, True], repeat=4)
    if (not a or b) and b != c and (not c or d or a)
]
CAR = "examples/car.uvl"


def having(choices):
    return [m for m in MODELS if all(m[each[-1]] == (each[0] != "~") for each in choices)]


@pytest.mark.parametrize("choices", [(), *combinations(["A", "~B", "C", "~D", "B"], 2)])
def test_the_forced_values_are_those_of_every_model(entail, file, choices):
    code, out, _ = entail("configure", file(RULES), *choices, "--json")
    state, models = json.loads(out), having(choices)
    assert (code, state["consistent"]) == (0 if models else 1, bool(models))
    values = {name: {model[name] for model in models} for name in "ABCD"}
    assert state["forced"] == {name: min(seen) for name, seen in values.items() if len(seen) == 1}
    assert state["open"] == [name for name, seen in values.items() if len(seen) == 2]
    assert having(set(choices) - {each["sentence"] for each in state["conflicting"]})


def test_a_refusal_gives_the_rules_and_what_to_take_back(entail, file):
    code, out, _ = entail("configure", file(RULES), "D", "A", "--try", "C", "--json")
    tried = json.loads(out)["tried"]
    assert (code, [each["symbol"] for each in tried["take_back"]]) == (1, ["A"])
    assert {each["label"] for each in tried["explanation"]["premises"]} == {"a", "b", None}
    assert entail("configure", file(RULES), "--try", "A")[1].startswith("assumed: A\n  now on: B")


def test_the_tree_has_groups_and_numbers(entail):
    state = json.loads(entail("configure", CAR, "Heat pump", "--tree", "--json").out)
    tree = state["tree"]
    assert (tree["roots"], tree["attributes"], tree["objective"]) == (["Car"], ["Price"], None)
    pump = {"name": "Heat pump", "sentence": '"Heat pump"', "numbers": {"Price": "1000"}}
    assert tree["symbols"][-1] == pump
    assert ["Petrol", "Electric"] in [group["members"] for group in tree["groups"]]
    assert "[ ] Navigation" in entail("configure", CAR, "Heat pump", "--tree").out


def test_rules_without_a_model_still_have_a_tree(entail, file):
    code, out, _ = entail("configure", file("A; ~A"), "A", "--tree", "--json")
    state = json.loads(out)
    assert (code, state["conflicting"], len(state["tree"]["symbols"])) == (1, [], 1)


def test_a_configuration_is_printed_only_if_it_is_possible(entail, file):
    path = file(RULES)
    assert json.loads(entail("configure", path, "A", "--format", "json").out) == [{"A": True}]
    assert entail("configure", path, "A", "--format", "csv", "--forced").out == "A,B,C\n1,1,0\n"
    assert entail("configure", path, "A", "C", "--format", "csv")[:2] == (1, "")


@pytest.mark.parametrize(
    "words", [["Towbr"], ["--try", "Towbr"], ["--forced"], ["--format", "csv", "--json"], ["A &"]]
)
def test_bad_input(entail, words):
    assert entail("configure", CAR, *words)[:2] == (2, "")
