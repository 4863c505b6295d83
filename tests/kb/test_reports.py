"""The calls that the commands are made of, used from Python."""

import json
from fractions import Fraction
from io import StringIO

import pytest

from kb import ArgumentError, ArgumentTypeError, InconsistentError, KnowledgeBase, NoWeightError


def dimacs(*lines):
    return KnowledgeBase.load(StringIO("\n".join(["p cnf 2 1", *lines, "1 2 0"])))


WEIGHTS = ("c p weight 1 0.25 0", "c p weight -1 0.75 0")


def test_file_lines_obeys_the_projection():
    kb = dimacs("c p show 1 0")
    assert sorted(each["x1"] for each in kb.models(file_lines=True)) == [False, True]
    assert all(list(each) == ["x1"] for each in kb.sample(5, file_lines=True))
    assert (kb.count_report().total, kb.count_report(["x1", "x2"]).total) == (2, 3)


def test_file_lines_obeys_the_weights_unless_a_prior_is_given():
    kb = dimacs(*WEIGHTS)
    report = kb.count_report()
    assert (report.total, report.is_weighted) == (Fraction(5, 4), True)
    assert kb.probability("x1", file_lines=True) == Fraction(2, 5)
    assert kb.probability("x1", {"x1": 0.5}, file_lines=True) == Fraction(2, 3)


def test_no_weight_is_told_apart_from_no_model():
    with pytest.raises(NoWeightError):
        KnowledgeBase("P").probability("P", {"P": 0})
    with pytest.raises(InconsistentError) as caught:
        KnowledgeBase("P; ~P").probability("P")
    assert not isinstance(caught.value, NoWeightError)


def test_a_report_is_text_or_json_as_was_asked():
    kb, queries = KnowledgeBase("P | Q"), [("P | Q", "goal"), "P"]
    assert [bool(each) for each in kb.reports(queries)] == [True, False]
    labels = [json.loads(each.to_json())["label"] for each in kb.reports(queries, as_json=True)]
    assert labels == ["goal", None]
    with pytest.raises(ArgumentError, match="as_json"):
        next(kb.reports(queries)).to_json()


@pytest.mark.parametrize("arguments", [{"conflicts": 0}, {"conflicts": "2"}, {"most_traced": -1}])
def test_check_refuses_a_bad_number(arguments):
    with pytest.raises(ArgumentError, match=next(iter(arguments))):
        KnowledgeBase("P").check(**arguments)


def test_a_baseline_is_a_knowledge_base():
    with pytest.raises(ArgumentTypeError, match="KnowledgeBase"):
        KnowledgeBase("P").check("old.kb")


def test_features_are_read_only():
    with pytest.raises(TypeError):
        KnowledgeBase("P").features["P"] = None
