"""What `entail ask` shows for one query."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cnf.entry import Entry
from cnf.errors import ArgumentError, UndecidedError, printable
from cnf.text.printer import format_sentence
from kb.results.answer import Answer
from kb.results.describe import INCONSISTENT, MOST_LISTED, counterexample_line

_OPPOSITE = {
    True: "the opposite follows: the query is false in every model",
    False: "the opposite does not follow either: the knowledge base leaves it open",
    None: "whether the opposite follows is unknown",
}


class AnswerReport(NamedTuple):
    """One answer as `entail ask` shows it. `KnowledgeBase.reports` yields it.

    As a bool it is `entailed`, and raises `UndecidedError` when that is None.

    Attributes:
        entailed: Whether the query is entailed, or None if the solver could not decide.
        text: The rendered answer, without colour.
        is_json: Whether `text` is JSON.

    Examples:
        >>> from kb import KnowledgeBase
        >>> next(KnowledgeBase("P").reports("P")).text
        'entailed: P'
    """

    entailed: bool | None
    text: str
    is_json: bool = False

    def __bool__(self) -> bool:
        if self.entailed is None:
            raise UndecidedError("the answer is unknown")
        return self.entailed

    def __str__(self) -> str:
        return self.text

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Split the rendered answer into lines.

        Args:
            most: Has no effect, since nothing is left out. Every result accepts it.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import KnowledgeBase
            >>> list(next(KnowledgeBase("P").reports("P")).lines())
            ['entailed: P']
        """
        return iter(self.text.split("\n"))

    def to_json(self) -> str:
        """Give the answer as `entail ask --json` prints it.

        Returns:
            One object on one line.

        Raises:
            ArgumentError: The report was made without `as_json=True`.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> report = next(KnowledgeBase("P").reports("P", as_json=True))
            >>> json.loads(report.to_json())["entailed"]
            True
        """
        if not self.is_json:
            raise ArgumentError("this report is text: call reports() with as_json=True")
        return self.text


def text_report(
    query: Entry, answer: Answer, shown: Sequence[str] = (), opposite: bool | None = None
) -> AnswerReport:
    """With a counterexample, `shown` lists the symbols to show of it, and `opposite` says whether
    the negated query is entailed."""
    lines = [f"{answer.verdict}: {query}"]
    if answer.entailed is None:
        lines.append(printable(str(answer.reason)))
    elif answer.inconsistent:
        lines.append(INCONSISTENT)
    elif answer.inconsistent is None:
        lines.append(
            f"the knowledge base may have no model at all: {printable(str(answer.reason))}"
        )
    if answer.counterexample is not None:
        lines += [counterexample_line(answer.counterexample, shown), _OPPOSITE[opposite]]
    return AnswerReport(answer.entailed, "\n  ".join(lines))


def json_report(query: Entry, answer: Answer) -> AnswerReport:
    model = answer.counterexample
    import json

    fields = {
        "query": format_sentence(query.sentence),
        "label": query.label,
        "entailed": answer.entailed,
        "counterexample": None if model is None else dict(model.items()),
        "inconsistent": answer.inconsistent,
        "reason": answer.reason,
    }
    return AnswerReport(answer.entailed, json.dumps(fields), is_json=True)
