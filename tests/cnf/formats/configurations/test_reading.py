import io
import json

import pytest

from kb import (
    AmbiguityWarning,
    ArgumentError,
    KnowledgeBase,
    ParseError,
    UnusedInputWarning,
    read_configurations,
)

NAMES = ["Towbar", "Petrol", "Heat pump", "Pit[1,2]"]
ONE = {"Towbar": True, "Petrol": False}
TWO = {"Petrol": True}


def read(text, file="<stream>", names=NAMES, **options):
    stream = io.BytesIO(text if isinstance(text, bytes) else text.encode())
    stream.name = file
    return list(read_configurations(stream, names, **options))


def choices(*arguments, **options):
    found = read(*arguments, **options)
    assert [each.error for each in found] == [None] * len(found)
    return [each.choices for each in found]


def xml(*features, root="configuration"):
    return f"<{root}>" + "".join(f"<feature {each}/>" for each in features) + f"</{root}>"


@pytest.mark.parametrize("file", ["<stream>", "a.csv"])
@pytest.mark.parametrize(
    "text",
    [
        "Towbar,Petrol\n1,0\n,1\n",
        "id,Towbar,Petrol\n1,TRUE,FALSE\n0,,TRUE",
        ",Towbar,Petrol\r\n0,1.0,0.0\r\n1,,1.0\r\n",
        "Kunde;Towbar;Petrol\nMeier;WAHR;FALSCH\nAbel;;WAHR",
        "Towbar;Petrol\r1,00;0,00\r;1,00",
        "Towbar\tPetrol\tOrder no.\n✔️\t✗\t7\n\t✔️\t8",
        "Towbar | Petrol\n on | off\n ? | Y",
        'sep=:\n"Towbar":"Petrol"\n"x":"n"\n"":"x"',
        "order,Towbar,Petrol\nTowbar,1,0\nPetrol,,1",
        "feature,A,B\nTowbar,1,\nPetrol,0,1",
        ",1,2\nTowbar,1,\nPetrol,0,1",
        "Towbar,1,\nPetrol,0,1",
        "order,feature,value\nA,Towbar,1\nB,Petrol,1\nA,Petrol,0",
        "Towbar,Petrol\n1,0\n,1\n".encode("utf-16"),
    ],
)
def test_tables(text, file):
    assert choices(text, file) == [ONE, TWO]


@pytest.mark.parametrize(
    "text",
    [
        "name,value\nTowbar,yes\nPetrol,no\nHeat pump,",
        "Towbar,1\nPetrol,0\nTowbar,1",
        "Towbar\t1\nPetrol\t0",
        "Towbar;1\nPetrol;0",
        "value,feature\n1,Towbar\n0,Petrol",
        '{"Towbar": true, "Petrol": "no", "Heat pump": null}',
        '{"id": 7, "choices": {"Towbar": 1, "Petrol": 0.0}}',
        '[{"name": "Towbar", "value": true}, {"name": "Petrol", "value": false}]',
        "Towbar & ~Petrol",
        "Towbar ∧ ¬Petrol",
        "#\n# Generated\nCONFIG_Towbar=y\n# CONFIG_Petrol is not set\n",
        "Towbar = true\nPetrol = false",
        xml('name="Towbar" manual="selected"', 'name="Petrol" automatic="unselected"'),
        xml(
            'name="Towbar" manual="undefined" automatic="selected"',
            'name="Petrol" manual="unselected" automatic="undefined"',
            'name="Heat pump"',
            root="extendedConfiguration",
        ),
    ],
)
def test_one_configuration(text):
    assert choices(text) == [ONE]


@pytest.mark.parametrize(
    ("text", "file"),
    [
        ('# mine\nTowbar\n"Heat pump"\n', "a.config"),
        ('Towbar "Heat pump"', "a.config"),
        ("Towbar\nHeat pump", "a.txt"),
        ("feature\nTowbar\nHeat pump", "a.csv"),
        ('Towbar, "Heat pump"', "a.txt"),
        ('["Towbar", "Heat pump"]', "a.json"),
    ],
)
def test_lists_of_what_is_on(text, file):
    (found,) = read(text, file)
    assert found.choices == {"Towbar": True, "Heat pump": True}
    assert found.lists_only_on
    assert found.error is None


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([ONE, TWO]),
        json.dumps([ONE, ["Petrol"]], indent=1),
        json.dumps({"A": ONE, "B": TWO}),
        json.dumps({"orders": [ONE, TWO]}),
        f"{json.dumps(ONE)}\n\n{json.dumps(TWO)}\n",
        "Towbar & ~Petrol\nPetrol",
    ],
)
def test_several(text):
    assert choices(text) == [ONE, TWO]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("Towbar,Petrol\n1,0\nmaybe,1\n1,0", "Towbar has the value 'maybe'"),
        ("Towbar,Petrol\n1,0\n2,1\n1,0", "Towbar has the value '2'"),
        ("Towbar,Petrol\n1,0\n1,1,1\n1,0", "has no heading"),
        ("id,Towbar,Petrol\nA,1,0\nTotal\nB,1,0", "ends after its first cell"),
        ("Towbar,Petrol,Towbar\n1,0,1\n1,0,0\n,0,1", "both on and off"),
        ('ONE\n{"Towbar": true, "Towbar": false}\nONE', "both on and off"),
        ('ONE\n{"Towbra": "yes"}\nONE', "did you mean Towbar?"),
        ('ONE\n{"Towbar": [1]}\nONE', "has the value"),
        ('ONE\n{"Towbar": tr\nONE', "JSON is broken"),
        ("[ONE, 3, ONE]", "an object of names and values"),
        ("Towbar & ~Petrol\nTowbar | Petrol\nTowbar & ~Petrol", "expected a line"),
    ],
)
def test_a_fault_spoils_only_its_row(text, error):
    first, spoiled, last = read(text.replace("ONE", json.dumps(ONE)))
    assert error in spoiled.error
    assert (first.choices, first.error, last.choices, last.error) == (ONE, None, ONE, None)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("Towbra,1\nPetrol,0", "did you mean Towbar?"),
        ("name,value\ntowbar,1", "did you mean Towbar?"),
        ("Sunroof,1,\nPetrol,0,", "unknown symbol Sunroof"),
        ("feature,A\nTowbar,perhaps", "has the value"),
        ("Towbar,1\nTowbar,0", "both on and off"),
        ("Towbra\nPetrol", "did you mean Towbar?"),
        ("CONFIG_Towbar=m", "a module"),
        (xml('name="Towbar" manual="selected" automatic="unselected"'), "both on and off"),
        (xml('name="Towbar" manual="yes"'), "not 'yes'"),
        (xml('manual="selected"'), "has no name"),
    ],
)
def test_spoiled(text, error):
    (found,) = read(text)
    assert error in found.error


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("Towbra,Petrol\n1,0", "column 1: unknown symbol Towbra; did you mean Towbar"),
        ("id,Petrol,Towbra\nA,1,", "did you mean Towbar"),
        ("id,Petrol,Sunroof\nA,1,x", "unknown symbol Sunroof"),
        ("1,0\n0,1", "no table of configurations"),
        ("id,Towbar,Petrol\n", "no configuration"),
        ("name,value\n", "no configuration"),
        ("Towbar,\nPetrol,", "no column holds values"),
        ("", "no configuration"),
        ("[" * 100_000, "nested too deeply"),
        ('{"Towbar":\n true', "JSON is broken"),
        ("<featureModel/>", "expected <configuration>"),
    ],
    ids=range(11),
)
def test_refused(text, error):
    with pytest.raises(ParseError, match=error):
        read(text, "a.csv")


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("id,Customer,Towbar,Petrol\nA,Ann,1,0", "the column Customer"),
        ("Towbar,Petrol,Quantity\n1,0,1", "the column Quantity"),
        ("Orders of May\n\nid,Towbar,Petrol\nA,1,0", "Orders of May"),
        ("name,value,note\nTowbar,1,heavy\nPetrol,0,", "the column note"),
        ('{"Towbar": 1, "Petrol": 0, "customer": "Ann"}', "the field customer"),
        ("CONFIG_Towbar=y\nCONFIG_HZ=250\nCONFIG_Petrol=n", "HZ"),
    ],
)
def test_unused_parts_are_reported(text, part):
    with pytest.warns(UnusedInputWarning, match=part):
        assert choices(text) == [ONE]


def test_ticks_and_empty_cells():
    text = "id,Towbar,Petrol\nA,x,"
    with pytest.warns(AmbiguityWarning, match="empty cell"):
        assert choices(text) == [{"Towbar": True}]
    assert choices(text, empty="open") == [{"Towbar": True}]
    assert choices(text, empty="off") == [ONE]
    with pytest.raises(ArgumentError):
        read(text, empty="no")


def test_validate_many_takes_them_as_they_are_read():
    orders = read("Towbar,Petrol\n1,1\n1,0\n1,maybe")
    results = KnowledgeBase("Towbar => Petrol").validate_many(orders)
    assert [each.verdict for each in results] == ["valid", "invalid", "unreadable"]


def test_a_symbol_may_be_spelled_as_a_value():
    assert choices("x,y\nx,\nx,y", names=["x", "y"], empty="off") == [
        {"x": True, "y": False},
        {"x": True, "y": True},
    ]


def test_labels_and_lines():
    found = read('order,Towbar\n"A\n1",1\n\n,0', "a.csv")
    assert [(each.label, each.source.line) for each in found] == [("A\n1", 2), ("row 4", 5)]
