"""Sentences in the book's connectives alone: the rules say nothing of `xor`, counts or `true`."""

from __future__ import annotations

from cnf.errors import LimitError
from cnf.rewriting.laws import eliminate_count, eliminate_xor
from cnf.sentence import FALSE, TRUE, Cardinality, Not, Sentence, Xor, postorder, size_of
from cnf.support.node import make
from kb.proofs.binary import binary

MOST_NODES = 100_000


def needs_writing_out(sentence: Sentence) -> bool:
    return any(isinstance(node, Xor | Cardinality) or node == TRUE for node in postorder(sentence))


def written_out(sentence: Sentence) -> Sentence:
    """An equivalent sentence in binary form, with `~⊥` for `true`. Raises LimitError."""
    if needs_writing_out(sentence):
        # A count may leave `true` behind, so constants come second.
        sentence = _replaced(_replaced(sentence, counts=True), counts=False)
    return binary(sentence)


def forms(sentence: Sentence) -> list[Sentence]:
    """The ways in which a proof may state a premise or the conclusion."""
    try:
        return [binary(sentence), written_out(sentence)]
    except LimitError:
        return [binary(sentence)]


def _replaced(sentence: Sentence, counts: bool) -> Sentence:
    done: dict[int, Sentence] = {}
    for node in postorder(sentence):
        args = tuple(done[id(arg)] for arg in node.args)
        result = make(type(node), node._detail, args) if args else node
        for law in (eliminate_xor, eliminate_count) if counts else (_eliminate_true,):
            if (changed := law(result)) is not None:
                result = changed
        if size_of(result) > MOST_NODES:
            raise LimitError(f"written out, a sentence has more than {MOST_NODES:,} parts")
        done[id(node)] = result
    return done[id(sentence)]


def _eliminate_true(node: Sentence) -> Sentence | None:
    return Not(FALSE) if node == TRUE else None
