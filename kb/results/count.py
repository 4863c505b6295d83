"""A count of models, as lines of text and as JSON."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from cnf.errors import InconsistentError
from cnf.text.names import spell_name
from cnf.text.numbers import rounded, spell_number
from kb.results.describe import MOST_LISTED

Number = int | Fraction

_LONGEST_FRACTION = 10**15
_TEXTS_KEPT = 100


class NoWeightError(InconsistentError):
    """The knowledge base has models, but the weight of each is 0."""


@dataclass(frozen=True)
class CountReport:
    """The number of models, as `entail count` gives it.

    Attributes:
        total: The number of models, or the sum of their weights, times the file's multiplier.
        marginals: For each symbol, the part of `total` in which it is true. None unless asked for.
        satisfiable: Whether there is a model. With weights there may be one although `total` is 0.
        is_weighted: Whether `total` is a weight, and not a number of models.

    Examples:
        >>> from kb import KnowledgeBase
        >>> KnowledgeBase("P | Q").count_report().total
        3
    """

    total: int | Fraction
    marginals: Mapping[str, int | Fraction] | None
    satisfiable: bool
    is_weighted: bool

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Render it as text, as `entail count` prints it.

        Args:
            most: Has no effect, since nothing is left out. Every result accepts it.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import KnowledgeBase
            >>> next(KnowledgeBase("P | Q").count_report().lines())
            '3'
        """
        if self.marginals is None:
            return iter([spell_number(self.total)])
        return marginal_lines(self.marginals)

    def to_json(self) -> str:
        """Render it as JSON.

        Returns:
            One object on one line.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase("P | Q").count_report().to_json())["count"]
            3
        """
        return "".join(count_json(self.total, self.marginals)).rstrip("\n")


def number_json(number: int | Fraction) -> str:
    return spell_number(number) if number.denominator == 1 else rounded(number)


def marginal_lines(counts: Mapping[str, Number]) -> Iterator[str]:
    return (f"{spell_name(name)}\t{text}" for name, text in _spelled(counts, spell_number))


def count_json(total: Number, counts: Mapping[str, Number] | None) -> Iterator[str]:
    """The pieces of one line, which may be too long to hold."""
    yield f'{{"count": {number_json(total)}, "exact": "{spell_number(total)}"'
    if counts is not None:
        yield ', "each": {'
        for index, (name, text) in enumerate(_spelled(counts, number_json)):
            yield f"{', ' if index else ''}{json.dumps(name)}: {text}"
        yield "}"
    yield "}\n"


def share_lines(counts: Mapping[str, Number], total: Number) -> Iterator[str]:
    for name, count in counts.items():
        shown = (
            f"{spell_number(count)}"
            if count < _LONGEST_FRACTION and count.denominator == 1
            else f"about {rounded(count, 4)}"
        )
        share = count.numerator * total.denominator / (count.denominator * total.numerator)
        yield f"{share:7.2%}  {spell_name(name)}   ({shown})"


def _spelled(
    counts: Mapping[str, Number], spell: Callable[[Number], str]
) -> Iterator[tuple[str, str]]:
    """Many symbols may share one long count, so the latest texts are kept, by identity."""
    texts: dict[int, str] = {}
    for name, count in counts.items():
        if id(count) not in texts:
            if len(texts) == _TEXTS_KEPT:
                texts.clear()
            texts[id(count)] = spell(count)
        yield name, texts[id(count)]
