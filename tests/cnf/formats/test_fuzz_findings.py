"""Faults found with fuzz/run and with long runs of one character."""

import io
import time
import unicodedata

import pytest

from cnf import parse, read_dimacs
from cnf.errors import ParseError
from cnf.formats.kb_format.reader import parse_document
from cnf.sentence import Or, Symbol
from cnf.text.names import nfc
from kb import KnowledgeBase

MARKS = "\u0301\u0316" * 60_000
SORTED_MARKS = "\u0316" * 60_000 + "\u0301" * 60_000


@pytest.fixture
def _quickly():
    """Each input here takes a minute or so in quadratic time."""
    start = time.process_time()
    yield
    assert time.process_time() - start < 10


def load(text):
    return KnowledgeBase.load(io.BytesIO(text.encode()))


def reloaded(kb):
    saved = io.StringIO()
    kb.save(saved)
    return load(saved.getvalue())


@pytest.mark.parametrize("name", ["v(a)", "v·x", "v\u0301", "v℘", "x·or", "℘not", "x\u0302and"])
def test_a_name_that_resembles_an_operator_does_not_join_saved_lines(name):
    sentences = [Symbol("a"), Symbol(name), Symbol("b")]
    assert [entry.sentence for entry in reloaded(KnowledgeBase(sentences))] == sentences


def test_escapes_in_a_label_are_normalised():
    kb = load('"e\\u{301}": a')
    assert [entry.label for entry in kb] == [entry.label for entry in reloaded(kb)] == ["é"]


@pytest.mark.usefixtures("_quickly")
@pytest.mark.parametrize("start", ["", "(a) | " * 2])
@pytest.mark.parametrize("unit", ['\\"', "„"])
def test_many_unclosed_quotes(start, unit):
    with pytest.raises(ParseError, match="this quote is never closed") as caught:
        parse_document(start + '"' + unit * 60_000)
    assert caught.value.column == len(start) + 1


@pytest.mark.usefixtures("_quickly")
def test_many_lines_that_hold_only_v():
    (entry,) = parse_document("(a\n" + "v\n" * 40_000 + ")").entries
    assert entry.sentence == Or(Symbol("a"), *[Symbol("v")] * 20_000)


@pytest.mark.usefixtures("_quickly")
def test_many_combining_marks():
    name = "q" + SORTED_MARKS
    assert parse(f'"q{MARKS}"') == Symbol(name)
    assert parse('"q' + "\\u{301}\\u{316}" * 60_000 + '"') == Symbol(name)
    assert read_dimacs(io.StringIO(f"c 1 q{MARKS}\np cnf 1 0\n")).names == {1: name}


@pytest.mark.parametrize(
    "unit", ["\u0301\u0316", "\u0f73\u0344", "한\u1100\u1161", "α\u0345\u0301"]
)
def test_sorting_marks_first_keeps_the_normal_form(unit):
    text = "é" + unit * 150
    assert nfc(text) == unicodedata.normalize("NFC", text)
