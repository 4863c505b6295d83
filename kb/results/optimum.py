"""The best model, as lines of text and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator

from cnf.errors import shorten
from cnf.sentence import Symbol
from cnf.text.names import spell_name
from cnf.text.numbers import spell_number
from kb.questions.optimum import Optimum
from kb.results.counts import number_json
from kb.results.describe import first_few, rest_line


def optimum_lines(found: Optimum, is_maximum: bool, most: int | None) -> Iterator[str]:
    yield (
        f"{'optimal' if found.optimal else 'not proved optimal'}: total {spell_number(found.cost)}"
    )
    if not found.optimal:
        yield (
            f"  {found.reason}; no model has {'more' if is_maximum else 'less'} than "
            f"{spell_number(found.bound)}"
        )
    paid = sorted(found.paid, key=lambda each: max(each[1], -each[1]), reverse=True)[:most]
    amounts = [spell_number(weight) for _, weight in paid]
    width = max(map(len, amounts), default=0)
    for (sentence, _), amount in zip(paid, amounts, strict=True):
        yield f"  {amount:>{width}}  {shorten(str(sentence), 200)}"
    yield from rest_line(len(found.paid), most, "  ")
    priced = {each.name for each, _ in found.paid if type(each) is Symbol}
    if others := [
        spell_name(name) for name, value in found.model.items() if value and name not in priced
    ]:
        yield f"  also true: {first_few(others, most)}"


def optimum_json(found: Optimum) -> str:
    """Whole numbers stand in full, and `exact` is the cost as text."""
    paid = (
        f'{{"sentence": {json.dumps(str(each))}, "weight": {number_json(weight)}}}'
        for each, weight in found.paid
    )
    rest = {
        "exact": spell_number(found.cost),
        "optimal": found.optimal,
        "reason": found.reason,
        "model": found.model,
    }
    numbers = f'"cost": {number_json(found.cost)}, "bound": {number_json(found.bound)}'
    return f'{{{numbers}, "paid": [{", ".join(paid)}], {json.dumps(rest)[1:]}'
