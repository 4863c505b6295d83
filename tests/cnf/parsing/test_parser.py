import pickle
from random import Random

import pytest

from cnf import ParseError, Symbol, parse
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import parse_document, parse_queries
from cnf.formats.kb_format.writer import kb_lines
from cnf.parsing.fast_parser import fast_parse, plain_lines
from cnf.parsing.grammar import run_grammar
from cnf.parsing.symbols import Spellings
from tests.marks import needs_fast_paths
from tests.oracle import cases, random_sentence
from tests.texts import COMMON, nested_text

MORE_SPELLINGS = [
    ("A <- B <- C", "C => B => A", ""),
    ("not(A) and(B)", "~A & B", ""),
    ("AtMost (1, A, B)", "atmost(1, A, B)", ""),
    ("--A-->B", "~~A => B", ""),
    ("e\u0301", "\u00e9", ""),
    ("A # remark", "A", ""),
    (r'"C:\users"', r'"C:\\users"', ""),
    ("", "", "a sentence is missing"),
    ("& A", "", "a sentence is missing before &"),
    ("A & or B", "", "a sentence is missing after &"),
    ("A)", "", "this bracket closes nothing"),
    ("()", "", "a sentence is missing after ("),
    ('A | "B', "", "this quote is never closed"),
    ('""', "", "a name cannot be empty"),
    ("A => B <- C", "", "add brackets"),
    ("A & 1", "", "write true"),
    ("3D => A", "", 'goes in double quotes: "3D"'),
    ("rear-camera", "", "a name with - in it goes in double quotes"),
    ("A <= B", "", "write <-"),
    ("Pit[1,2 | A", "", "an index is"),
    ("[A | B] & C", "(A | B) & C", ""),
    ("A | 🙂", "", "cannot stand here"),
    ("A\u200b", "", "ZERO WIDTH SPACE"),
    ("A | exactly", "", "a count is written"),
    ("atmost(-1, A)", "", "whole number"),
    ("x + y + z = 2", "", "write exactly(2, x, y, z)"),
]


@pytest.mark.parametrize(("typed", "means", "error"), cases("spellings.tsv") + MORE_SPELLINGS)
def test_spellings(typed, means, error):
    if means:
        assert parse(typed) == parse(means)
        assert sentences(typed) == [str(parse(means))]
    else:
        with pytest.raises(ParseError) as caught:
            parse(typed)
        assert error in caught.value.message


@needs_fast_paths
def test_the_fast_parser_gives_the_grammars_sentence_or_none():
    names = [
        "A",
        "b1",
        "P[1,2]",
        "P[1, x]",
        "f(a)",
        '"q r"',
        '""',
        "v",
        "é",
        "x.y",
        "P₁",
        "nor",
        "İff",
    ]
    signs = [*"&|∧∨⊕→⇒⇔↔", "&&", "||", "=>", "->", "<=>", "<->", " v ", " or ", " XOR ", " iff "]
    noise = [
        *'~!¬-()[].,#"\\<>=_1 \t\n',
        "not",
        "True",
        "atmost(1,",
        "and",
        "<-",
        "|-",
        "·",
        "\0",
        "²",
    ]
    random, accepted = Random(4), 0
    for _ in range(25_000):
        pieces = [
            random.choice(kind) for _ in range(random.randint(1, 4)) for kind in (signs, names)
        ]
        for _ in range(random.randint(0, 2)):
            pieces.insert(random.randint(1, len(pieces)), random.choice(noise))
        text, spelled, expected = "".join(pieces[1:]), Spellings(), Spellings()
        sentence = fast_parse(text, spelled)
        if sentence is not None:
            assert sentence == run_grammar(text, expected), text
            accepted += 1
        assert spelled == expected
    assert accepted > 5000


@needs_fast_paths
def test_the_fast_parser_agrees_with_lark_on_nested_and_bracketed_text():
    random, damaged_and_accepted = Random(6), 0
    for _ in range(1500):
        text = nested_text(random, random.randint(2, 12), COMMON).text
        assert fast_parse(text, Spellings()) == run_grammar(text), text
        for _ in range(3):
            at = random.randrange(len(text))
            damaged = (
                text[:at] + random.choice(["", *"()[]{},~ "]) + text[at + random.randint(0, 1) :]
            )
            sentence = fast_parse(damaged, Spellings())
            if sentence is not None:
                assert sentence == run_grammar(damaged), damaged
                damaged_and_accepted += 1
            if plain_lines([damaged], Spellings()) == [0]:
                assert sentence is not None, damaged
    assert damaged_and_accepted > 500


@needs_fast_paths
def test_the_fast_parser_takes_whatever_is_printed():
    random = Random(5)
    for _ in range(500):
        sentence = random_sentence(random, ["A", "v", "P[1,2]", "two words", "Größe"], 4)
        found = fast_parse(str(sentence), Spellings())
        assert (found, hash(found), found._size) == (sentence, hash(sentence), sentence._size)


@needs_fast_paths
def test_queries_left_as_text_read_as_a_document_does():
    def eagerly(text):
        document = parse_document(text, "f")
        return [(entry.sentence, entry.label) for entry in document.queries or document.entries]

    def lazily(text):
        queries, _ = parse_queries(text, "f")
        kinds.update(type(query) for query, _ in queries)
        return [(parse(q) if isinstance(q, str) else q, label) for q, label in queries]

    def outcome(read, text):
        try:
            return read(text)
        except ParseError as error:
            return str(error)

    pieces = ["A", "é", '"a;b"', '"#"', "v", "q:", " & ", "~", "(", ")", "// c", "\nASK\n"]
    pieces += ["\n", "\r\n", ";", "\nB", "\nB => C\n"] * 3
    random, kinds = Random(0), set()
    for _ in range(2000):
        text = random.choice(["", "TELL\n"]) + "".join(random.choices(pieces, k=6))
        assert outcome(lazily, text) == outcome(eagerly, text), text
    assert {str, Symbol} <= kinds


def sentences(text):
    return [str(entry) for entry in parse_document(text).entries]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A; B;\n\n;C", ["A", "B", "C"]),
        ("A &\n  B\n| C\n~D\n-E\n-> F", ["A & B | C", "~D", "~E => F"]),
        ("(A # why\n\n  // not\n  or B\n)", ["A | B"]),
        ("exactly(1,\nA\n, B)\nC", ["exactly(1, A, B)", "C"]),
        ('"a;b" | "#c"; "d: e"', ['"a;b" | "#c"', '"d: e"']),
        ('r-1:\n  A\n"rule two": B; or: C', ["r-1: A", '"rule two": B', "or: C"]),
        ("A v\nB\nv C\nv\nv v v\nv => A", ["A | B | C", "v", "v | v", "v => A"]),
        ("(A\nv\nB)", ["A | B"]),
        ("A\nv(x)\nv (y)\nv·z", ["A", '"v(x)" | y', '"v·z"']),
        ("(A\nv(x))", ["A | x"]),
        ("tell; ask; tell => x", ["tell", "ask", "tell => x"]),
        ("TELL; A", ["TELL", "A"]),
        ("floor\norange\nnot\nA", ["floor", "orange", "~A"]),
        ("A\rB\r\nC\u2028D", ["A", "B", "C", "D"]),
        ("A \\// c\nB", None),
    ],
)
def test_statements(text, expected):
    if expected is None:
        with pytest.raises(ParseError):
            sentences(text)
    else:
        assert sentences(text) == expected


def test_a_line_may_break_next_to_any_operator():
    random = Random(3)
    for _ in range(200):
        told = [random_sentence(random, ["A", "v", "nor", "P[1,2]"], 2) for _ in range(3)]
        text = "\n".join(map(str, told))
        broken = "".join(random.choice(" \n") if char == " " else char for char in text)
        assert [entry.sentence for entry in parse_document(broken).entries] == told


def test_all_errors_come_together_with_their_locations():
    with pytest.raises(ParseError) as caught:
        parse_document("A\nrule: (B & C\nok: D; E F\nok: G\nH &\n  = I", "rules.kb")
    error = pickle.loads(pickle.dumps(caught.value))
    assert [(each.line, each.column) for each in error.errors] == [(2, 7), (3, 10), (4, 1), (6, 3)]
    assert str(error).splitlines()[:3] == [
        "rules.kb:2:7: the bracket at column 7 is never closed",
        "  rule: (B & C",
        "        ^",
    ]


def test_an_error_is_short_and_holds_no_control_character():
    with pytest.raises(ParseError) as caught:
        parse("A & " * 1000 + "雨 \x1b[31m" + " & A" * 1000)
    _, line, caret = str(caught.value).splitlines()
    assert len(line) < 150
    assert line.isprintable()
    assert line[len(caret) - 2 :].startswith("\\u{1b}")


def test_comments_survive_a_round_trip():
    text = "# head\nrule: A => B  // beside\n# middle\nC\n# tail\n"
    document = parse_document(text)
    assert "".join(kb_lines(document)) == text


def test_course_files_have_a_query():
    document = parse_document("TELL\np2=> p3; a || b;\nASK\nd\n")
    assert [str(entry) for entry in document.entries] == ["p2 => p3", "a | b"]
    assert [entry.sentence for entry in document.queries] == [Symbol("d")]


def test_symbols_called_tell_and_ask_are_not_headings_once_saved():
    entries = parse_document('"TELL"; A; "ASK"; B').entries
    assert parse_document("".join(kb_lines(Document(entries)))).entries == entries


def test_nesting_has_a_limit():
    with pytest.raises(ParseError, match="limit of 100,000"):
        parse("(" * 100_001 + "A" + ")" * 100_001)
