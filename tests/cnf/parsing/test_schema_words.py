import pytest

from cnf.errors import ParseError
from kb import KnowledgeBase


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("For i in 1..2: P[i]", "For"),
        ("rule: FOR i IN 1..2: P[i]", "FOR"),
        ("LET N = 2", "LET"),
        ("FORALL i IN 1..2: P[i]", "IN"),
        ("∃ i, j In 1..2: P[i,j]", "In"),
        ("for i in 1..2 IF i>1: P[i]", "IF"),
        ("all(P[i] FOR i in 1..2)", "FOR"),
        ("any(P[i] for i in 1..2 If i > 1)", "If"),
    ],
)
def test_a_word_in_capitals_is_pointed_at(text, word):
    with pytest.raises(ParseError, match=f"write {word.lower()} in lower case") as caught:
        KnowledgeBase(text)
    assert text[caught.value.column - 1 :].startswith(word)


@pytest.mark.parametrize("binder", ["for", "forall", "exists"])
def test_a_condition_after_the_sentence_is_sent_before_the_colon(binder):
    with pytest.raises(ParseError, match="if goes before the colon"):
        KnowledgeBase(f"{binder} x in 1..2: P[x] if x > 1")


def test_the_words_in_capitals_are_still_names():
    assert KnowledgeBase("For & LET => IN | IF").symbols == ("For", "LET", "IN", "IF")
