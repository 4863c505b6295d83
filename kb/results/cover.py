"""A covering set of models, and what a given set covers."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from cnf.errors import printable
from kb.results.answer import Assignment
from kb.results.describe import MOST_LISTED, counted, literals, rest_line


class Cover(list[Assignment[bool]]):
    """The list of models that `KnowledgeBase.cover` found.

    A combination gives a value to each of t symbols. It is possible if some model has it.

    Args:
        models: The models.
        t: The number of symbols in a combination.
        covered: How many combinations the models have, or a function that counts them.
        possible: An upper bound on the possible combinations, or None if all are covered.

    Attributes:
        t: The number of symbols in a combination.
        complete: Whether every possible combination occurs. Only a timeout makes it false.

    Examples:
        >>> from kb import KnowledgeBase
        >>> tests = KnowledgeBase("P | Q").cover()
        >>> len(tests), tests.complete, tests.covered
        (3, True, 3)
    """

    def __init__(
        self,
        models: Iterable[Assignment[bool]],
        t: int,
        covered: int | Callable[[], int],
        possible: int | None = None,
    ) -> None:
        super().__init__(models)
        self.t, self.complete = t, possible is None
        self._covered, self._possible = covered, possible

    @property
    def covered(self) -> int:
        """How many combinations occur in the list as it was found. Counted when first read."""
        if callable(self._covered):
            self._covered = self._covered()
        return self._covered

    @property
    def possible(self) -> int:
        """How many combinations are possible. Unless `complete`, this is an upper bound."""
        return self.covered if self._possible is None else self._possible

    @property
    def summary(self) -> str:
        """One line that gives the number of models and how much they cover."""
        start = f"{counted(len(self), 'model')} cover{'s' * (len(self) == 1)}"
        if self.complete:
            return f"{start} {_share(self.covered, self.possible, self.t)}"
        return (
            f"timed out: {start} {self.covered:,} of at most {_possible(self.possible, self.t)} "
            f"(at least {_percent(self.covered, self.possible)}); "
            "`entail cover --check` or `coverage` gives the exact share, which may be far higher"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Cover, (list(self), self.t, self.covered, self._possible)


@dataclass(frozen=True)
class Coverage:
    """What a set of configurations covers, from `KnowledgeBase.coverage`.

    Attributes:
        t: The number of symbols in a combination.
        covered: How many combinations occur in the valid configurations.
        possible: How many combinations occur in some model.
        missing: Possible combinations that are not covered, up to the limit that was asked for.
        invalid: Why each configuration that does not count is left out, by its index from 0.
        labels: A name for each configuration, for `lines`. By default they are numbered from 1.

    Examples:
        >>> from kb import KnowledgeBase
        >>> found = KnowledgeBase("P | Q").coverage([{"P": True, "Q": True}], t=1)
        >>> found.covered, found.possible, found.missing
        (2, 4, [{'P': False}, {'Q': False}])
    """

    t: int
    covered: int
    possible: int
    missing: list[Assignment[bool]] = field(repr=False)
    invalid: dict[int, str]
    labels: Sequence[str] = field(default=(), repr=False)

    @property
    def complete(self) -> bool:
        """Whether every possible combination is covered."""
        return self.covered == self.possible

    def __bool__(self) -> bool:
        return self.complete and not self.invalid

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Render it as text, as `entail cover --check` prints it.

        Args:
            most: How many items of each list to show, or None for all.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import KnowledgeBase
            >>> next(KnowledgeBase("P | Q").coverage([{"P": True, "Q": True}]).lines())
            'incomplete: covers 1 of 3 possible combinations of 2 values (33.3%)'
        """
        status = "complete" if self.complete else "incomplete"
        yield f"{status}: covers {_share(self.covered, self.possible, self.t)}"
        if not self.complete:
            yield f"  {self.possible - self.covered:,} missing:"
            shown = self.missing[:most]
            yield from (f"    {' & '.join(literals(each, each)) or 'any model'}" for each in shown)
            if rest := self.possible - self.covered - len(shown):
                yield f"    and {rest:,} more"
        if self.invalid:
            yield f"  {counted(len(self.invalid), 'configuration')} left out:"
            for index, reason in list(self.invalid.items())[:most]:
                yield f"    {printable(self._label(index))}: {printable(reason)}"
            yield from rest_line(len(self.invalid), most, "    ")

    def to_json(self) -> str:
        """Render it as JSON.

        Returns:
            One object on one line.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase("P").coverage([], t=1).to_json())["missing"]
            [{'P': True}]
        """
        invalid = [
            {"index": index, "label": self._label(index), "reason": reason}
            for index, reason in self.invalid.items()
        ]
        counts = {"t": self.t, "covered": self.covered, "possible": self.possible}
        return json.dumps(
            {"complete": self.complete, **counts, "missing": self.missing, "invalid": invalid}
        )

    def _label(self, index: int) -> str:
        return self.labels[index] if self.labels else f"configuration {index + 1}"


def _possible(number: int, t: int) -> str:
    return f"{counted(number, 'possible combination')} of {counted(t, 'value')}"


def _share(covered: int, possible: int, t: int) -> str:
    if covered == possible:
        return f"{'all' if possible > 1 else 'the'} {_possible(possible, t)}"
    return f"{covered:,} of {_possible(possible, t)} ({_percent(covered, possible)})"


def _percent(part: int, whole: int) -> str:
    """Rounded down, so that only the whole is 100%."""
    return f"{1000 * part // whole / 10:g}%"
