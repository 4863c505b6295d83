import json

import pytest

OLD = "root: Car\nengine: Car => Engine\nheat: Engine => Heat\n"


def retracted(entail, file, new, *flags, old=OLD):
    code, out, _ = entail("check", file(new), "--baseline", file(old, "old.kb"), "--json", *flags)
    assert code == 1
    return {rule["label"]: rule["new"] for rule in json.loads(out)["repair"]}


def test_new_rules_are_marked(entail, file):
    out = entail("check", file(OLD + "cold: ~Heat"), "--baseline", file(OLD, "old.kb")).out
    marked = [line.split()[0] for line in out.splitlines() if line.endswith("[new]")]
    assert marked == ["cold:", "cold:"]
    assert "the least to retract:\n    cold: ~Heat" in out
    assert "new" not in entail("check", file(OLD + "cold: ~Heat"), "--json").out.split('"')


@pytest.mark.parametrize("solver", ["cdcl", "dpll"])
def test_two_new_rules_go_before_one_old(entail, file, solver):
    new = "a: ~Heat\nb: ~Engine\nc: Radio\n" + OLD
    assert retracted(entail, file, new, "--solver", solver) == {"a": True, "b": True}


def test_a_reworded_rule_is_old(entail, file):
    new = "root: Car\nengine: ~Car | Engine\nheat: ~Heat => ~Engine\ncold: ~Heat"
    assert retracted(entail, file, new) == {"cold": True}


def test_keep_and_cost_come_first(entail, file):
    new = OLD + "cold: ~Heat"
    assert list(retracted(entail, file, new, "--keep", "cold").values()) == [False]
    assert retracted(entail, file, new, "--cost", "heat=0.5") == {"heat": False}


def test_an_inconsistent_baseline(entail, file):
    old = "a: A\nb: ~A\nc: B\n"
    found = retracted(entail, file, old + "d: ~B", "--keep", "a", old=old)
    assert found == {"b": False, "d": True}


def test_any_number_of_conflicts(entail, file):
    assert entail("check", file("A; ~A"), "--conflicts", 10**30).code == 1
