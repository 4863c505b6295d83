"""The rules of TFL in *forall x: Calgary*, as schemas, and the matching of sentences to them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from cnf.sentence import FALSE, And, Iff, Implies, Or, Sentence, Symbol

# The sentence of a line, or the assumption and the last sentence of a subproof.
Cited = Sentence | tuple[Sentence, Sentence]
Binding = dict[Sentence, Sentence]


class Form(NamedTuple):
    """One form of a rule. Each symbol in it stands for any sentence."""

    cited: tuple[Cited, ...]
    result: Sentence


def _form(*cited: Cited, gives: Sentence) -> Form:
    return Form(cited, gives)


A, B, C = map(Symbol, "ABC")
RULES: dict[str, list[Form]] = {
    "R": [_form(A, gives=A)],
    "&I": [_form(A, B, gives=And(A, B))],
    "&E": [_form(And(A, B), gives=A), _form(And(A, B), gives=B)],
    "vI": [_form(A, gives=Or(A, B)), _form(A, gives=Or(B, A))],
    "vE": [_form(Or(A, B), (A, C), (B, C), gives=C)],
    "->I": [_form((A, B), gives=Implies(A, B))],
    "->E": [_form(Implies(A, B), A, gives=B)],
    "<->I": [_form((A, B), (B, A), gives=Iff(A, B))],
    "<->E": [_form(Iff(A, B), A, gives=B), _form(Iff(A, B), B, gives=A)],
    "~I": [_form((A, FALSE), gives=~A)],
    "~E": [_form(~A, A, gives=FALSE)],
    "IP": [_form((~A, FALSE), gives=A)],
    "X": [_form(FALSE, gives=A)],
    "DS": [_form(Or(A, B), ~A, gives=B), _form(Or(A, B), ~B, gives=A)],
    "MT": [_form(Implies(A, B), ~B, gives=~A)],
    "DNE": [_form(~~A, gives=A)],
    "DeM": [
        _form(~Or(A, B), gives=And(~A, ~B)),
        _form(And(~A, ~B), gives=~Or(A, B)),
        _form(~And(A, B), gives=Or(~A, ~B)),
        _form(Or(~A, ~B), gives=~And(A, B)),
    ],
    "LEM": [_form((A, B), (~A, B), gives=B)],
}
DERIVED = frozenset({"DS", "MT", "DNE", "DeM", "LEM"})


def match(schema: Cited, given: Cited, binding: Binding) -> bool:
    """Extend the binding so that the schema is `given`. The recursion follows only the schema."""
    if isinstance(schema, tuple) or isinstance(given, tuple):
        if not (isinstance(schema, tuple) and isinstance(given, tuple)):
            return False
        return match(schema[0], given[0], binding) and match(schema[1], given[1], binding)
    if isinstance(schema, Symbol):
        return binding.setdefault(schema, given) == given
    if type(schema) is not type(given) or not schema.args:
        return schema == given
    return all(match(*pair, binding) for pair in zip(schema.args, given.args, strict=True))


def bindings(rule: str, cited: Sequence[Cited]) -> Iterator[tuple[Form, Binding]]:
    """Each way in which the cited items, in any order, fit a form of the rule."""
    for form in RULES[rule]:
        for order in permutations(cited) if len(cited) == len(form.cited) else ():
            binding: Binding = {}
            if all(match(*pair, binding) for pair in zip(form.cited, order, strict=True)):
                yield form, binding


def justifies(rule: str, cited: Sequence[Cited], sentence: Sentence) -> bool:
    """Whether the rule gives the sentence. All sentences are in binary form."""
    return any(match(form.result, sentence, binding) for form, binding in bindings(rule, cited))
