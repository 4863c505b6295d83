"""The inferences that need no search, for each subformula of an argument.

Each is a short proof from one or two premises. Together they have the linear rules of the calculus
KE (D'Agostino and Mondadori, 1994): once a compound sentence and one of its operands are each
proved or refuted, so is whatever follows about the other operand. The search is complete because
of that. With `basic`, each derived rule is replaced by its derivation.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from cnf.sentence import And, Iff, Implies, Not, Or
from kb.proofs.search.formulas import FALSUM, Formula, Formulas
from kb.proofs.search.steps import Step, given, infer, subproof


class Rule(NamedTuple):
    premises: tuple[Formula, ...]
    proof: Step
    composes: bool  # it concludes about a sentence from its operands, so it tells nothing new


class Rules:
    """`by_premise` lists the rules that have a formula among their premises."""

    def __init__(self, formulas: Formulas, basic: bool) -> None:
        self.by_premise: defaultdict[Formula, list[Rule]] = defaultdict(list)
        self._formulas, self._basic, self._not = formulas, basic, formulas.negation
        self._covered = {FALSUM}
        subformulas = range(len(formulas))
        for formula in subformulas:
            self._cover(formula)
        for formula in () if basic else subformulas:
            self._de_morgan(formula)

    def _cover(self, formula: Formula) -> None:
        if formula in self._covered:
            return
        self._covered.add(formula)
        self._add(self._against(given(formula)))
        kind, operands = self._formulas.kinds[formula], self._formulas.operands[formula]
        if kind is Not:
            self._negation(formula, *operands)
        elif kind is And:
            self._conjunction(formula, *operands)
        elif kind is Or:
            self._disjunction(formula, *operands)
        elif kind is Implies:
            self._conditional(formula, *operands)
        elif kind is Iff:
            self._biconditional(formula, *operands)

    def _negation(self, whole: Formula, operand: Formula) -> None:
        if self._basic:
            self._add(self._indirect(operand, self._against(given(whole))))
        else:
            self._add(infer(operand, "DNE", given(self._not(whole))))
        self._add(self._refute(whole, self._against(given(operand))), composes=True)

    def _conjunction(self, whole: Formula, left: Formula, right: Formula) -> None:
        both = infer(whole, "&I", given(left), given(right))
        self._add(both, composes=True)
        for side in (left, right):
            taken = infer(side, "&E", given(whole))
            self._add(taken)
            self._add(self._refute(whole, self._against(taken)), composes=True)
            self._add(self._refute(side, self._against(both)))

    def _disjunction(self, whole: Formula, left: Formula, right: Formula) -> None:
        def by_cases(first: Step, second: Step) -> Step:
            cases = subproof(left, first), subproof(right, second)
            return infer(first.formula, "vE", given(whole), *cases)

        not_left, not_right = self._against(given(left)), self._against(given(right))
        for side in (left, right):
            weakened = infer(whole, "vI", given(side))
            self._add(weakened, composes=True)
            self._add(self._refute(side, self._against(weakened)))
        self._add(self._refute(whole, by_cases(not_left, not_right)), composes=True)
        if self._basic:
            self._add(by_cases(infer(right, "X", not_left), given(right)))
            self._add(by_cases(given(left), infer(left, "X", not_right)))
        else:
            self._add(infer(right, "DS", given(whole), given(self._not(left))))
            self._add(infer(left, "DS", given(whole), given(self._not(right))))

    def _conditional(self, whole: Formula, left: Formula, right: Formula) -> None:
        detached = infer(right, "->E", given(whole), given(left))
        vacuous = infer(whole, "->I", self._vacuously(left, right))
        trivial = infer(whole, "->I", subproof(left, given(right)))
        self._add(detached)
        if self._basic:
            self._add(self._refute(left, self._against(detached)))
        else:
            self._add(infer(self._not(left), "MT", given(whole), given(self._not(right))))
        self._add(self._indirect(left, self._against(vacuous)))
        self._add(self._refute(right, self._against(trivial)))
        for proof in (vacuous, trivial, self._refute(whole, self._against(detached))):
            self._add(proof, composes=True)

    def _biconditional(self, whole: Formula, left: Formula, right: Formula) -> None:
        both = infer(whole, "<->I", subproof(left, given(right)), subproof(right, given(left)))
        neither = infer(whole, "<->I", self._vacuously(left, right), self._vacuously(right, left))
        self._add(both, composes=True)
        self._add(neither, composes=True)
        for side, other in ((left, right), (right, left)):
            detached = infer(other, "<->E", given(whole), given(side))
            self._add(detached)
            self._add(self._refute(side, self._against(detached)))
            self._add(self._refute(whole, self._against(detached)), composes=True)
            self._add(self._refute(side, self._against(both)))
            self._add(self._indirect(side, self._against(neither)))

    def _de_morgan(self, whole: Formula) -> None:
        formulas = self._formulas
        kind, operands = formulas.kinds[whole], formulas.operands[whole]
        if kind not in (And, Or):
            return
        dual = Or if kind is And else And
        pairs = [(whole, formulas.join(dual, *map(self._not, operands)))]
        if all(formulas.kinds[each] is Not for each in operands):
            inner = [formulas.operands[each][0] for each in operands]
            pairs.append((formulas.join(dual, *inner), whole))
        for plain, of_negations in pairs:
            for formula in (plain, of_negations, *formulas.operands[of_negations]):
                self._cover(formula)
            self._add(infer(of_negations, "DeM", given(self._not(plain))))
            self._add(infer(self._not(plain), "DeM", given(of_negations)), composes=True)

    def _against(self, step: Step) -> Step:
        """A contradiction, from the step and its negation."""
        return infer(FALSUM, "~E", given(self._not(step.formula)), step)

    def _refute(self, formula: Formula, contradiction: Step) -> Step:
        return infer(self._not(formula), "~I", subproof(formula, contradiction))

    def _indirect(self, formula: Formula, contradiction: Step) -> Step:
        return infer(formula, "IP", subproof(self._not(formula), contradiction))

    def _vacuously(self, assumption: Formula, goal: Formula) -> Step:
        return subproof(assumption, infer(goal, "X", self._against(given(assumption))))

    def _add(self, proof: Step, composes: bool = False) -> None:
        premises, needs = [], proof.needs
        while needs:
            premises.append(needs.bit_length() - 1)
            needs ^= 1 << premises[-1]
        for premise in premises:
            self.by_premise[premise].append(Rule(tuple(premises), proof, composes))
