"""What the command and the REPL ask of a knowledge base, beyond its public methods."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cnf.errors import AmbiguityWarning, ParseError, warn
from cnf.formats.document import Counting
from kb.knowledge_base import KnowledgeBase, Names
from kb.questions.arguments import read_names

if TYPE_CHECKING:
    from fractions import Fraction

    from kb.questions.counting import Models


def models_as_asked(
    kb: KnowledgeBase, question: str, over: Names, solver: str, timeout: float | None, seed: int
) -> Models:
    """With the projection and the weights that its file asks for, unless `over` is given."""
    return kb._models(question, over, solver, timeout, seed, True)


def multiplier_of(kb: KnowledgeBase, over: Sequence[str] | None) -> int | Fraction:
    """The file's multiplier is for the file's own projection, and for no other."""
    counting = counting_of(kb)
    if over is None or counting.multiplier == 1:
        return counting.multiplier
    known = dict.fromkeys(kb.symbols)
    if set(read_names(over, known)) == set(known if counting.shown is None else counting.shown):
        return counting.multiplier
    warn(
        "the file's multiplier (MUST MULTIPLY BY) is left aside: it is for another projection",
        AmbiguityWarning,
    )
    return 1


def projection_of(kb: KnowledgeBase) -> list[str] | None:
    """None also if the file's lines have an error, which does not stop a listing of models."""
    counting = kb._session.store.counting
    return counting.shown if counting else None


def count_listed(kb: KnowledgeBase, over: Names, timeout: float) -> int:
    """How many models `kb.models(over)` gives."""
    return int(kb._models("count", over, "cdcl", timeout, 0).total())


def counting_of(kb: KnowledgeBase) -> Counting:
    counting = kb._session.store.counting or Counting(None, {})
    if counting.fault:
        raise ParseError(*counting.fault)
    return counting
