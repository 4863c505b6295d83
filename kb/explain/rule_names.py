"""The usual name of an inference, found by matching the form of its sentences.

A name is given only if the grounds are exactly what the rule needs. Where `A` stands for `~~A`,
the name says so.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import permutations

from cnf.rewriting.junctions import negated
from cnf.rewriting.laws import DUAL
from cnf.sentence import And, Iff, Implies, Not, Or, Sentence, Xor

_MOST_OPERANDS = 32  # matching takes time for each, and one premise may be cited as often

Negation = Callable[[Sentence], Sentence]


def rule_name(grounds: Sequence[Sentence], claim: Sentence) -> str | None:
    for each in grounds:
        if len(each.args) > _MOST_OPERANDS:
            return None
    if name := next(_without_negation(grounds, claim), None):
        return name
    if name := next(_with_negation(grounds, claim, Not), None):
        return name
    name = next(_with_negation(grounds, claim, negated), None)
    return name and f"{name} and double negation"


def de_morgan(sentence: Sentence, negate: Negation = negated) -> Sentence | None:
    if type(sentence) is Not and type(inner := sentence.args[0]) in DUAL:
        return DUAL[type(inner)](map(negate, inner.args))
    return None


def _without_negation(grounds: Sequence[Sentence], claim: Sentence) -> Iterator[str]:
    if len(grounds) == 1:
        yield from _from_one(grounds[0], claim)
    elif len(grounds) == 2:
        for major, minor in permutations(grounds):
            yield from _from_two(major, minor, claim)
    if type(claim) is And and set(claim.args) == set(grounds):
        yield "conjunction"
    if type(claim) is Or and len(grounds) > 2:
        arrows = [each.args for each in grounds if type(each) is Implies]
        others = [each for each in grounds if type(each) is not Implies]
        if len(others) == 1 and type(others[0]) is Or:
            sides = {each[0] for each in arrows}, {each[1] for each in arrows}
            if sides == (set(others[0].args), set(claim.args)):
                yield "constructive dilemma"


def _from_one(ground: Sentence, claim: Sentence) -> Iterator[str]:
    kind = type(ground)
    if kind is And and claim in ground.args:
        yield "simplification"
    if type(claim) is Or and ground in claim.args:
        yield "addition"
    if kind is Iff and type(claim) is Implies and claim.args in (ground.args, ground.args[::-1]):
        yield "biconditional elimination"
    if ground == Not(Not(claim)) or claim == Not(Not(ground)):
        yield "double negation"
    if type(claim) is Iff and type(claim.args[1]) is Not:
        sides = claim.args[0], claim.args[1].args[0]
        if ground == Not(Iff(*sides)):
            yield "negated biconditional"
        if ground == Xor(*sides):
            yield "exclusive or"
    is_symmetric = kind is type(claim) and kind in (And, Or, Iff)
    if is_symmetric and ground != claim and ground.args == claim.args[::-1]:
        yield "commutativity"


def _from_two(major: Sentence, minor: Sentence, claim: Sentence) -> Iterator[str]:
    if type(major) is Implies:
        if major.args == (minor, claim):
            yield "modus ponens"
        if type(minor) is Implies and major.args[1] == minor.args[0]:
            if claim == Implies(major.args[0], minor.args[1]):
                yield "hypothetical syllogism"
            if claim == Iff(*major.args) and major.args[0] == minor.args[1]:
                yield "biconditional introduction"
    if type(major) is type(minor) is type(claim) is Or:
        positive, negative = set(major.args), set(minor.args)
        pivots = [each for each in major.args if Not(each) in negative]
        if pivots and (positive - {pivots[0]}) | (negative - {Not(pivots[0])}) == set(claim.args):
            yield "resolution"
    if type(major) is Iff and (minor, claim) in (major.args, major.args[::-1]):
        yield "biconditional elimination"


def _with_negation(grounds: Sequence[Sentence], claim: Sentence, negate: Negation) -> Iterator[str]:
    if len(grounds) == 1:
        for one, other in permutations([grounds[0], claim]):
            if de_morgan(one, negate) == other:
                yield "De Morgan"
            if type(one) is Implies:
                condition, result = one.args
                if other == Implies(negate(result), negate(condition)):
                    yield "contraposition"
                if other == Or(negate(condition), result):
                    yield "material implication"
            is_denied = type(one) is Not and type(arrow := one.args[0]) is Implies
            if is_denied and other == And(arrow.args[0], negate(arrow.args[1])):
                yield "negated implication"
        return
    for major in grounds:
        if type(major) is Implies and len(grounds) == 2:
            condition, result = major.args
            if claim == negate(condition) and negate(result) in grounds:
                yield "modus tollens"
        elif type(major) is Or:
            minors = set(grounds) - {major}
            left = [each for each in major.args if negate(each) not in minors]
            if left and len(left) + len(minors) == len(major.args) and Or(left) == claim:
                yield "disjunctive syllogism"
