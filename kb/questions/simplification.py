"""A shorter sentence that agrees with the given one in every model of a knowledge base.

The shortest is too hard to find, so several methods propose one, until none gives a shorter one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from cnf.errors import InconsistentError, LimitError
from cnf.rewriting.junctions import literals_in, negated
from cnf.rewriting.shortening import (
    MOST_TABLED_SYMBOLS,
    folded,
    from_cubes,
    from_table,
    rows_of,
    shortened,
    shortest,
)
from cnf.sentence import FALSE, TRUE, And, Implies, Or, Sentence, literal_sentence, size_of
from cnf.support.limits import MAX_REWRITTEN_NODES
from cnf.support.progress import announce
from cnf.support.trampoline import Call, unwind
from kb.engine.snapshot import Snapshot
from kb.questions.backbone import forced_literals
from kb.questions.gates import GatedOracle
from kb.questions.implicants import Implicants
from kb.results.answer import SEE_CONFLICT
from solvers.budget import Budget
from solvers.method import Method

# Factoring seldom takes a cover down to less than a third of its literals.
_LONGEST_COVER = 3
_MOST_COVER_LITERALS = 3000
_FEWEST_IN_CONTEXT = 20


def oracle_for(
    snapshot: Snapshot, method: Method, budget: Budget, sentence: Sentence
) -> GatedOracle:
    """Raises if the sentence is too large to simplify, or the knowledge base has no model."""
    if size_of(sentence) > MAX_REWRITTEN_NODES:
        raise LimitError(f"simplify takes a sentence of at most {MAX_REWRITTEN_NODES:,} parts")
    oracle = GatedOracle(snapshot, method, budget)
    if not oracle.satisfiable():
        raise InconsistentError(SEE_CONFLICT)
    return oracle


def possible_rows(oracle: GatedOracle, names: Sequence[str]) -> int:
    """The rows of the truth table over `names` that some model of the knowledge base has."""
    rows: list[list[int]] = [[]]
    for variable in map(oracle.variable, names):
        longer = ([*row, literal] for row in rows for literal in (variable, -variable))
        rows = list(filter(oracle.satisfiable, longer))
    return sum(1 << sum((one > 0) << at for at, one in enumerate(row)) for row in rows)


def simplify(snapshot: Snapshot, method: Method, budget: Budget, sentence: Sentence) -> Sentence:
    simplifier, best = _Simplifier(oracle_for(snapshot, method, budget, sentence)), sentence
    announce("literals left", lambda: literals_in(best))
    while True:
        before, best = literals_in(best), shortest([best, *simplifier.proposals(best)])
        if not 1 < literals_in(best) < before:
            return best


class _Simplifier:
    def __init__(self, oracle: GatedOracle) -> None:
        self._oracle, self._check = oracle, oracle.budget.checker
        self._context: Sequence[int] = ()

    def proposals(self, sentence: Sentence) -> Iterator[Sentence]:
        pruned = self._pruned(sentence)
        yield pruned
        if literals_in(pruned) > 1:
            proposals = [sentence, pruned, *self._by_backbone(pruned)]
            # The sentence's own symbols, since pruning may have dropped one that is useful.
            if len(sentence.symbols) <= MOST_TABLED_SYMBOLS:
                proposals += self._by_table(sentence)
            else:
                proposals += self._by_implicants(pruned)
            yield from (shortened(each, self._check) for each in dict.fromkeys(proposals))

    def _pruned(self, sentence: Sentence) -> Sentence:
        pruned = unwind(self._prune(sentence, (), []))
        self._set_context(())
        return pruned

    def _prune(self, node: Sentence, context: Sequence[int], given: list[int]) -> Call[Sentence]:
        """A part matters only where the parts beside it leave the whole open. If it has one value
        there, it becomes that constant (Dillig, Dillig and Aiken, 2010)."""
        if len(given) > _FEWEST_IN_CONTEXT and node.args:
            context, given = [*context, *given], []
        oracle, literal = self._oracle, self._oracle.literal_for(node)
        self._set_context(context)
        if not oracle.satisfiable([*given, literal]):
            return FALSE
        if not oracle.satisfiable([*given, -literal]):
            return TRUE
        args = list(node.args)
        signs = {And: [1] * len(args), Or: [-1] * len(args), Implies: [1, -1]}.get(type(node), [])
        beside = [sign * oracle.literal_for(arg) for sign, arg in zip(signs, args, strict=False)]
        for index in reversed(range(len(args))):
            others = beside[:index] + beside[index + 1 :]
            args[index] = yield self._prune(args[index], context, given + others)
            if beside:
                beside[index] = signs[index] * oracle.literal_for(args[index])
        return folded(node, args) if args else node

    def _set_context(self, literals: Sequence[int]) -> None:
        if literals is not self._context:
            self._oracle.solver.set_context(literals)
            self._context = literals

    def _by_backbone(self, sentence: Sentence) -> Iterator[Sentence]:
        """The literals that it forces, and what is left of it then. Likewise for its negation."""
        oracle, names = self._oracle, self._names(sentence)
        for kind, sign in ((And, 1), (Or, -1)):
            given = [sign * oracle.literal_for(sentence)]
            if oracle.satisfiable(given):
                forced = forced_literals(oracle, np.array(list(names), np.int32), given)
                literals = [literal_sentence((names[abs(one)], sign * one > 0)) for one in forced]
                if literals:
                    yield self._pruned(kind(*literals, sentence))

    def _by_table(self, sentence: Sentence) -> Iterator[Sentence]:
        """Rows that the knowledge base rules out are don't-cares."""
        names = sentence.symbols
        possible, true = possible_rows(self._oracle, names), rows_of(sentence, names)
        return from_table(possible & true, possible & ~true, names, self._check)

    def _by_implicants(self, sentence: Sentence) -> Iterator[Sentence]:
        names = sentence.symbols
        most = min(_LONGEST_COVER * literals_in(sentence), _MOST_COVER_LITERALS)
        for holds in (True, False):
            implicants = Implicants(self._oracle, sentence if holds else negated(sentence), names)
            if (found := implicants.completion([], most)) is not None:
                yield self._pruned(from_cubes(found.values(), names, holds, self._check))

    def _names(self, sentence: Sentence) -> dict[int, str]:
        return {self._oracle.variable(name): name for name in sentence.symbols}
