"""Turns the inferences that a conclusion rests on into numbered steps.

Each stands under the innermost supposition that it rests on, and the steps under a supposition
come just before the one that closes it. So the steps can be shown nested, in their own order.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from cnf.entry import Entry
from cnf.errors import UndecidedError
from cnf.rewriting.junctions import conjuncts, negated
from cnf.sentence import FALSE, And, Implies, Not, Or, Sentence, literal_sentence
from cnf.support.progress import announce
from kb.explain.counting_argument import derive_by_adding
from kb.explain.derivation import Goal, Inference, derive, in_order, supposition, suppositions_of
from kb.explain.inequalities import sums_in
from kb.explain.rule_names import rule_name
from kb.explain.step_expansion import expand_steps
from kb.results.explanation import Step, StepContext
from solvers.budget import Budget

Scope = tuple[tuple[Sentence, ...], ...]

_MOST_CONDITIONS = 30
_SHORT = 8  # inferences; so short an argument by cases is not replaced by a sum
_MOST_OPERANDS_SPLIT = 60  # with more in all the sums, adding is tried before any split
_MOST_WEIGHTS_UNSAID = 3  # a reader can add up so many weights unaided
_LEAST_MEAN_WIDTH = 1.5  # inferences for each height, for chains to count as parallel

# A literal is claimed again by the steps soon after, and the same object compares at once.
_shared_literal = lru_cache(256)(literal_sentence)


def argument(premises: Sequence[Entry], query: Sentence, budget: Budget) -> list[Step]:
    """By adding inequalities where that is shorter, or spares the reader a long sum of weights."""
    sums = [
        node for each in budget.paced([*premises, Entry(query)]) for node in sums_in(each.sentence)
    ]
    is_budget = any(each.is_weighted and len(each.args) > _MOST_WEIGHTS_UNSAID for each in sums)
    may_split = not is_budget and sum(len(each.args) for each in sums) <= _MOST_OPERANDS_SPLIT
    plain: Inference | None = None
    failure: UndecidedError | None = None
    try:
        plain = None if is_budget else _derived(premises, query, may_split, budget)
    except UndecidedError as error:
        budget.check()
        failure = error
    inferences = list(in_order(plain, budget)) if plain else []
    has_cases = any(each.closes for each in inferences)
    if plain is None or (has_cases and len(inferences) > _SHORT):
        added = derive_by_adding([entry.sentence for entry in premises], query, budget)
        if added and (plain is None or len(list(in_order(added, budget))) < len(inferences)):
            expand_steps(added, premises, budget)
            plain = added
    if plain is None and failure and may_split:
        raise failure
    return _numbered(plain or _derived(premises, query, True, budget), premises, query, budget)


def counting_argument(premises: Sequence[Entry], query: Sentence, budget: Budget) -> list[Step]:
    """The steps of `argument` if one of them adds inequalities, and otherwise none."""
    if derive_by_adding([entry.sentence for entry in premises], query, budget) is None:
        return []
    steps = argument(premises, query, budget)
    return steps if any(step.addends for step in steps) else []


def _numbered(
    last: Inference, premises: Sequence[Entry], query: Sentence, budget: Budget
) -> list[Step]:
    """A step that would repeat a premise is left out, and the premise is cited instead."""
    if len(last.earlier) == 1 and last.rule in ("forward", "contradiction"):
        (before,) = last.earlier
        last = before if before.rule != "supposed" and _sentence(before, query) == query else last
    indices = {id(entry): index for index, entry in enumerate(premises)}
    stated = {entry.sentence: entry for entry in budget.paced(premises)}
    cited: dict[Inference, Entry | Step] = {}
    steps: list[Step] = []
    announce("writing the steps", steps.__len__)
    for inference, scope in budget.paced(_nested(last, query, budget)):
        sentence = _sentence(inference, query)
        is_plain = inference.rule == "forward" and not inference.supposed
        if is_plain and sentence in stated and inference is not last:
            cited[inference] = stated[sentence]
            continue
        grounds = [cited[each] for each in inference.earlier if each.rule != "supposed"]
        premise = None if inference.premise is None else premises[inference.premise]
        grounds += [premise] if premise else []
        addends = tuple(
            addend._replace(premises=tuple(premises[index] for index in sources))
            for addend, sources in inference.addends
        )
        grounds += [entry for addend in addends for entry in addend.premises]
        used = sorted({indices[id(each)] for each in grounds if isinstance(each, Entry)})
        earlier = sorted({each.number for each in grounds if isinstance(each, Step)})
        given = tuple(_claim(each, query) for each in inference.earlier if each.rule == "supposed")
        part = None if premise is None else _part(inference, query)
        claim = _claim(inference, query) if inference.supposed else sentence
        said = [
            e._setting.claim if isinstance(e, Step) and e._setting else e.sentence for e in grounds
        ]
        step = cited[inference] = Step(
            len(steps) + 1,
            sentence,
            inference.rule,
            tuple(premises[index] for index in used),
            tuple(steps[number - 1] for number in earlier),
            _setting=StepContext(claim, scope, given if scope else (), part, premise),
            addends=addends,
            name=_name(inference, [*said, *given], claim, bool(scope)),
        )
        steps.append(step)
    return steps


def _name(
    inference: Inference, grounds: list[Sentence], claim: Sentence, is_nested: bool
) -> str | None:
    if inference.rule == "cases":
        return "proof by cases"
    if inference.rule in ("lemma", "contradiction"):
        return "proof by contradiction" if inference.earlier[0].supposed else "explosion"
    if inference.rule != "forward" or (inference.supposed and not is_nested):
        return None
    return rule_name(grounds, claim)


def _derived(
    premises: Sequence[Entry], query: Sentence, may_split: bool, budget: Budget
) -> Inference:
    """The compound conditions of a query are supposed, and then used as premises are."""
    *before, goal = _negated_conjuncts(query)
    conditions = [each for each in before if each.args and type(each) is not Not]
    if 0 < len(conditions) <= _MOST_CONDITIONS:
        rest = Or(negated(each) for each in [*before, goal] if each not in conditions)
        try:
            last = _expanded([*premises, *map(Entry, conditions)], rest, may_split, budget)
        except UndecidedError:
            budget.check()
        else:
            _suppose(last, dict(enumerate(conditions, len(premises))), budget)
            return last
    return _expanded(premises, query, may_split, budget)


def _expanded(
    premises: Sequence[Entry], query: Sentence, may_split: bool, budget: Budget
) -> Inference:
    last = derive(premises, query, budget, may_split)
    expand_steps(last, premises, budget)
    return last


def _negated_conjuncts(query: Sentence) -> list[Sentence]:
    return [part if sign else Not(part) for part, sign in conjuncts(query, False)]


def _suppose(last: Inference, conditions: dict[int, Sentence], budget: Budget) -> None:
    suppositions = {index: supposition(each, 0) for index, each in conditions.items()}
    for each in list(in_order(last, budget)):
        if each.premise in suppositions:
            each.earlier, each.premise = (suppositions[each.premise], *each.earlier), None
        if each.rule != "supposed":
            each.supposed = suppositions_of(each.earlier, each.closes)


def _nested(last: Inference, query: Sentence, budget: Budget) -> Iterator[tuple[Inference, Scope]]:
    from_query: list[Inference] = []  # these make one supposition, around all the others
    under: dict[Inference | bool, list[Inference]] = {False: [], True: []}
    for inference in in_order(last, budget):
        if inference.rule != "supposed":
            around = inference.supposed
            innermost = max(around, key=lambda each: each.depth) if around else None
            key = innermost if innermost and innermost.depth else bool(innermost)
            under.setdefault(key, []).append(inference)
        elif not inference.depth:
            from_query.append(inference)

    def listed(key: Inference | bool, scope: Scope) -> Iterator[tuple[Inference, Scope]]:
        for inference in _grouped(under.get(key, [])):
            for case in inference.closes:
                yield from listed(case, (*scope, (_claim(case, query),)))
            is_outside = inference is last and last.conclusion is Goal.QUERY
            yield inference, () if is_outside else scope

    yield from listed(False, ())
    order = {part: index for index, part in enumerate(_negated_conjuncts(query))}
    supposed = sorted((_claim(each, query) for each in from_query), key=order.__getitem__)
    yield from listed(True, (tuple(supposed),))


def _grouped(inferences: list[Inference]) -> Iterator[Inference]:
    """Groups inferences that have the same grounds, and interleaves parallel chains by height."""
    groups: dict[object, list[Inference]] = {}
    for each in inferences:
        is_literal = each.rule == "forward" and isinstance(each.conclusion, tuple)
        groups.setdefault(each.earlier if is_literal else each, []).append(each)
    for is_plain, group in groupby(groups.values(), lambda siblings: siblings[0].rule == "forward"):
        ordered: list[Inference] = []
        for siblings in group:
            if len(siblings) > 1:
                siblings.sort(key=lambda one: (one.premise or 0, str(one.conclusion)))
            ordered += siblings
        heights: dict[Inference, int] = {}
        for each in ordered:
            heights[each] = 1 + max([0] + [heights.get(one, 0) for one in each.earlier])
        is_wide = is_plain and len(ordered) >= _LEAST_MEAN_WIDTH * max(heights.values())
        yield from sorted(ordered, key=heights.__getitem__) if is_wide else ordered


def _claim(inference: Inference, query: Sentence) -> Sentence:
    said = inference.conclusion
    if isinstance(said, Goal):
        return query if said is Goal.QUERY else FALSE
    return said if isinstance(said, Sentence) else _shared_literal(said)


def _sentence(inference: Inference, query: Sentence) -> Sentence:
    # Where a supposition of depth 0 fails the query holds anyway, so the query needs none of them.
    is_query = inference.conclusion is Goal.QUERY
    supposed = [_claim(each, query) for each in inference.supposed if each.depth or not is_query]
    claim = _claim(inference, query)
    return Implies(And(supposed), claim) if supposed else claim


def _part(inference: Inference, query: Sentence) -> Sentence:
    """The implication that the premise is used as, or its own conjunct if that is no longer."""
    causes, claim = [_claim(each, query) for each in inference.earlier], _claim(inference, query)
    if causes and inference.conclusion is Goal.FALSE:
        claim = negated(causes.pop())
    used = Implies(And(causes), claim) if causes else claim
    own = inference.part
    return own if own is not None and len(own.symbols) <= len(used.symbols) + 1 else used
