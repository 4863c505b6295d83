"""What is written as UVL or XML has the same models, by truth tables."""

import io
import warnings
from random import Random
from xml.etree import ElementTree

import pytest

from cnf import AtLeast, AtMost, Exactly, FormatWarning, LimitError, ParseError, Symbol, Xor
from cnf.formats.feature_models import connectives
from kb import KnowledgeBase
from tests.cnf.formats.feature_models.feature_trees import as_uvl, random_model
from tests.oracle import assignments, holds, random_sentence

SUFFIXES = pytest.mark.parametrize("suffix", ["uvl", "xml"])
ODD_NAMES = ["a.b", "a_b", 'a"b', "a\nb", "\0", " x ", "or", "features", "Root", "é", "a\\", "it's"]
ODD_NAMES += ["/*", "a//b", "<&>", "P[1,2]", "{", "%41.", "\ud800", "sum", "1", "\u2028", "v"]
CAR = """features
\tCar {abstract}
\t\tmandatory
\t\t\tEngine {Price 10, description 'It turns.'}
\t\t\t\talternative
\t\t\t\t\tPetrol {Price 2.5}
\t\t\t\t\t"Fuel cell" {Price -1, clean, loud false}
\t\toptional
\t\t\tRadio

constraints
\tRadio => Petrol
"""


def read(text):
    return KnowledgeBase.load(io.StringIO(text))


def saved(kb, path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FormatWarning)
        kb.save(path)
    return KnowledgeBase.load(path)


def rows(kb, names):
    """With repeats, so that an added feature that is not determined shows."""
    sentences = [entry.sentence for entry in kb]
    found = (row for row in assignments(kb.symbols) if all(holds(x, row) for x in sentences))
    return sorted([row[name] for name in names] for row in found)


def random_sum(random, names):
    operands = [Symbol(name) for name in random.choices(names, k=random.randint(1, 6))]
    operands = [~each if random.random() < 0.3 else each for each in operands]
    kind, bound = random.choice([AtMost, AtLeast, Exactly]), random.randint(0, 4)
    if random.random() < 0.5:
        return kind(bound, operands)
    return kind(bound * 2, [random.choice([0, 0.5, 1, 2, 3, 5]) * each for each in operands])


def edited_model(seed):
    random = Random(seed)
    kb = read(as_uvl(random_model(random, size=5)))
    for entry in list(kb):
        if random.random() < 0.25:
            kb.retract(entry.label)
    names = [*random.sample(list(kb.symbols), 3), *random.sample(ODD_NAMES, 2)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        kb.tell(random_sentence(random, names, 2) | random_sum(random, names), "my rule")
    return kb


@SUFFIXES
def test_an_edited_model_keeps_its_models(tmp_path, suffix):
    for seed in range(40):
        kb = edited_model(seed)
        assert rows(saved(kb, tmp_path / f"a.{suffix}"), kb.symbols) == rows(kb, kb.symbols), seed


@SUFFIXES
@pytest.mark.parametrize("longest", [20_000, 3])
def test_sums_keep_their_models(tmp_path, monkeypatch, suffix, longest):
    monkeypatch.setattr(connectives, "_LONGEST", longest)
    monkeypatch.setattr(connectives, "_LONGEST_REPEATED", 2)
    for seed in range(25):
        random = Random(seed)
        kb = KnowledgeBase(Xor(random_sum(random, "ABCDE"), random_sum(random, "ABCDE")))
        back = saved(kb, tmp_path / f"a.{suffix}")
        found = sorted([model[name] for name in kb.symbols] for model in back.models())
        assert found == rows(kb, kb.symbols), seed


@SUFFIXES
def test_the_tree_and_attributes_come_back(tmp_path, suffix):
    read(CAR).save(tmp_path / f"a.{suffix}")
    KnowledgeBase.load(tmp_path / f"a.{suffix}").save(tmp_path / "b.uvl")
    assert (tmp_path / "b.uvl").read_text() == CAR


@SUFFIXES
def test_every_name_comes_back(tmp_path, suffix):
    kb = KnowledgeBase([Symbol(name) >> Symbol("a.b") for name in ODD_NAMES])
    with pytest.warns(FormatWarning, match="cannot spell"):
        kb.save(tmp_path / f"a.{suffix}")
    back = KnowledgeBase.load(tmp_path / f"a.{suffix}")
    assert set(back.symbols) == set(ODD_NAMES)
    assert [each.sentence for each in back] == [each.sentence for each in kb]


def test_a_feature_that_was_renamed_by_hand_keeps_its_name():
    kb = read("features\n\tR\n\t\tor\n\t\t\ta_b {entail_name 'a.b'}\n\t\t\tc {entail_name 'a.b'}")
    assert list(kb.symbols) == ["R", "a.b", "c"]


@SUFFIXES
def test_a_retracted_group_moves_its_members(tmp_path, suffix):
    kb = read(CAR)
    kb.retract("Engine.alternative")
    with pytest.warns(FormatWarning, match='retracted.*Petrol, "Fuel cell" as optional under Car'):
        kb.save(tmp_path / f"a.{suffix}")


def test_a_sum_of_an_attribute_stays_one(tmp_path):
    read(CAR + "\tsum(Price) <= 12\n\tEngine.Price + Petrol.Price >= 3\n").save(tmp_path / "a.uvl")
    assert (tmp_path / "a.uvl").read_text().splitlines()[-2:] == [
        "\tsum(Price) <= 12",
        "\tEngine.Price + Petrol.Price >= 3",
    ]


@SUFFIXES
def test_an_attribute_that_changes_is_named(tmp_path, suffix):
    with pytest.warns(FormatWarning, match="attributes of Car"):
        read("features\n\tCar {a \"it's\", b [ 1 ], c ''}").save(tmp_path / f"a.{suffix}")


def test_a_sum_that_is_too_large_is_refused_by_name(tmp_path, monkeypatch):
    monkeypatch.setattr(connectives, "_LONGEST", 3)
    monkeypatch.setattr(connectives, "MOST_GATES", 3)
    (path := tmp_path / "a.xml").write_text("old")
    with pytest.raises(LimitError, match="cannot hold budget"):
        KnowledgeBase({"budget": "atmost(9, 2*A, 3*B, 4*C, 5*D, 6*E)"}).save(path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@SUFFIXES
@pytest.mark.parametrize(("told", "count"), [([], 1), (["false"], 0), (["true", "A | ~A"], 2)])
def test_constants_and_nothing(tmp_path, suffix, told, count):
    assert saved(KnowledgeBase(told), tmp_path / f"a.{suffix}").count() == count


@SUFFIXES
def test_sentences_that_a_release_saved_under_this_suffix_still_open(file, suffix):
    text = "Car.root: Car\nCar.optional: features | optional => Car\nfeatures\n"
    assert KnowledgeBase.load(file(text, f"a.{suffix}")).count() == 2


def test_comments_stay_text(tmp_path):
    kb = read("# <a> & /* b\nrule: A | B  # ]]> */\n# end\n")
    assert saved(kb, tmp_path / "a.uvl").count() == saved(kb, tmp_path / "a.xml").count() == 3
    remark = ElementTree.parse(tmp_path / "a.xml").findtext(".//description")
    assert remark == "<a> & /* b\n]]> */\nentail_label: rule"


def test_xml_gives_each_connective_two_operands(tmp_path):
    KnowledgeBase({"rule": "A | B | C & D & E | F | G"}).save(tmp_path / "a.xml")
    rule = ElementTree.parse(tmp_path / "a.xml").find(".//rule")
    assert [each.tag for each in rule] == ["disj", "description"]
    assert {len(each) for each in rule.iter() if each.tag in ("conj", "disj")} == {2}


def test_the_official_parser_accepts_it(tmp_path):
    lexer = pytest.importorskip("uvl.UVLCustomLexer").UVLCustomLexer
    parser = pytest.importorskip("uvl.UVLPythonParser").UVLPythonParser
    antlr = pytest.importorskip("antlr4")
    errors = []

    class Listener(antlr.error.ErrorListener.ErrorListener):
        def syntaxError(self, *details):  # noqa: N802
            errors.append(details[2:5])

    others = [
        read(CAR + "\t!(sum(Price) <= 12) | Radio\n"),
        read(
            'features\n\tR {a [ 1 ], b 1e-9, c 1e30, "or" {d \'\'}, e "it\'s"}\n\t\t[01]\n\t\t\tA'
        ),
        read("# first\nrule: A xor B  # beside\n# last\n"),
        KnowledgeBase([Symbol(name) for name in ODD_NAMES]),
        KnowledgeBase(),
    ]
    for kb in [*map(edited_model, range(4)), *others]:
        saved(kb, tmp_path / "a.uvl")
        tokens = lexer(antlr.InputStream(text := (tmp_path / "a.uvl").read_text("utf-8")))
        tree = parser(antlr.CommonTokenStream(tokens))
        tokens.addErrorListener(Listener())
        tree.addErrorListener(Listener())
        tree.featureModel()
        assert not errors, text


@SUFFIXES
def test_an_added_root_is_left_out_again(tmp_path, suffix):
    for kb in [KnowledgeBase(["A | B", "true"]), KnowledgeBase(), *map(edited_model, range(15))]:
        back = saved(kb, tmp_path / f"a.{suffix}")
        assert set(back.symbols) == set(kb.symbols)
        assert kb.diff(back).relation == "equivalent"


@pytest.mark.parametrize(
    ("group", "rule", "symbols", "count"),
    [("optional", "R => A", "AB", 2), ("or", "A | !A", "RAB", 3), ("mandatory", "R", "RAB", 1)],
)
def test_an_added_root_that_was_given_a_role(group, rule, symbols, count):
    kb = read(f"features\n R {{entail_root}}\n  {group}\n   A\n   B\nconstraints\n {rule}")
    assert (list(kb.symbols), kb.count()) == (list(symbols), count)


@SUFFIXES
def test_labels_come_back(tmp_path, suffix):
    kb, labels = read(CAR), ["heavy", " a b ", "x\ny", "%41 */ <é>"]
    for label in labels:
        kb.tell("Radio | Petrol", label)
    back = saved(kb, tmp_path / f"a.{suffix}")
    assert [each.label for each in back] == [each.label for each in kb]


def test_an_ordinary_comment_is_no_label():
    assert list(read(CAR + "\t// heavy\n\tRadio\n"))[-1].label == "constraint-2"


def test_an_unknown_feature_gets_the_nearest_name():
    with pytest.raises(KeyError, match="did you mean 'Engine'"):
        read(CAR).features.children("Engin")


@pytest.mark.parametrize("head", ["", '<?xml version="1.0"?>\n<!-- mine -->\n'])
def test_a_configuration_is_no_model(head):
    with pytest.raises(ParseError, match=r"configuration.*validate.*--choices"):
        read(head + '<configuration>\n<feature manual="selected" name="A"/>\n</configuration>')
