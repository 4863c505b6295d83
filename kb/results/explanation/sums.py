"""The wording of a step that adds inequalities, and the folding of its many like premises."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from cnf.entry import Entry
from cnf.errors import shorten
from cnf.rewriting.junctions import signed
from cnf.sentence import Cardinality, Not, Sentence, Symbol, postorder
from cnf.text.names import spell_label
from cnf.text.numbers import spell_number
from kb.results.describe import entry_text
from kb.results.explanation.data import Addend, Step
from kb.results.explanation.premise_names import PremiseNames
from kb.results.instances import schema_of

_MOST_NAMED = 6
_MOST_KINDS = 4  # of labels, on one side of a sum
_MOST_UNFOLDED = 12  # premises
_SMALLEST_FOLD = 3
_MOST_OPERANDS = 8
_LONGEST_TERM = 60


def sum_lines(step: Step, names: PremiseNames) -> Iterator[str]:
    """What is counted, a line for each group of like inequalities, and the two totals."""
    addends = step.addends
    limits = [each for each in addends if not each.at_least and each.premises]
    longest = max(limits, key=lambda each: len(each.terms), default=None)
    is_budget = longest is not None and longest.is_weighted and longest.multiplier == 1
    counted = list(dict.fromkeys(term for each in addends for _, term in each.terms))
    if any(each.is_weighted or each.multiplier != 1 for each in addends):
        yield f"counting {_named(counted, _term)}, by weight"
    elif counted:
        yield f"counting how many are true of {_named(counted, _term)}"
    for group in _groups(addends):
        yield _group_line(group, names, is_budget)
    least, most = totals(addends)
    if is_budget:
        saved = sum(each.total for each in addends if each.origin == "unlimited")
        cost, allowed = _number(least - saved), _number(most - saved)
        yield f"so the cost is at least {cost}, but at most {allowed} is allowed"
    else:
        yield f"so the total must be at least {_number(least)}, but can be at most {_number(most)}"


def totals(addends: Sequence[Addend]) -> tuple[int | Fraction, int | Fraction]:
    least = sum(each.total for each in addends if each.at_least)
    return least, sum(each.total for each in addends if not each.at_least)


def sum_json(step: Step, names: PremiseNames) -> dict[str, Any]:
    """Numbers are texts, so that they stay exact."""
    least, most = map(spell_number, totals(step.addends))
    addends = [
        {
            "origin": each.origin,
            "premises": [names.numbers[id(entry)] for entry in each.premises],
            "multiplier": spell_number(each.multiplier),
            "terms": [[spell_number(weight), str(term)] for weight, term in each.terms],
            "relation": ">=" if each.at_least else "<=",
            "bound": spell_number(each.bound),
        }
        for each in step.addends
    ]
    return {"at_least": least, "at_most": most, "addends": addends}


def folds(premises: Sequence[Entry], steps: Sequence[Step]) -> list[list[int]]:
    """The premises by number, in the groups that are each shown as one line."""
    kinds: dict[int, object] = {}
    groups = [group for step in steps for group in _groups(step.addends)]
    for kind, group in enumerate(groups):
        kinds |= {id(entry): kind for each in group for entry in each.premises}
    if not kinds or len(premises) <= _MOST_UNFOLDED:
        return [[number] for number in range(1, len(premises) + 1)]
    alike: dict[object, list[int]] = {}
    for number, entry in enumerate(premises, 1):
        atom, positive = signed(entry.sentence)
        shape = (positive,) if type(atom) is Symbol else _stem(entry) or -number
        alike.setdefault((kinds.get(id(entry), shape), schema_of(entry)), []).append(number)
    return sorted(
        fold
        for group in alike.values()
        for fold in ([group] if len(group) >= _SMALLEST_FOLD else [[each] for each in group])
    )


def abridged(entry: Entry) -> str:
    """Its text, with each long sum shown by its first operands and its last."""
    text = entry_text(entry)
    for node in reversed(list(postorder(entry.sentence))):
        if isinstance(node, Cardinality) and len(node.args) > _MOST_OPERANDS:
            first, second, *others, last = map(_weighted, node.weights, node.args)
            listed = f"{spell_number(node.bound)}, {first}, {second}, {len(others):,} more, {last}"
            text = text.replace(str(node), f"{type(node).__name__.lower()}({listed})")
    return text


def _groups(addends: Sequence[Addend]) -> Iterator[list[Addend]]:
    """Like inequalities have the same side and form, and labels that differ only in an index."""
    for at_least in True, False:
        side = [each for each in addends if each.at_least == at_least]
        stems = [_shared_stem(each.premises) for each in side]
        kinds = {stem for stem, size in Counter(stems).most_common(_MOST_KINDS) if size > 1}
        stems = [stem if stem in kinds else "" for stem in stems]
        groups: dict[object, list[Addend]] = {}
        for each, stem in zip(side, stems, strict=True):
            key = each.origin, stem, each.is_weighted, _subtracts(each)
            groups.setdefault(key, []).append(each)
        yield from groups.values()


def _stem(entry: Entry) -> str:
    return re.sub(r"\[.*|[\d_]+$", "", entry.label or "")


def _shared_stem(entries: Iterable[Entry]) -> str:
    stems = set(map(_stem, entries))
    return stems.pop() if len(stems) == 1 else ""


def _subtracts(addend: Addend) -> bool:
    return any(weight < 0 for weight, _ in addend.terms)


def _group_line(group: list[Addend], names: PremiseNames, is_budget: bool) -> str:
    first, total = group[0], _number(sum(each.total for each in group))
    if first.origin in ("true", "false", "unlimited"):
        return _remainder_line(first, total, is_budget)
    entries = [entry for each in group for entry in each.premises]
    is_one = len(set(map(id, entries))) + (first.origin == "denial") == 1

    def cited(addends: Sequence[Addend]) -> str:
        numbers = (names.numbers[id(entry)] for each in addends for entry in each.premises)
        denial = "the negated query" if first.origin == "denial" else ""
        return " and ".join(filter(None, [names.in_brief(numbers), denial]))

    is_even = len({each.multiplier for each in group}) == 1
    times = "at {} each" if is_budget and first.at_least else "times {}"
    subject = (
        cited(group)
        if is_even
        else _named(group, lambda each: f"{cited([each])} {times.format(_number(each.multiplier))}")
    )
    if stem := (entries[0].label if is_one and entries else _shared_stem(entries)):
        subject += f" ({spell_label(stem)})"
    if is_even and first.multiplier != 1:
        subject += f", {times.format(_number(first.multiplier))},"
    verb = "allow" if not first.at_least else "cost" if is_budget else "need"
    verb = "give" if _subtracts(first) else verb
    line = f"{subject} {f'{verb}s' if is_one else f'together {verb}'}"
    if _subtracts(first):
        others = f", and {len(group) - 1:,} more like it" if len(group) > 1 else ""
        bound = f", for at {'least' if first.at_least else 'most'} {total}" if total != "0" else ""
        return f"{line} {_comparison(first)}{others}{bound}"
    amounts = _arithmetic(each.total for each in group)
    return f"{line} at {'least' if first.at_least else 'most'} {total}{amounts}"


def _comparison(addend: Addend) -> str:
    """An inequality with weights of both signs, such as `B >= A` for `A => B`."""
    left = [_weighted(weight, term) for weight, term in addend.terms if weight > 0]
    right = [_weighted(-weight, term) for weight, term in addend.terms if weight < 0]
    right += [_number(addend.bound)] if addend.bound else []
    sides = (shorten(" + ".join(each) or "0", 2 * _LONGEST_TERM) for each in (left, right))
    return (" >= " if addend.at_least else " <= ").join(sides)


def _remainder_line(addend: Addend, total: str, is_budget: bool) -> str:
    names = _named([term for _, term in addend.terms], _term)
    are, s = ("is", "s") if len(addend.terms) == 1 else ("are", "")
    parts = _arithmetic(weight for weight, _ in addend.terms) if addend.is_weighted else ""
    if addend.origin == "true":
        return f"{names} {are} true, and {'cost' if is_budget else 'take'}{s} {total}{parts}"
    if addend.origin == "false":
        return f"{names} {are} false, and add{s} nothing"
    if is_budget:
        return f"{names} cost{s} less than is counted here, which saves at most {total}{parts}"
    return f"{names} can add at most {total}{parts}"


def _arithmetic(amounts: Iterable[int | Fraction]) -> str:
    times = Counter(amounts)
    if times.total() == 1:
        return ""
    if set(times) == {1}:
        return ", 1 each"
    parts = [f"{n:,} x {_number(each)}" if n > 1 else _number(each) for each, n in times.items()]
    return " = " + " + ".join(parts if len(parts) <= _MOST_NAMED else [*parts[:3], "..."])


def _named(items: Sequence[Any], text: Callable[[Any], str]) -> str:
    if len(items) <= _MOST_NAMED:
        return ", ".join(map(text, items))
    return f"{', '.join(map(text, items[:3]))} and {len(items) - 3:,} more"


def _weighted(weight: int | Fraction, term: Sentence) -> str:
    return _term(term) if weight == 1 else f"{spell_number(weight)}*{_term(term)}"


def _term(term: Sentence) -> str:
    text = shorten(str(term), _LONGEST_TERM)
    return f"({text})" if term.args and not isinstance(term, Not | Cardinality) else text


def _number(number: int | Fraction) -> str:
    return shorten(spell_number(number), _LONGEST_TERM)
