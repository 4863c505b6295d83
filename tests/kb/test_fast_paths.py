"""ENTAIL_FAST_PATHS=0 sends text through lark and sympy, and changes nothing else."""

import json

from tests.processes import output_of


def probe(switch, *arguments):
    printed = output_of("-m", "tests.kb.fast_paths_probe", *arguments, ENTAIL_FAST_PATHS=switch)
    return json.loads(printed)


def test_with_the_switch_off_lark_reads_each_text_and_sympy_converts_each_shape():
    assert probe("0", "calls") == {
        "query": [1, 1],
        "file": [6, 3],
        "tell": [1, 1],
        "small query": [1, 1],
        "batch": [3, 1],
        "worker": [1, 1],
    }


def test_with_the_switch_on_common_text_needs_neither():
    assert list(probe("1", "calls").values()) == [[0, 0]] * 6


def test_results_warnings_and_errors_are_the_same_both_ways(file):
    rules = file("A | b2\nP => Q\n")
    fast, plain = probe("1", "outcomes", rules), probe("0", "outcomes", rules)
    for case in fast:
        assert fast[case] == plain[case], case
    assert sum(bool(warned) for _, warned in fast.values()) > 20
    assert sum(result.startswith("ParseError") for result, _ in fast.values()) > 20
