"""The verdict on a proof and on each of its lines, as text and as JSON."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from cnf.errors import printable
from cnf.sentence import Sentence
from cnf.text.printing_style import notation
from kb.results.answer import Assignment
from kb.results.proofs.line import ProofLine
from kb.results.proofs.signs import PRINTED, rule_name, sequent, written


@dataclass(frozen=True)
class LineCheck:
    r"""The verdict on one line of a proof. The lines that it cites are taken as they stand.

    Attributes:
        number: The number by which the proof cites it.
        row: Its line in the text, counting from 1, with blank lines and comments.
        text: The line as it was typed.
        depth: How many subproofs it is in.
        status: "correct", "wrong", "unreadable", or "unchecked" if it cites an unreadable line.
        message: What is wrong with it, or None.
        follows: Whether a wrong line follows from the premises and the open assumptions. It is
            None if that was not decided. Only the first 20 wrong steps are put to the solver.
        counterexample: If it does not follow, an assignment that shows it.
        suggestion: A rule and citations that would be right, such as "MT 1, 2", or None.
        read_as: Its sentence, rule and citations, or None if it cannot be read.
        unfinished: Whether its only fault is that the proof ends here, short of its conclusion.

    Examples:
        >>> from kb import check_proof
        >>> [each.status for each in check_proof("P :PR\nQ :R 1\nQ v P :vI 2").steps]
        ['correct', 'wrong', 'correct']
    """

    number: int
    row: int
    text: str
    depth: int
    status: str
    message: str | None = None
    follows: bool | None = None
    counterexample: Assignment[bool] | None = None
    suggestion: str | None = None
    read_as: ProofLine | None = field(default=None, repr=False, compare=False)
    unfinished: bool = field(default=False, repr=False, compare=False)


@dataclass(frozen=True, repr=False)
class ProofCheck:
    r"""The verdict on a proof. `check_proof` returns it. It is true if the proof is correct.

    Attributes:
        steps: The verdict on each line that has a sentence.
        premises: The premises that the proof states, without any that is wrong.
        conclusion: The last sentence outside all subproofs, or None.

    Examples:
        >>> from kb import check_proof
        >>> found = check_proof("P v Q :PR\nP :R 1")
        >>> found.line, found.follows, found.counterexample
        (2, False, {'P': False, 'Q': True})
    """

    steps: tuple[LineCheck, ...]
    premises: tuple[Sentence, ...]
    conclusion: Sentence | None

    @property
    def _first(self) -> LineCheck | None:
        return next((each for each in self.steps if each.status != "correct"), None)

    @property
    def correct(self) -> bool:
        """Whether every line is right, and the proof is one of the argument."""
        return self._first is None

    @property
    def verdict(self) -> str:
        """It is "correct", or the status of the first line that is not: "wrong" or "unreadable"."""
        return self._first.status if self._first else "correct"

    @property
    def line(self) -> int | None:
        """The number of the first wrong line, or None."""
        return self._first.number if self._first else None

    @property
    def message(self) -> str | None:
        """What is wrong with that line, with what the solver found, or None."""
        return self._first.message if self._first else None

    @property
    def follows(self) -> bool | None:
        """Whether that line follows from the premises and open assumptions, if that is known."""
        return self._first.follows if self._first else None

    @property
    def counterexample(self) -> Assignment[bool] | None:
        """If that line does not follow, an assignment that shows it."""
        return self._first.counterexample if self._first else None

    @property
    def suggestion(self) -> str | None:
        """A rule and citations that would be right for that line, or None."""
        return self._first.suggestion if self._first else None

    @property
    def argument(self) -> str | None:
        """What a correct proof proves, as in `P, P -> Q |- Q`, or None."""
        if self.conclusion is None or not self.correct:
            return None
        return sequent(list(map(written, self.premises)), "|-", written(self.conclusion))

    def __bool__(self) -> bool:
        return self.correct

    def __str__(self) -> str:
        if self.correct:
            return printable(f"correct: {self.argument}")
        return printable(f"{self.verdict} at line {self.line}: {self.message}")

    __repr__ = __str__

    @notation("plain")
    def to_json(self) -> str:
        r"""Render it as JSON.

        Returns:
            One object with the verdict, the first wrong line, and each line under "steps".

        Examples:
            >>> import json
            >>> from kb import check_proof
            >>> json.loads(check_proof("P :PR\nP & P :&I 1, 1").to_json())["correct"]
            True
        """
        return json.dumps(check_json(self))


FIELDS = (
    "correct",
    "verdict",
    "line",
    "message",
    "follows",
    "counterexample",
    "suggestion",
    "argument",
)
_WITH_SIGNS = {sign + kind for sign in ("~", "&", "v", "->", "<->") for kind in "IE"}


def check_json(found: ProofCheck) -> dict[str, Any]:
    fields = {name: getattr(found, name) for name in FIELDS}
    return fields | {"steps": [_step_json(each) for each in found.steps]}


def _step_json(step: LineCheck) -> dict[str, Any]:
    """The line as it was read is given in a textbook's signs, for drawing it."""
    read_as = (line := step.read_as) and {
        "sentence": written(line.sentence, PRINTED),
        "rule": rule_name(line.rule, PRINTED) if line.rule in _WITH_SIGNS else line.rule,
        "citations": line.citations,
    }
    return vars(step) | {"read_as": read_as, "unfinished": step.unfinished}
