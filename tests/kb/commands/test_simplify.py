"""`entail simplify --to`."""

import json


def test_the_form_comes_first_and_then_the_map(entail):
    lines = entail("simplify", "A & B | A & C", "--to", "CNF").out.splitlines()
    assert lines[:2] == ["A & (B | C)", "minimal CNF: 3 literals in 2 clauses"]
    assert lines[-2:] == ["a: A  (cells 0, 1, 2, 3)", "b: B | C  (cells 0, 4)"]


def test_the_given_file_has_the_dont_cares(entail, tmp_path):
    rules = tmp_path / "rules.kb"
    rules.write_text("~(P & Q)\n")
    found = json.loads(entail("simplify", "P xor Q", "--to", "dnf", "--given", rules, "--json").out)
    assert (found["sentence"], found["optimal"]) == ("P | Q", True)
    assert found["karnaugh_map"]["values"] == [[False, True], [True, None]]


def test_the_notation_of_digital_design_is_not_misread(entail):
    assert "not a list of minterms" in entail("simplify", "m(1,3,5)", "--to", "dnf").err
    assert "write ~A & B" in entail("simplify", "A'B + AB'", "--to", "dnf").err
    assert '"O\'Neil"' in entail("simplify", "O'Neil", "--to", "dnf").err


def test_truth_values_may_be_named_in_either_order(entail):
    assert entail("table", "P", "--values", "0/1") == entail("table", "P", "--values", "1/0")
