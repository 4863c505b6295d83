"""The feature model readers use all of their input, exactly, or say which part they do not."""

import copy
import io
import json
import pickle
import re
from decimal import Decimal
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from cnf.errors import UnusedInputWarning
from kb import EntailWarning, KnowledgeBase, ParseError
from tests.cnf.formats.feature_models.feature_trees import as_uvl, products, random_model
from tests.cnf.formats.feature_models.test_feature_models import TREE, rows, xml

BREAKS = "\x85\u2028\u2029\f\v\x1c\x1d\x1e"
LONG = "12345678901234567.89"


def load(text):
    return KnowledgeBase.load(io.StringIO(text))


def attribute(value, kind="double", more=""):
    return f'<attribute name="P" type="{kind}" value="{value}" {more}/>'


def with_attributes(*elements):
    return xml(f'<feature name="R">{"".join(elements)}</feature>')


@pytest.fixture
def box(tmp_path, file):
    """Loads a model that imports `base` and `base.lid`, with its children in the given order."""
    (tmp_path / "base").mkdir()
    file("features\n Lid {Price 10, Size 1}", "base/lid.uvl")

    def load_with(constraint, order):
        base = "features\n Base {Price 1}\n  optional\n   Extra {Price 2}\nconstraints\n "
        file(base + constraint, "base.uvl")
        top = "imports\n base\n base.lid\nfeatures\n Box\n  optional\n   "
        return KnowledgeBase.load(file(top + "\n   ".join(order)))

    return load_with


@pytest.mark.parametrize("order", list(permutations(["base.lid.Lid", "base.Base"])))
def test_an_imported_file_sees_only_its_own_tree(box, order):
    assert box("sum(Price) <= 3", order).count() == 6
    assert box("sum(Price) <= 2", order).count() == 4
    for constraint in ["lid.Lid", "lid.Lid.Price > 1", "sum(Price, lid.Lid) > 1", "sum(Prize) > 1"]:
        with pytest.raises(ParseError, match="no feature"):
            box(constraint, order)
    with pytest.warns(EntailWarning, match=r"base\.uvl:6: the sum of Size is 0"):
        assert box("sum(Size) < 1", order).count() == 6


def test_a_sum_covers_the_imports_of_its_file(file):
    file("features\n C {P 2}", "c.uvl")
    file("imports\n c\nfeatures\n B {P 1}\n  optional\n   c.C\nconstraints\n sum(P) < 3", "b.uvl")
    kb = KnowledgeBase.load(file("imports\n b\nfeatures\n A {P 9}\n  mandatory\n   b.B"))
    assert list(kb.models()) == [{"A": True, "b.B": True, "b.c.C": False}]


def test_a_replaced_imported_value_is_reported(file):
    file("features\n B {P 1, Q 2}", "b.uvl")
    with pytest.warns(UnusedInputWarning, match=r":6: the imported value of b\.B\.P") as caught:
        kb = KnowledgeBase.load(file("imports\n b\nfeatures\n A\n  or\n   b.B {P 5, Q 2.0, R}"))
    assert (len(caught), kb.attributes["b.B"]) == (1, {"P": 5, "Q": 2, "R": True})


@pytest.mark.parametrize("mark", BREAKS)
def test_only_a_line_feed_or_return_ends_a_comment_or_a_quoted_text(mark):
    kb = load(
        f"// a{mark}b\n{TREE}   \"D{mark}E\" {{s 'x{mark}y'}} // a{mark}   F\nconstraints\n"
        f' A // was:{mark} B\n A /* {mark} */ & "D{mark}E"\n "D{mark}E"'
    )
    assert (kb.count(), kb.attributes[f"D{mark}E"]) == (4, {"s": f"x{mark}y"})
    assert [entry.source.line for entry in kb][-3:] == [9, 10, 11]


def test_separators_and_page_breaks_outside_comments():
    assert load(TREE + "constraints\u2028 B\x85 C").count() == 1
    assert load("\f" + TREE + "\f   D\n\f\n\fconstraints\n B").count() == 4


@pytest.mark.parametrize("comment", ["/* a */", "/* a\n b */", "/*\n\n*/ /* ( ' //\n\t*/"])
def test_a_block_comment_between_any_two_words_changes_nothing(comment):
    random = Random(2)

    def gap(found):
        return found[0] + (f"{comment} " if found[0] == " " and random.random() < 0.5 else "")

    for _ in range(40):
        model = random_model(random)
        text = re.sub(r'"[^"]*"| ', gap, as_uvl(model))
        assert rows(load(text).models()) == rows(products(model))
    text = (
        "# namespace # N #\n# features #\n  #Boolean # A # cardinality # [1] # {x # 1} #\n"
        "   optional #\n    B # {x 2}\nconstraints\n  sum # (x) # != # 4 # - # 1"
    )
    kb = load(text.replace("  #B", "  /**/B").replace("# ", "#").replace("#", comment))
    assert list(kb.models()) == [{"A": True, "B": False}]


def test_whole_lines_around_a_block_comment_stay_apart():
    kb = load(TREE + "   D /* a\n*/   E\nconstraints\n B /* a\n */ !C /*\n*/\n D")
    assert (kb.count(), [entry.source.line for entry in kb][-3:]) == (2, [9, 10, 12])
    with pytest.raises(ParseError, match="no feature Z") as caught:
        load(TREE + "constraints\n B /* a\n b */ & Z")
    assert (caught.value.line, caught.value.column) == (8, 9)


@pytest.mark.parametrize("huge", ["2147483647", "9" * 30, "9" * 4000], ids=len)
def test_huge_group_bounds(huge):
    for span, count in [("[1..N]", 3), ("[0..N]", 4), ("[2..N]", 1), ("[N]", 0), ("[N..*]", 0)]:
        assert load(TREE.replace("optional", span.replace("N", huge))).count() == count


@pytest.mark.parametrize("group", ["optional", "or", "alternative", "[0..1]"])
def test_a_feature_with_at_most_one_instance(group):
    tree = TREE.replace("optional", group)
    plain = list(load(tree).models())
    for span in ["[0..1]", "[1..1]", "[1]", "[ 0 .. 1 ]"]:
        assert rows(load(tree.replace("B", f"B cardinality {span}")).models()) == rows(plain)
    for span in ["[0]", "[0..0]"]:
        kb = load(tree.replace("B", f"B cardinality {span}"))
        assert rows(kb.models()) == rows(each for each in plain if not each["B"])


@pytest.mark.parametrize(
    "text", [f"features\n R {{P {LONG}}}", with_attributes(attribute(LONG))], ids=["uvl", "xml"]
)
def test_a_long_decimal_is_exact_and_still_a_float(text, entail, file):
    kb = load(text)
    for each in (kb, kb.copy(), *(pickle.loads(pickle.dumps(kb, way)) for way in (0, 5))):
        value = copy.copy(each.attributes["R"]["P"])
        assert Decimal(str(value)) == Decimal(LONG)
        assert (value, value * 0.5, hash(value)) == (float(LONG), float(LONG) / 2, hash(value + 0))
        assert json.loads(json.dumps(value)) == float(LONG)
    assert f"total {LONG}" in entail("optimize", file(text), "--attribute", "P").out


def test_sums_use_every_digit():
    values = {"B": "0.10000000000000000001", "C": "0.2", "D": "1e-100"}
    tree = "".join(f"   {name} {{x {value}}}\n" for name, value in values.items())
    tree = "features\n A\n  optional\n" + tree
    assert type(load(tree).attributes["C"]["x"]) is float
    for bound in ["0.1", "0.3", "0.30000000000000000001"]:
        expected = [
            row
            for row in load(tree).models()
            if sum(Fraction(values[name]) for name in values if row[name]) <= Fraction(bound)
        ]
        assert rows(load(f"{tree}constraints\n sum(x) <= {bound}").models()) == rows(expected)


def test_a_recursive_attribute_gives_its_type_to_the_features_below():
    def feature(name, value=None, inner="", more=""):
        own = "" if value is None else f'<attribute name="P" value="{value}" {more}/>'
        return f'<and name="{name}">{inner}{own}</and>'

    for kind, text, value in [("long", "7", 7), ("double", "7", 7.0), ("boolean", "true", True)]:
        below = feature("B", inner=feature("C", text)) + feature("D", "x", more='type="string"')
        head = feature("A", "", below, f'type="{kind}" recursive="true"')
        found = load(xml(feature("R", inner=head + feature("E", text)))).attributes
        expected = {"C": {"P": value}, "D": {"P": "x"}, "E": {"P": text}}
        assert repr({name: each for name, each in found.items() if each}) == repr(expected)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (TREE + f"  [1..{'9' * 5000}]\n   D", "limit is 4,000 digits"),
        (TREE + f"   D cardinality [{'9' * 5000}]", "limit is 4,000 digits"),
        (TREE + f"   D {{x {'9' * 5000}}}", "limit is 4,000 digits"),
        (TREE + f"   D {{x 0.{'9' * 5000}}}", "limit is 4,000 digits"),
        (TREE + "   D {x 1e999999999}", "size of a decimal"),
        (TREE + "   D {x 1e-999}", "size of a decimal"),
        (TREE + f"   D {{x 1e{'9' * 50}}}", "no number"),
        (TREE + "constraints\n B.x < 1e999999999", "digits"),
        (TREE + f"constraints\n B.x < {'9' * 9000}", "digits"),
        (TREE + "constraints\n B.x<" + "+".join(f"1/{10**999 + n}" for n in range(30)), "too long"),
        (TREE + "   D cardinality [0..*]", "beyond propositional"),
        (TREE + "   D cardinality [1..0]", "lower bound is above"),
        (TREE + "   D cardinality [one]", "is written"),
        (TREE + "   Boolean.x D", "double quotes"),
        ("features\n A cardinality [0]", "is mandatory"),
        (with_attributes(attribute("9" * 5000, "long")), "limit is 4,000 digits"),
        (with_attributes(attribute("1.5", "long")), "no whole number"),
        (with_attributes(attribute("1e999")), "size of a decimal"),
        (with_attributes(attribute("NaN")), "no number"),
        (with_attributes(attribute("1,5")), "no number"),
    ],
    ids=lambda each: each[-30:],
)
def test_clear_errors(text, said):
    with pytest.raises(ParseError, match=said):
        load(text)


RULE = "<rule><var>B</var></rule>"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("namespace N /**/ B\n" + TREE, '1: the text "B"'),
        ("include\n Boolean.*\n parts.cab\n" + TREE, '3: the line "parts.cab"'),
        (TREE + "   D {x 1, x true}", "6: the second value of x"),
        (TREE + "   D {x 0.1, x 0.10000000000000000001}", "6: the second value of x"),
        (TREE + "   D {X 1}\nconstraints\n sum(x) < 1", "8: the attribute X of D"),
        (TREE + "  mandatory\n   D cardinality [0..1]", "7: the lower bound 0 of D"),
        (xml('<feature name="A" Mandatory="true"/>'), '2: Mandatory="true" in <feature>'),
        (xml('<or name="A" max="2"><feature name="B"/></or>'), '2: max="2" in <or>'),
        (xml('<and name="A">B</and>'), '2: the text "B" in <and>'),
        (xml('<and name="A"><requires>B</requires></and>'), "2: <requires> in <and>"),
        (xml('<and name="A"><graphics><feature name="B"/></graphics></and>'), "2: <feature> in"),
        (xml(rules="A => B"), '3: the text "A => B" in <constraints>'),
        (xml(rules="<constraint>A</constraint>"), "3: <constraint> in <constraints>"),
        (xml(rules=f"<description>{RULE}</description>"), "3: <rule> in <description>"),
        (xml(rules='<rule on="false"><var>B</var></rule>'), '3: on="false" in <rule>'),
        (xml(rules='<rule><var not="true">B</var></rule>'), '3: not="true" in <var>'),
        (xml(rules="<rule><disj>A<var>B</var></disj></rule>"), '3: the text "A" in <disj>'),
        (xml(rules=attribute(1)), "3: <attribute> in <constraints>"),
        (xml().replace("<struct>", "<imports/><struct>"), "2: <imports> in <featureModel>"),
        (with_attributes('<attribute value="1"/>'), "2: this <attribute>"),
        (with_attributes('<attribute name="P">5</attribute>'), '2: the text "5"'),
        (with_attributes(attribute(1), "\n", attribute(2)), "2: this value of P"),
        (with_attributes(attribute(1, "money")), "2: the type money"),
        (with_attributes(attribute(1, more='recursive="yes"')), '2: recursive="yes"'),
        (
            with_attributes(attribute(1, more='unit="g"'), attribute(1, more='unit="kg"')),
            "2: the unit kg",
        ),
    ],
)
def test_unused_parts_are_reported_once(text, said):
    with pytest.warns(UnusedInputWarning, match=f":{said}.* is not used") as caught:
        load(text)
    assert len(caught) == 1


def test_parts_without_logical_meaning_are_silent():
    text = """<extendedFeatureModel chosenLayoutAlgorithm="1" xmlns:xsi="x" xsi:a="b">
      <properties><graphics key="k" value="v"/><feature name="A"><property key="k"/></feature>
      </properties>
      <struct><alt name="A" coordinates="1, 2"><description>a <b>b</b></description>
        <graphics key="collapsed" value="false"/><property key="k" value="v"/><!-- c -->
        <attribute name="P" type="long" unit="" configurable="true"/>
        <feature name="B" mandatory="true"/><feature name="C" hidden="true"/></alt></struct>
      <constraints><rule><tags>t</tags><graphics key="k"/><var>B</var></rule></constraints>
      <calculations Auto="true"/><comments><c>c</c></comments>
      <featureOrder userDefined="true"><feature name="B"/></featureOrder>
    </extendedFeatureModel>"""
    assert list(load(text).models()) == [{"A": True, "B": True, "C": False}]
