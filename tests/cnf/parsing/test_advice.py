"""The text that a hint proposes parses, and means what was wanted."""

import re
import warnings
from random import Random

import pytest

from cnf import EntailWarning, ParseError, Symbol, parse
from cnf.formats.kb_format.reader import parse_document
from cnf.parsing import signs
from kb import KnowledgeBase
from tests.oracle import ROOT, entails


def message(typed):
    with pytest.raises(ParseError) as caught:
        parse(typed)
    return caught.value.message


def means_the_same(text, wanted):
    return entails([parse(text)], parse(wanted)) and entails([parse(wanted)], parse(text))


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("if Rain then Wet", "Rain => Wet"),
        ("If A or B, then C and D", "A | B => C & D"),
        ("if it rains, the road is wet", '"it rains" => "the road is wet"'),
        ("if A then B else C", "A & B | ~A & C"),
        ("A => B if C", "C => (A => B)"),
        ("A only if B", "A => B"),
        ("A if and only if B", "A <=> B"),
        ("A xnor B", "A <=> B"),
        ('Turbo requires "big brakes"', 'Turbo => "big brakes"'),
        ("A | B excludes C", "~((A | B) & C)"),
        ("A unless B", "~B => A"),
        ("neither A nor B", "~A & ~B"),
        ("A but not B", "A & ~B"),
        ("A is false", "~A"),
        ("a + ~b + c < 2", "atmost(1, a, ~b, c)"),
        ("a + b > 1", "a & b"),
        ("a + b + c == 2", "exactly(2, a, b, c)"),
        ("Equivalent(a | b, Nand(c, d))", "a | b <=> ~(c & d)"),
        ("Equivalent(a, ~b, c)", "a & ~b & c | ~a & b & ~c"),
        ("ExactlyOne([a, ~b])", "a <=> b"),
        ("AtMost(a, b, c, 1)", "atmost(1, a, b, c)"),
        ("P1,2", "P[1,2]"),
        ("B_1,1", "B[1,1]"),
    ],
)
def test_a_proposed_sentence(typed, wanted):
    assert means_the_same(message(typed).removeprefix("write "), wanted)


@pytest.mark.parametrize(
    "name",
    [
        "rear camera",
        "big red car",
        "Wi-Fi",
        "3D",
        "1.5L",
        "C++",
        "driver's",
        "AC/DC",
        "a@b",
        "x²",
        "🙂",
    ],
)
@pytest.mark.parametrize("context", ["{}", "A & {} => B", "not {} or B"])
def test_quotes_are_proposed_for_just_the_name(name, context):
    proposed = re.search(r'"[^"]+"$', message(context.format(name)))
    assert parse(proposed[0]) == Symbol(name)


@pytest.mark.parametrize(
    "typed",
    [
        *(
            f"Rain {sign} Wet"
            for sign in [
                "@",
                "=",
                "/",
                "\\",
                "⊂",
                "⟹⟹",
                "➔",
                "≈",
                "⊗",
                "∩",
                "·",
                ".",
                "-",
                "!",
                "%",
                "?",
                "::",
                "=/=>",
                "~>",
                "--",
            ]
        ),
        *("P Q", "P-Q", "P/Q", "A B C", "Rain implys Wet", "Rain adn Wet", "Rain Wet requires"),
        *("A, B", "A\u200b", "2*a + b <= 1", "Rain => Wet Ice unless", "P \\boxplus Q", "A 1"),
    ],
)
def test_quotes_are_not_proposed_for_a_rule(typed):
    assert "quote" not in message(typed)


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("Implication(Frost, Or(Ice, Damp))", "Frost => Ice | Damp"),
        ("Biconditional(Ice, Not(Safe))", "Ice xor Safe"),
        ("OneHot(a, b, c)", "exactly(1, a, b, c)"),
        ("Nor(a, -b)", "~a & b"),
        ("PvQ; P", "P | Q"),
    ],
)
def test_a_warning_gives_the_text_for_either_meaning(typed, wanted):
    with pytest.warns(EntailWarning) as caught:
        kb = KnowledgeBase(typed)
    other, same = re.search(
        r"write (.*) for .*, or (.*) for the symbol", str(caught[0].message)
    ).groups()
    assert means_the_same(other, wanted)
    assert KnowledgeBase([same, "P"]).symbols[0] == kb.symbols[0]


@pytest.mark.parametrize("odd", ["Рain", "Pain\u200b", "Pain ", "Ｐain"])
def test_the_spelling_proposed_for_a_lookalike_keeps_it_and_draws_no_warning(odd):
    with pytest.warns(EntailWarning, match="look alike") as caught:
        KnowledgeBase(["Pain", Symbol(odd)])
    proposed = re.search(r", or (.*) to keep", str(caught[0].message))[1]
    assert KnowledgeBase(f"Pain; {proposed}").symbols == ("Pain", odd)


def operators():
    """Every sign and command that the grammar takes between two sentences."""
    grammar = (ROOT / "cnf" / "parsing" / "grammar.lark").read_text("utf-8")
    words = set(re.findall(r"[a-zA-Z]{2,}", grammar))
    arrows = [
        f"{size}{way}arrow" for size in ("", "long") for way in ("left", "right", "leftright")
    ]
    commands = [
        f"\\{each}" for each in [*words, *arrows, *map(str.capitalize, arrows), "vDash", "vdash"]
    ]
    for sign in sorted({*commands, *(char for char in grammar if not char.isascii()), "–>", "<—>"}):
        try:
            if set(parse(f"A {sign} B").symbols) == {"A", "B"}:
                yield sign
        except ParseError:
            pass


def test_the_patterns_beside_the_grammar_know_its_operators():
    found = list(operators())
    assert len(found) > 50
    for sign in found:
        assert re.fullmatch(f"{signs.BINARY_SIGNS}|{signs.TURNSTILES}", sign), sign
        document = parse_document(f"A {sign}\nB")
        assert [each.sentence for each in document.entries + document.queries] == [
            parse(f"A {sign} B")
        ]


@pytest.mark.slow
def test_any_text_is_read_or_refused_and_what_is_saved_draws_no_warning(tmp_path):
    pieces = [
        *'AVvP~&|()[]{}.,#-;:%$`\\"*•∴⊢ \t',
        "\n",
        "\n",
        "nor",
        "ask",
        "TELL",
        "PvQ",
        "And(",
        "1.",
    ]
    pieces += [
        ":-",
        "|-",
        "/*",
        "*/",
        "\\to",
        "Nand(a,b)",
        "Goal: ",
        "А",
        "rule",
        "id",
        "atmost(1,",
    ]
    random, read = Random(0), 0
    for _ in range(4000):
        path = tmp_path / random.choice(["a.kb", "a.kb", "a.csv"])
        path.write_text("".join(random.choices(pieces, k=random.randint(1, 6))), "utf-8")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                kb = KnowledgeBase.load(path)
        except ParseError as error:
            assert str(error).replace("\n", "").isprintable()  # noqa: PT017
            continue
        read += 1
        with path.open("w", encoding="utf-8") as stream:
            kb.save(stream)
        assert list(map(str, KnowledgeBase.load(path)))[: len(kb)] == list(map(str, kb))
    assert read > 200
