"""Configurations from files, and the abstract features that a list of names leaves out."""

from io import StringIO
from itertools import product

import pytest

from kb import ArgumentTypeError, KnowledgeBase, read_configurations
from kb.configuration.given_choices import ChoiceReader

MODEL = """features
    Car {abstract}
        mandatory
            Engine {abstract}
                alternative
                    Petrol
                    Electric
        optional
            Extras {abstract}
                optional
                    Towbar
constraints
    Towbar => Petrol
"""
CONCRETE = ["Petrol", "Electric", "Towbar"]


@pytest.fixture
def car(tmp_path):
    (tmp_path / "car.uvl").write_text(MODEL)
    return KnowledgeBase.load(tmp_path / "car.uvl")


@pytest.mark.parametrize("values", list(product([False, True], repeat=3))[1:])
def test_abstract_features_follow_from_a_list(car, tmp_path, values):
    petrol, electric, towbar = values
    expected = petrol != electric and (petrol or not towbar)
    names = [name for name, on in zip(CONCRETE, values, strict=True) if on]
    path = tmp_path / "a.config"
    path.write_text("\n".join(names))
    (result,) = car.validate_many(path, complete=True)
    assert result.valid == expected
    assert bool(car.configure().load(path, complete=True)) == expected
    assert bool(car.coverage(path, complete=True).invalid) != expected
    assert not car.validate(names, complete=True)
    if expected:
        assert set(result.choices) == {*names, "Car", "Engine", *["Extras"] * towbar}
    else:
        assert result.conflict
        assert not car.validate(result.conflicting_choices)
        assert set(result.take_back) <= set(CONCRETE)


def test_a_table_must_name_abstract_features(car):
    (order,) = read_configurations(StringIO("Petrol,Towbar\n1,1"), car.symbols)
    assert not car.validate(order, complete=True)


def test_a_configuration_takes_the_fast_path(car, monkeypatch):
    (order,) = read_configurations(StringIO("Petrol,Towbar\n1,0"), car.symbols)
    monkeypatch.delattr(ChoiceReader, "read_any")
    assert car.validate(order).choices == {"Petrol": True, "Towbar": False}


def test_a_file_name_as_text_says_what_to_do(car):
    for call in (car.validate_many, car.coverage):
        with pytest.raises(ArgumentTypeError, match=r"Path\('orders.csv'\)"):
            call("orders.csv")
