import io
import operator
import pickle
import warnings
from itertools import product
from random import Random

import pytest

from benchmarks.sums_child import linear_opb
from cnf import FormatWarning, ParseError
from cnf.errors import EntailWarning, LimitError
from kb import KnowledgeBase

RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "!=": operator.ne,
}
NAMES = ["x1", "x2", "x3", "x4"]


def load(text, name="a.opb"):
    stream = io.StringIO(text)
    stream.name = name
    return KnowledgeBase.load(stream)


def saved(kb):
    stream = io.StringIO()
    stream.name = "a.opb"
    kb.save(stream)
    return stream.getvalue()


def assignments(names):
    return [dict(zip(names, row, strict=True)) for row in product((0, 1), repeat=len(names))]


def random_sum(random, scale):
    terms = [
        (
            random.randint(-3, 3) * scale,
            [random.choice(["", "~"]) + name for name in random.sample(NAMES, size)],
        )
        for size in random.choices([1, 1, 1, 2], k=random.randint(1, 4))
    ]
    text = random.choice([" ", "\n"]).join(f"{w:+} {' '.join(factors)}" for w, factors in terms)
    return text, lambda model: sum(
        w for w, factors in terms if all(model[f.lstrip("~")] != (f[0] == "~") for f in factors)
    )


@pytest.mark.parametrize("seed", range(60))
def test_random_files_mean_their_arithmetic(seed):
    random = Random(seed)
    scale, best = random.choice([1, 1, 2**70]), random.choice([min, max])
    text, cost = random_sum(random, scale)
    text, models = f"* #variable= 4\n{best.__name__}: {text} ;\n", assignments(NAMES)
    for relation in random.choices(list(RELATIONS), k=2):
        (left, total), bound = random_sum(random, scale), random.randint(-2, 2) * scale
        text += f"{left} {relation} {bound};\n"
        models = [each for each in models if RELATIONS[relation](total(each), bound)]
    read = load(text)
    constraints_only = saved(read).replace("* entail-sentences", "*")
    for kb in (pickle.loads(pickle.dumps(read)).copy(), load(saved(read)), load(constraints_only)):
        found = [[model[name] for name in NAMES] for model in kb.models()]
        assert sorted(found) == [list(each.values()) for each in models]
        if models:
            assert (kb.minimize if best is min else kb.maximize)().cost == best(map(cost, models))


@pytest.mark.parametrize(
    "text",
    [
        "2 a 3 b -1 c >= 3;",
        "2*a + 3 * b - c >= +3 ; * remark",
        "* note; more\r\n+2a\r\n* note\r\n +3 b + -1 c\r\n>= 3;\r\n",
        "@first -2 a -3 b -1 ~c <= - 4;",
        "2 a + 3 b - c + 1 > 3;",
    ],
)
def test_spellings(text):
    assert [str(each.sentence) for each in load(text)] in (
        ["atleast(4, 2*a, 3*b, ~c)"],
        ["atleast(4, 2*a, 3*b, 1*~c)"],
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 x1 >= 1;\n1 x2 >= 1", "a.opb:2:10.*expected ;"),
        ("1 x1 >= 1\n1 x2 >= 1;", "a.opb:2:1.*expected ;"),
        ("min: 1 x1\n1 x2 >= 1;", "no relation"),
        ("1.5 x1 >= 1;", "plain integers"),
        ("1e3 x1 >= 1;", "plain integers"),
        ("1 000 x1 >= 1;", "expected a term"),
        ("1 x1 => 1;", "expected a term"),
        ("1 x1 >= x2;", "expected an integer"),
        ("min: 1 x1; min: 1 x2;", "only one"),
        ("[2] 1 x1 >= 1;", "soft:"),
        ("9" * 4001 + " x1 >= 1;", "4,000 digits"),
    ],
    ids=range(11),
)
def test_bad_input(text, message):
    with pytest.raises(ParseError, match=message):
        load(text)


def test_the_header():
    assert load("* #variable= 3 #constraint= 1\n1 x2 >= 1;", "a.txt").symbols == ("x1", "x2", "x3")
    with pytest.warns(FormatWarning, match="#constraint= 2, but the file has 1"):
        load("* #variable= 1 #constraint= 2\n1 x1 >= 1;")
    with pytest.warns(FormatWarning, match="#variable= 1, but the file has 2"):
        load("* #variable= 1 #constraint= 1\n1 x2 >= 1;")
    with pytest.raises(LimitError):
        load("* #variable= 999999999\n")


def test_entries_have_lines_and_labels():
    kb = load("* c\n\n+1 x1\n >= 1; @b +1 x2 >= 1;\n+1 x3 >= 1;", "<stdin>")
    assert [(each.label, each.source.line) for each in kb] == [(None, 3), ("b", 4), (None, 5)]


def test_sentences_are_not_taken_for_opb():
    assert load("min: a; b <- a;", "a.kb").ask("b")
    assert load("a => b\na\n").ask("b")


def test_soft_constraints():
    kb = load("soft: 5;\n[2] +1 x1 >= 1;\n[3] +1 x2 >= 1;\n-1 x1 -1 x2 >= -1;", "a.txt")
    assert (kb.minimize().cost, kb.count()) == (2, 2)


@pytest.mark.parametrize(
    "text",
    [
        'r: "a;\\"b" xor x1 xor c',
        "a <=> atmost(4.5, 1.5*b, 2*~c, 3*(a | d))",
        "~exactly(5, 2*a, 3*b, 5*c) & atleast(2, a, a, true, ~b)",
        "atmost(1, a, b, c)\nd => a",
        "false",
        "a | ~a",
    ],
)
def test_written_constraints_have_the_same_models(text):
    kb = KnowledgeBase(text)
    _, _, rows = linear_opb(written := saved(kb))
    names = [f"x{number + 1}" for number in range(int(written.split()[2]))]
    models = [
        list(model.values())[: len(kb.symbols)]
        for model in assignments(names)
        if all(
            (operator.eq if is_equality else operator.ge)(sum(w * model[x] for w, x in terms), k)
            for terms, is_equality, k in rows
        )
    ]
    assert models == sorted([each[name] for name in kb.symbols] for each in kb.models())
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        again = load(written.replace("\n", "\r\n"))
    assert (again.symbols, again.count()) == (kb.symbols, kb.count())
    assert [each.label for each in again if each.label] == [each.label for each in kb if each.label]


def test_an_edit_is_not_hidden_by_the_sentences():
    with pytest.warns(FormatWarning) as caught:
        assert load(saved(KnowledgeBase("r: a | b")) + "-1 x1 >= 0 ;\n").ask("b")
    assert any("edited" in str(each.message) for each in caught)


def test_losing_or_reversing_the_objective_warns(tmp_path):
    kb = load("max: 2 x1; 1 x1 1 x2 >= 1;")
    with pytest.warns(FormatWarning, match="objective"):
        kb.save(tmp_path / "a.kb")
    with pytest.warns(EntailWarning, match="maximize"):
        assert kb.minimize().cost == 0
    with pytest.warns(EntailWarning, match="replaces"):
        kb.tell(load("min: 5 x2; 1 x2 >= 1;"))
    assert kb.minimize().cost == 5
