"""Derives a tautology: an equivalence by rewriting one side into the other, and any by cases."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import pairwise

from cnf.rewriting import laws
from cnf.rewriting.junctions import joined, negated, rebuilt
from cnf.sentence import (
    FALSE,
    TRUE,
    And,
    Constant,
    Iff,
    Implies,
    Not,
    Or,
    Sentence,
    Symbol,
    literal_sentence,
    postorder,
    size_of,
)
from kb.explain.lines import Line, Scope
from kb.explain.rule_names import rule_name
from kb.explain.three_valued import evaluated
from solvers.budget import Budget

_MOST_REWRITTEN = 120  # sentences, from each side
_LARGEST_REWRITTEN = 40  # nodes
_MOST_CASES = 32

Path = list[tuple[Sentence, str]]  # each sentence with the law that led to it


def _absorption(node: Sentence) -> Sentence | None:
    if (dual := laws.DUAL.get(type(node))) is None:
        return None
    kept = [arg for arg in node.args if type(arg) is not dual or {*arg.args}.isdisjoint(node.args)]
    return laws.DUAL[dual](kept) if len(kept) < len(node.args) else None


def _distribution(node: Sentence) -> Sentence | None:
    is_small = isinstance(node, And | Or) and len(node.args) <= 3
    return laws.distribute(And if type(node) is And else Or, node) if is_small else None


_LAWS: dict[str, Callable[[Sentence], Sentence | None]] = {
    "double negation": laws.double_negation,
    "De Morgan": laws.de_morgan,
    "material implication": laws.eliminate_implies,
    "biconditional elimination": laws.eliminate_iff,
    "associativity": laws.associativity,
    "idempotence": laws.idempotence,
    "complement": laws.complement,
    "the laws of true and false": laws.constants,
    "absorption": _absorption,
    "distribution": _distribution,
}


def law_of(query: Sentence) -> str | None:
    """The law that turns one side of an equivalence into the other, in one step."""
    if type(query) is not Iff or size_of(query) > _LARGEST_REWRITTEN:
        return None
    left, right = query.args
    if _unordered(left) == _unordered(right):
        return None if left == right else "commutativity"
    for one, other in (left, right), (right, left):
        for changed, law in _rewritten(one):
            if _unordered(changed) == _unordered(other):
                return law
    return rule_name([left], right) if type(left) is type(right) is Implies else None


def _law_of_constants(node: Sentence) -> str | None:
    if not isinstance(node, And | Or):
        return None
    return "domination" if Constant(type(node) is Or) in node.args else "identity"


def by_rewriting(query: Sentence, budget: Budget) -> Line | None:
    """None also if the query is itself one of the laws, since citing that would prove nothing."""
    if type(query) is not Iff or size_of(query) > _LARGEST_REWRITTEN:
        return None
    left, right = (_reachable(side, budget) for side in query.args)
    meetings = [(path, right[key]) for key, path in left.items() if key in right]
    chain = min((_joined_paths(*each) for each in meetings), key=len, default=[])
    if sum(law != "commutativity" for _, law in chain[1:]) < 2:
        return None
    last = None
    for sentence, law in chain[1:]:
        claim = Iff(query.args[0], sentence)
        last = Line(claim, "forward" if last else "tautology", (last,) if last else (), name=law)
    return last


def _joined_paths(forwards: Path, backwards: Path) -> Path:
    middle = [] if forwards[-1][0] == backwards[-1][0] else [(backwards[-1][0], "commutativity")]
    undone = [(before, law) for (before, _), (_, law) in pairwise(backwards)]
    return [*forwards, *middle, *reversed(undone)]


def _reachable(start: Sentence, budget: Budget) -> dict[object, Path]:
    """Breadth first. Sentences that differ only by commutativity have the same key."""
    queue = [[(start, "")]]
    paths = {_unordered(start): queue[0]}
    for path in queue:
        budget.check()
        for sentence, law in _rewritten(path[-1][0]):
            is_allowed = len(paths) < _MOST_REWRITTEN and size_of(sentence) <= _LARGEST_REWRITTEN
            if is_allowed and (key := _unordered(sentence)) not in paths:
                paths[key] = [*path, (sentence, law)]
                queue.append(paths[key])
    return paths


def _rewritten(node: Sentence) -> Iterator[tuple[Sentence, str]]:
    """By one law, in one place."""
    for law, apply in _LAWS.items() if node.args else ():
        if (changed := apply(node)) is not None:
            yield changed, (apply is laws.constants and _law_of_constants(node)) or law
    for index, arg in enumerate(node.args):
        for changed, law in _rewritten(arg):
            yield rebuilt(node, [*node.args[:index], changed, *node.args[index + 1 :]]), law


def _unordered(node: Sentence) -> object:
    if isinstance(node, And | Or | Iff):
        return type(node), frozenset(Counter(map(_unordered, node.args)).items())
    if isinstance(node, Not | Implies):
        return type(node), tuple(map(_unordered, node.args))
    return node


def by_cases(query: Sentence, budget: Budget) -> Line | None:
    """Splits on symbols until the operands of the query are so simple that it is evident."""
    if type(query) is Or and any(Not(each) in query.args for each in query.args):
        return Line(query, "tautology", name="excluded middle")
    if type(query) is Iff and query.args[0] == query.args[1]:
        return Line(query, "tautology", name="reflexivity") if query.symbols else None
    return _case(query, {}, (), iter(range(_MOST_CASES)), budget) if query.symbols else None


def _case(
    query: Sentence, values: dict[str, bool], scope: Scope, allowance: Iterator[int], budget: Budget
) -> Line | None:
    budget.check()
    simplified = partial(_simplified, values=values)
    operands = list(map(simplified, query.args))
    is_same = isinstance(query, Iff | Implies) and operands[0] == operands[1]
    if values and (is_same or evaluated(rebuilt(query, operands), {}).popitem()[1]):
        return _evaluation(query, operands, scope)
    if next(allowance, None) is None:
        return None
    symbols = (node for each in operands for node in each.symbols)
    name = next((name for name, _ in Counter(symbols).most_common(1)), None)
    ends = []
    for value in (True, False) if name else ():
        assert name is not None
        supposed = Line(literal_sentence((name, value)), "supposed")
        ends.append(_case(query, values | {name: value}, (*scope, supposed), allowance, budget))
    cases = tuple(filter(None, ends))
    return Line(query, "cases", cases, scope, "proof by cases") if len(cases) == 2 else None


def _evaluation(query: Sentence, operands: list[Sentence], scope: Scope) -> Line:
    """A line for what each operand that matters comes to, and then the query."""
    pairs = list(dict(zip(query.args, operands, strict=True)).items())
    if isinstance(query, Or | Implies):
        deciding = [FALSE, TRUE] if type(query) is Implies else [TRUE] * len(operands)
        triples = zip(query.args, operands, deciding, strict=True)
        pairs = [(arg, now) for arg, now, wanted in triples if now == wanted][:1] or pairs
    supposed = {each.claim: each for each in scope}
    grounds = []
    for arg, now in pairs:
        claim = arg if now == TRUE else negated(arg) if now == FALSE else Iff(arg, now)
        used = tuple(each for each in scope if each.claim.symbols[0] in arg.symbols)
        if claim == query:
            return Line(query, "forward", used, scope, "evaluation")
        if now != arg:
            name = _evaluation_name(arg, scope)
            grounds.append(supposed.get(claim) or Line(claim, "forward", used, scope, name))
    is_chain = len(grounds) == 2 and type(query) is Iff and type(operands[0]) is not Constant
    return Line(
        query, "forward", tuple(grounds), scope, "transitivity" if is_chain else "evaluation"
    )


def _evaluation_name(sentence: Sentence, scope: Scope) -> str:
    """The laws of constants that simplify it, if they and negation are all that it takes."""
    values = {each.claim.symbols[0]: type(each.claim) is Symbol for each in scope}
    known = evaluated(sentence, values)
    names: dict[str | None, None] = {}
    for node in postorder(sentence):
        constants = [Constant(v) for arg in node.args if (v := known[id(arg)]) is not None]
        if constants and type(node) is not Not:
            is_junction = isinstance(node, And | Or)
            dominates = Constant(type(node) is Or) in constants
            names[("domination" if dominates else "identity") if is_junction else None] = None
    return "evaluation" if None in names or not names else " and ".join(filter(None, names))


def _simplified(sentence: Sentence, values: Mapping[str, bool]) -> Sentence:
    """With the values put in, and the constants that result taken out."""
    known = evaluated(sentence, values)
    done: dict[int, Sentence] = {}
    for node in postorder(sentence):
        args = [done[id(arg)] for arg in node.args]
        if (value := known[id(node)]) is not None:
            new: Sentence = Constant(value)
        elif isinstance(node, Symbol) or args == list(node.args):
            new = node
        elif isinstance(node, And | Or):
            new = joined(type(node), args)
        elif isinstance(node, Iff | Implies) and Constant in map(type, args):
            constant, other = args if type(args[0]) is Constant else args[::-1]
            new = other if constant == TRUE else negated(other)
        else:
            new = negated(args[0]) if type(node) is Not else rebuilt(node, args)
        done[id(node)] = new
    return done[id(sentence)]
