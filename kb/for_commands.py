"""What the command and the REPL ask of a knowledge base, beyond its public methods."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING, Any

from cnf.errors import ParseError
from cnf.formats.document import Counting
from kb.batch.running import Job, run_batch
from kb.knowledge_base import Item, KnowledgeBase, Names
from kb.questions.arguments import read_repair_terms
from solvers.budget import Budget
from solvers.method import complete_method

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from kb.explain.audit import Audit
    from kb.questions.counting import Models


def models_as_asked(
    kb: KnowledgeBase, question: str, over: Names, solver: str, timeout: float | None, seed: int
) -> Models:
    """With the projection and the weights that its file asks for, unless `over` is given."""
    shown, weights, _ = counting_of(kb)
    return kb._models(question, shown if over is None else over, solver, timeout, seed, weights)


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
) -> Audit:
    """The findings of `entail check`. The timeout is for all of them."""
    from kb.explain.audit import Wishes, audit

    method, old = (
        complete_method("check", solver, seed),
        None if baseline is None else baseline._session,
    )
    with kb._session.lock:
        terms = read_repair_terms(
            kb._session.store, wishes.pop("keep", None), wishes.pop("costs", None)
        )
    return audit(kb._session, old, Wishes(repair_terms=terms, **wishes), method, Budget(timeout))
