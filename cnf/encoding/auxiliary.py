"""What the auxiliary variables of Tseitin's encoding stand for, in terms of the sentences."""

from __future__ import annotations

from itertools import chain, repeat
from typing import NamedTuple

from cnf.encoding.flat import as_array
from cnf.encoding.kernel import Circuit, encode_into, literal_of
from cnf.entry import Entry
from cnf.errors import shorten
from cnf.formula import Formula
from cnf.rewriting.junctions import signed
from cnf.sentence import Cardinality, Sentence, postorder, size_of
from cnf.text.names import spell_name
from cnf.text.printer import format_sentence

_LONGEST = 70
_LARGEST_NAMED = 5000  # nodes


class Meanings(NamedTuple):
    auxiliaries: dict[int, tuple[str, str]]  # the wording of each one's negation, and of itself
    owners: list[Entry]  # of the first clauses; the rest define auxiliary variables


def meanings_in(formula: Formula) -> Meanings:
    circuit = Circuit()
    circuit.declare(name for _, name in sorted(formula.names.items()))
    own, owners = [], dict[int, Sentence]()
    for entry in formula._origin:
        own.append(encode_into(circuit, entry.sentence))
        owners.update(dict.fromkeys(circuit.new_auxiliaries, entry.sentence))
        circuit.new_auxiliaries.clear()
    auxiliaries = [each for each in range(1, formula.num_vars + 1) if each not in formula.names]
    # A file that another version wrote may number its auxiliary variables differently.
    if as_array([*own, *circuit.definitions.values()]).tobytes() != formula.literals.tobytes():
        return Meanings(
            {each: (f"~(auxiliary {each})", f"(auxiliary {each})") for each in auxiliaries}, []
        )
    words: dict[int, tuple[str, str]] = {}
    for sentence in dict.fromkeys(owners.values()):
        for node in postorder(sentence):
            if node.args and signed(node)[0] is node and size_of(node) <= _LARGEST_NAMED:
                literal = literal_of(circuit, node)
                if abs(literal) in owners:
                    text = shorten(format_sentence(node), _LONGEST)
                    is_whole = isinstance(node, Cardinality) and text.endswith(")")
                    text = text if is_whole else f"({text})"
                    both = (f"~{text}", text) if literal > 0 else (text, f"~{text}")
                    words.setdefault(abs(literal), both)
    plain = {
        each: (f"~{spell_name(name)}", spell_name(name)) for each, name in formula.names.items()
    }
    for auxiliary in [each for each in auxiliaries if each not in words]:
        spelled = _spelled(circuit.definitions[auxiliary], auxiliary, plain)
        text = f"(part {auxiliary} of {_whole(owners[auxiliary])})"
        words[auxiliary] = spelled or (f"~{text}", text)
        plain.update({auxiliary: spelled} if spelled else {})
    counts = [memoryview(clauses).cast("i").tolist().count(0) for clauses in own]
    return Meanings(words, list(chain.from_iterable(map(repeat, formula._origin, counts))))


def _spelled(
    definition: bytes, auxiliary: int, plain: dict[int, tuple[str, str]]
) -> tuple[str, str] | None:
    """The wording of a variable that stands for a short conjunction, from its definition."""
    flat = memoryview(definition).cast("i").tolist()
    operands = flat[flat.index(auxiliary) + 1 : -1]
    if flat[2] or not all(abs(one) in plain for one in operands):
        return None
    either = " | ".join(plain[abs(one)][one > 0] for one in operands)
    both = " & ".join(plain[abs(one)][one < 0] for one in operands)
    return (f"({either})", f"({both})") if len(either) < _LONGEST // 2 else None


def _whole(sentence: Sentence) -> str:
    """The owner of an auxiliary variable that stands for no subsentence: usually a count."""
    if size_of(sentence) > _LARGEST_NAMED:
        return "a long sentence"
    counts = [node for node in postorder(sentence) if isinstance(node, Cardinality)]
    return shorten(format_sentence(counts[0] if len(counts) == 1 else sentence), _LONGEST // 2)
