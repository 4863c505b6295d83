"""The best model, as lines of text and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from cnf.errors import shorten
from cnf.sentence import Sentence, Symbol
from cnf.text.names import spell_name
from cnf.text.numbers import spell_number
from cnf.text.printing_style import notation
from kb.results.answer import Assignment
from kb.results.count import number_json
from kb.results.describe import MOST_LISTED, first_few, rest_line


@dataclass(frozen=True)
class Optimum:
    """The best model that `KnowledgeBase.minimize` or `maximize` found.

    Attributes:
        model: A value for every symbol.
        cost: The sum of the weights in `paid`.
        optimal: Whether it is proved that no model is better.
        bound: No model has a better cost than this.
        paid: The weighted sentences that are true in the model, with their weights.
        reason: Why it is not known to be optimal, or None.
        is_maximum: Whether it came from `maximize`.
        interrupted: Whether Ctrl-C ended the search.

    Examples:
        >>> from kb import KnowledgeBase
        >>> best = KnowledgeBase("P | Q").minimize({"P": 2, "Q": 3})
        >>> best.cost, best.optimal, best.model
        (2, True, {'P': True, 'Q': False})
    """

    model: Assignment[bool] = field(repr=False)
    cost: int | Fraction
    optimal: bool
    bound: int | Fraction
    paid: list[tuple[Sentence, int | Fraction]] = field(repr=False)
    reason: str | None = None
    is_maximum: bool = field(default=False, repr=False)
    interrupted: bool = field(default=False, repr=False)

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Render it as text, as `entail optimize` prints it.

        Args:
            most: How many items of each list to show, or None for all.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import KnowledgeBase
            >>> next(KnowledgeBase("P | Q").minimize().lines())
            'optimal: total 1'
        """
        status = "optimal" if self.optimal else "not proved optimal"
        yield f"{status}: total {spell_number(self.cost)}"
        if not self.optimal:
            # A released pickle lacks `is_maximum`, so its bound shows the direction.
            better = "more" if self.is_maximum or self.bound > self.cost else "less"
            yield f"  {self.reason}; no model has {better} than {spell_number(self.bound)}"
        paid = sorted(self.paid, key=lambda each: max(each[1], -each[1]), reverse=True)[:most]
        amounts = [spell_number(weight) for _, weight in paid]
        width = max(map(len, amounts), default=0)
        for (sentence, _), amount in zip(paid, amounts, strict=True):
            yield f"  {amount:>{width}}  {shorten(str(sentence), 200)}"
        yield from rest_line(len(self.paid), most, "  ")
        priced = {each.name for each, _ in self.paid if type(each) is Symbol}
        if others := [
            spell_name(name) for name, value in self.model.items() if value and name not in priced
        ]:
            yield f"  also true: {first_few(others, most)}"

    @notation("plain")
    def to_json(self) -> str:
        """Render it as JSON.

        Returns:
            One object on one line.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase("P | Q").minimize().to_json())["cost"]
            1
        """
        paid = (
            f'{{"sentence": {json.dumps(str(each))}, "weight": {number_json(weight)}}}'
            for each, weight in self.paid
        )
        rest = {
            "exact": spell_number(self.cost),
            "optimal": self.optimal,
            "reason": self.reason,
            "model": self.model,
        }
        numbers = f'"cost": {number_json(self.cost)}, "bound": {number_json(self.bound)}'
        return f'{{{numbers}, "paid": [{", ".join(paid)}], {json.dumps(rest)[1:]}'
