import io
import pickle
import re
from random import Random

import pytest

from cnf.formats.feature_models import constraints
from kb import EntailWarning, KnowledgeBase, ParseError, Symbol
from tests.cnf.formats.feature_models.feature_trees import as_uvl, as_xml, products, random_model
from tests.oracle import EXAMPLES

TREE = "features\n A\n  optional\n   B {x 1}\n   C\n"


def rows(models):
    return sorted(sorted(model.items()) for model in models)


def xml(struct='<and name="A"><feature name="B"/></and>', rules="", before=""):
    return (
        f"{before}<featureModel>\n<struct>{struct}</struct>"
        f"\n<constraints>{rules}</constraints></featureModel>"
    )


@pytest.mark.parametrize("form", ["uvl", "uvl by lark alone", "xml"])
def test_the_models_are_the_products(form, tmp_path, monkeypatch):
    if "lark" in form:
        monkeypatch.setattr(constraints, "_READ_DIFFERENTLY", re.compile(""))
    random = Random(1)
    for turn in range(150):
        model = random_model(random, form == "xml")
        kb = KnowledgeBase.load(io.StringIO((as_xml if form == "xml" else as_uvl)(model)))
        assert rows(kb.models()) == rows(products(model))
        saved = tmp_path / ["a.kb", "a.dimacs"][turn % 2]
        kb.save(saved)
        assert rows(KnowledgeBase.load(saved).models()) == rows(products(model))


def test_each_group_and_constraint_is_one_entry_with_its_line():
    kb = KnowledgeBase.load(EXAMPLES / "car.uvl")
    assert [(entry.source.line, str(entry)) for entry in kb][:3] == [
        (3, "Car.root: Car"),
        (4, "Car.mandatory: (Car <=> Engine) & (Car <=> Gearbox)"),
        (6, "Engine.alternative: (Engine <=> Petrol | Electric) & atmost(1, Petrol, Electric)"),
    ]
    assert [entry.label for entry in kb.why("Towbar => ~Electric").premises] == [
        "Engine.alternative",
        "constraint-2",
    ]


def test_attributes_are_kept(file):
    text = (
        "features\n A {abstract, n -2, f 1.5, s 'a // b', t \"q\", v [1, [true]], m {k false},\n "
        " constraints [B]}\n  or\n   B\n  or\n   C"
    )
    kb = KnowledgeBase.load(file(text))
    expected = {
        "abstract": True,
        "n": -2,
        "f": 1.5,
        "s": "a // b",
        "t": "q",
        "v": [1, [True]],
        "m": {"k": False},
    }
    kb.attributes["A"]["v"].clear()
    for each in (kb, kb.copy(), pickle.loads(pickle.dumps(kb)), KnowledgeBase(kb)):
        assert (each.attributes[Symbol("A")], each.attributes["B"]) == (expected, {})
    assert [entry.label for entry in kb] == ["A.root", "A.or", "A.or-2", "A.constraint"]
    struct = (
        '<and name="A" abstract="true"><attribute name="p" type="double" value="2.5"/><graphics '
        'key="k"/></and>'
    )
    assert KnowledgeBase.load(file(xml(struct))).attributes == {"A": {"abstract": True, "p": 2.5}}


@pytest.mark.parametrize(
    "text",
    [
        "/* one */\nnamespace N\ninclude\n Boolean.*\nfeatures // c\n\tA /* x */\n\t  "
        "optional\n\t\t/* y */ B\n                C\nconstraints\n (B =>\n C)",
        "  features\n   Boolean A\n    [0..*]\n     B\n     C\n  constraints\n  !B | C",
        TREE + "constraints\n\tB => C // don't",
    ],
)
@pytest.mark.parametrize(
    ("ends", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-16"), ("\r", "utf-8-sig")]
)
def test_layout(file, text, ends, encoding):
    assert KnowledgeBase.load(file(text.replace("\n", ends).encode(encoding))).count() == 3


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        (TREE + "   Integer D", 6, "the Integer feature D is beyond"),
        (TREE + "   D cardinality [1..3]", 6, "cardinality of the feature D is beyond"),
        (TREE + "constraints\n B => avg(x) > 1", 7, "avg"),
        (TREE + "constraints\n B => Cc", 7, "no feature Cc"),
        (TREE + "constraints\n B and C", 7, "cannot have and"),
        (TREE + "constraints\n true", 7, "no feature"),
        (TREE + "constraints\n B.y", 7, "no attribute y"),
        (TREE + "constraints\n (B | C", 7, "never closed"),
        (TREE + "   B", 6, "already at"),
        (TREE + "    D", 6, "comes a group"),
        (TREE + "  or", 6, "no features"),
        (TREE + "   or", 6, "not under a group"),
        (TREE.title().replace("Opt", "opt"), 1, "UVL has these sections"),
        (TREE + " D", 6, "one root"),
        (TREE + "   two words", 6, "double quotes"),
        (TREE + '   "a.b"', 6, "a dot"),
        (TREE + "/* open", 6, "never closed"),
        (TREE + "imports", 6, "in this order"),
        ("features\n A\n  or\n      B\n    C", 5, "indented like none"),
        ("imports\n gone\n" + TREE, 2, "no file"),
        (xml(before='<!DOCTYPE featureModel [<!ENTITY e "A">]>'), 1, "entities"),
        (xml(before='<!DOCTYPE featureModel SYSTEM "a.dtd">'), 1, "outside DTD"),
        (xml(rules="<rule><var>Z</var></rule>"), 3, "no feature Z"),
        (xml(rules="<rule><choose1><var>A</var></choose1></rule>"), 3, "<choose1>"),
        (xml(rules="<rule><imp><var>A</var></imp></rule>"), 3, "takes 2"),
        (xml(rules="<var>A</var>"), 3, "<var> is not read"),
        (xml('<and name="A"><xor name="B"/></and>'), 2, "<xor> is not read"),
        (xml('<and name="A"><feature name="A"/></and>'), 2, "already on line 2"),
        (xml()[:-5], 3, "broken"),
    ],
)
def test_refusals_have_a_name_and_a_line(file, text, line, said):
    with pytest.raises(ParseError, match=said) as caught:
        KnowledgeBase.load(file(text))
    assert caught.value.line == line


def test_xml_in_its_declared_encoding(file):
    text = xml('<feature name="Łódź"/>', before='<?xml version="1.0" encoding="ISO-8859-2"?>')
    assert KnowledgeBase.load(file(text.encode("iso-8859-2"))).symbols == ("Łódź",)


def test_depth_is_no_limit(file):
    struct = "".join(f'<and name="f{n}">' for n in range(3000)) + "</and>" * 3000
    rule = "<rule>" + "<not>" * 3000 + "<var>f9</var>" + "</not>" * 3000 + "</rule>"
    assert KnowledgeBase.load(file(xml(struct, rule))).ask("f8")
    assert KnowledgeBase.load(file(TREE + "constraints\n " + "(" * 3000 + "B" + ")" * 3000)).ask(
        "B"
    )


def test_imports(tmp_path, file):
    (tmp_path / "parts").mkdir()
    file(
        "imports\n seat\nfeatures\n Cab\n  optional\n   seat.Seat\n   Radio\nconstraints\n "
        "Radio => seat.Warm",
        "parts/cab.uvl",
    )
    file("features\n Seat\n  optional\n   Warm {Price 5}", "parts/seat.uvl")
    kb = KnowledgeBase.load(
        file(
            "imports\n parts.cab as c\nfeatures\n Van\n  optional\n   c.Cab\nconstraints\n "
            "!c.seat.Seat | c.Radio"
        )
    )
    assert kb.symbols == ("Van", "c.Cab", "c.seat.Seat", "c.seat.Warm", "c.Radio")
    assert (kb.count(), kb.attributes["c.seat.Warm"]) == (3, {"Price": 5})
    assert kb.why("c.Radio => c.seat.Warm").premises[0].source == (
        str(tmp_path / "parts" / "cab.uvl"),
        9,
    )
    with pytest.warns(EntailWarning, match="is left out"):
        KnowledgeBase.load(file("imports\n parts.cab\n" + TREE))


def test_imports_that_are_refused(tmp_path, file):
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner" / "link.uvl").symlink_to(file(TREE, "outside.uvl"))
    file(TREE, "inner/plain.uvl")
    for target, attached, said in [
        ("link", "A", "not below"),
        ('"..".outside', "A", "not below"),
        (f'"{tmp_path}/outside"', "A", "not below"),
        ("main", "R", "cycle"),
        ("plain", "B", "only the root"),
    ]:
        path = file(
            f"imports\n {target} as x\nfeatures\n R\n  or\n   x.{attached}", "inner/main.uvl"
        )
        with pytest.raises(ParseError, match=said):
            KnowledgeBase.load(path)
    with pytest.raises(ParseError, match="from its file"):
        KnowledgeBase.load(io.StringIO(path.read_text()))


def test_sentences_with_these_words_are_still_sentences(file):
    assert KnowledgeBase.load(file("features\nconstraints\nnamespace => imports")).count() == 3
    assert KnowledgeBase.load(file("namespace v features\nimports")).count() == 3
