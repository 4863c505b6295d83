"""Every kind of object that release 483bb8c returned, raised or warned still opens and prints."""

import json
import pickle
from fractions import Fraction

import pytest

import kb
from tests.oracle import ROOT


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((ROOT / "tests/released/483bb8c/stored/others.pickle").read_bytes())


def test_each_object_prints_in_every_format_and_can_be_pickled_again(stored):
    for name, value in stored.items():
        for each in value if type(value) is list else [value]:
            assert str(each), name
            assert repr(pickle.loads(pickle.dumps(each))) == repr(each), name
            if hasattr(each, "lines"):
                assert list(each.lines()), name
                assert json.loads(each.to_json()), name
            if hasattr(each, "_repr_html_"):
                assert each._repr_html_().startswith("<div"), name


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("answer", "Answer"),
        ("validity", "Validity"),
        ("equivalence", "Equivalence"),
        ("truth", "Truth"),
        ("model", "Assignment"),
        ("minimum", "Optimum"),
        ("difference", "Difference"),
        ("table", "TruthTable"),
        ("why", "Explanation"),
        ("step", "Step"),
        ("entry", "Entry"),
        ("source", "Source"),
        ("ArgumentError", "ArgumentError"),
    ],
)
def test_an_object_is_of_the_exported_class(stored, name, kind):
    assert type(stored[name]) is getattr(kb, kind)


def test_the_values_are_kept(stored):
    assert (stored["minimum"].cost, stored["minimum"].interrupted) == (Fraction(1, 2), False)
    assert "no model has more than" in list(stored["unproved_maximum"].lines())[1]
    assert (stored["difference"].relation, stored["difference"].added) == ("different", ["U"])
    assert stored["argument_table"].refuting == (1,)
    assert [each.entailed for each in stored["worker_answers"]] == [True, False]
    assert stored["attributes"]["Towbar"]["Price"] == 0.12345678901234568
    assert stored["ParseError"].column == 5
