"""What the command and the REPL ask of a knowledge base, beyond its public methods."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from cnf.errors import AmbiguityWarning, ParseError, warn
from cnf.formats.document import Counting
from kb.batch.running import Job, run_batch
from kb.knowledge_base import Item, KnowledgeBase, Names
from kb.questions.arguments import read_names, read_repair_terms
from kb.questions.file_lines import warn_of_auxiliary_variables
from solvers.budget import Budget
from solvers.method import complete_method

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from fractions import Fraction

    from kb.lint.check import CheckReport
    from kb.questions.counting import Models


def models_as_asked(
    kb: KnowledgeBase, question: str, over: Names, solver: str, timeout: float | None, seed: int
) -> Models:
    """With the projection and the weights that its file asks for, unless `over` is given."""
    counting = counting_of(kb)
    over = counting.shown if over is None else over
    if over is None:
        warn_of_auxiliary_variables(counting, question)
    return kb._models(question, over, solver, timeout, seed, counting.weights)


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


def run_job(
    kb: KnowledgeBase, job: Job[Any, Item], queries: Iterable[Any], executor: Executor | None = None
) -> Generator[Item]:
    """As `ask_many`, for a caller that has more to do with each query than to answer it."""
    return run_batch(kb._session, job, queries, executor)


def check(
    kb: KnowledgeBase,
    solver: str,
    timeout: float | None,
    seed: int,
    baseline: KnowledgeBase | None = None,
    **wishes: Any,
) -> CheckReport:
    """The findings of `entail check`. The timeout is for all of them."""
    from kb.lint.check import Wishes, audit

    method, old = (
        complete_method("check", solver, seed),
        None if baseline is None else baseline._session,
    )
    with kb._session.lock:
        terms = read_repair_terms(
            kb._session.store, wishes.pop("keep", None), wishes.pop("costs", None)
        )
    return audit(kb._session, old, Wishes(repair_terms=terms, **wishes), method, Budget(timeout))
