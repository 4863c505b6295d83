"""A file that is kept as lazy entries behaves as its entries would, told one by one."""

import io
import pickle
from random import Random

import pytest

from cnf.formats.kb_format.bulk import read_document
from cnf.formats.kb_format.reader import parse_document
from kb import KnowledgeBase, ParseError, parse
from tests.kb.checks import check_answer
from tests.marks import needs_fast_paths
from tests.oracle import as_text, entails, models, random_clauses, random_sentence
from tests.processes import output_of

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")

NAMES = [f"x{number}" for number in range(1, 7)]


def dimacs(random):
    clauses = random_clauses(random, 6, random.randint(1, 7), (1, 2, 3, 3))
    lines = "".join(" ".join(map(str, [*clause, 0])) + "\n" for clause in clauses)
    return f"p cnf 6 {len(clauses)}\n{lines}", as_text(clauses).splitlines()


def sentences(random):
    texts = [str(random_sentence(random, NAMES, 1)) for _ in range(5)]
    return "\n".join(texts), texts


@pytest.mark.parametrize("seed", range(40))
def test_random_loads_and_changes(seed):
    random = Random(seed)
    told = [parse(f"{name} | ~{name}") for name in random.sample(NAMES, 6)] if seed % 2 else []
    kb = KnowledgeBase(told)
    for _ in range(8):
        action = random.random()
        if action < 0.3 or len(told) < 7:
            text, texts = random.choice([dimacs, sentences])(random)
            kb.tell_file(io.StringIO(text))
            told += map(parse, texts)
        elif action < 0.7:
            gone = random.choice(told[6:])
            kb.retract(gone)
            told = [each for each in told if each != gone]
        else:
            kb = random.choice([kb.copy(), pickle.loads(pickle.dumps(kb))])
        assert len(kb) == len(told)
        query = random_sentence(random, NAMES, 1)
        explanation = kb.why(query)
        assert explanation.entailed == entails(told, query)
        assert not explanation or entails([each.sentence for each in explanation.premises], query)
        assert kb.count() == len(models(told, kb.symbols))
    check_answer(kb, [*told, *(parse(f"{name} | ~{name}") for name in kb.symbols)], query)
    assert [entry.sentence for entry in kb] == told


@needs_fast_paths
def test_the_bulk_reader_gives_what_the_plain_one_does():
    lines = ["A", "B | C", "r1: A", "r2: ~B", "  C => A", "(A)", "f(x)"] * 6 + ["", "", "# note"]
    lines += ["A &", "| B", "v C", "v", "A; B", "C # why", "a :- b,", "1. A", "TELL", "ASK", "∴ A"]
    lines += [
        "(A |",
        "B)",
        "- A",
        "A,",
        "goal: A",
        "~~~",
        "~~~A",
        "And(A,",
        "tell: A",
        "nor",
        "; c.",
    ]

    def outcome(read, text):
        try:
            document = read(text, "f")
        except ParseError as error:
            return str(error)
        were_lazy.append(document.lazy and len(document.lazy) > len(document.lazy.made))
        entries = [
            (each, each._comments_above, each._comment_beside) for each in document.all_entries()
        ]
        return (
            entries,
            document.queries,
            document.ambiguities,
            document.closing_comments,
            set(document.spellings),
        )

    random, were_lazy = Random(0), []
    for _ in range(3000):
        text = "\n".join(random.choices(lines, k=7))
        assert outcome(read_document, text) == outcome(parse_document, text), text
    assert sum(map(bool, were_lazy)) > 300


@pytest.mark.parametrize(
    "text", ["p cnf 3 2\n1 0\n-1 2 0\n", "x1\nr: x1 <=> x2 & (x3 | ¬x4)\nx3\nx4\n"]
)
@needs_fast_paths
def test_a_first_answer_imports_no_heavy_library(file, text):
    script = (
        "import sys; from kb.cli import main;"
        f"main(['ask', {str(file(text))!r}, 'x2', 'x1 xor x3']);"
        "print({'sympy', 'lark', 'numpy'} & set(sys.modules))"
    )
    assert output_of("-c", script).endswith("\nset()\n")
