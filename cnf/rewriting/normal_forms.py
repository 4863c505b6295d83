"""Negation, conjunctive and disjunctive normal form, over the sentence's own symbols."""

from __future__ import annotations

from cnf.errors import ArgumentError, LimitError, excerpt
from cnf.rewriting import laws
from cnf.rewriting.distribution import Clauses, Distribution, unabsorbed
from cnf.rewriting.junctions import conjuncts, disjuncts, is_conjunction, joined, signed
from cnf.rewriting.size_limits import ExpansionError, check_nodes
from cnf.sentence import And, Constant, Not, Or, Sentence, Symbol, size_of
from cnf.support.trampoline import Call, unwind

FORMS = ("nnf", "cnf", "dnf")


def checked_form(form: str) -> str:
    if not isinstance(form, str) or form.lower() not in FORMS:
        raise ArgumentError(f"the form is nnf, cnf or dnf, not {excerpt(form)}")
    return form.lower()


def in_form(sentence: Sentence, form: str) -> Sentence:
    try:
        if form == "nnf":
            return unwind(_Negations().pushed_in(*signed(sentence)))
        if form == "cnf":
            return And(map(Or, clauses_of(sentence)))
        return Or(map(And, _literals(Not(sentence), -1)))
    except LimitError as error:
        parts = "terms" if form == "dnf" else "clauses"
        reason = error.reason(parts) if isinstance(error, ExpansionError) else str(error)
        advice = "; DIMACS output avoids that with auxiliary variables" if form == "cnf" else ""
        raise LimitError(
            f"the {form.upper()} is too large to write out: {reason}{advice}"
        ) from None


def clauses_of(sentence: Sentence) -> list[list[Sentence]]:
    return _literals(sentence, 1)


def _literals(sentence: Sentence, sign: int) -> list[list[Sentence]]:
    variables = {name: number for number, name in enumerate(sentence.symbols, 1)}
    clauses: Clauses = unabsorbed(Distribution(variables).run(sentence))
    literals: dict[int, Sentence] = {}
    for name, number in variables.items():
        literals[sign * number], literals[-sign * number] = Symbol(name), Not(Symbol(name))
    return [[literals[literal] for literal in clause] for clause in clauses]


class _Negations:
    """Pushes negations inwards. Equal parts are shared, so an oversized result is found early."""

    def __init__(self) -> None:
        self._done: dict[tuple[Sentence, bool], Sentence] = {}

    def pushed_in(self, node: Sentence, positive: bool) -> Call[Sentence]:
        if type(node) is Symbol:
            return node if positive else Not(node)
        if isinstance(node, Constant):
            return Constant(node.value == positive)
        if (node, positive) not in self._done:
            plain = node
            for law in (laws.eliminate_count, laws.eliminate_xor, laws.eliminate_iff):
                if (rewritten := law(node)) is not None:
                    plain = rewritten
            top, sign = signed(plain, positive)
            is_all = is_conjunction(top, sign)
            operands = []
            for part in (conjuncts if is_all else disjuncts)(top, sign):
                operands.append((yield self.pushed_in(*part)))
            check_nodes(sum(map(size_of, operands)))
            self._done[node, positive] = joined(And if is_all else Or, operands)
        return self._done[node, positive]
