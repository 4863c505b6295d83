"""Decides where a batch runs. It always sees the knowledge base as it was at the call."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from time import perf_counter
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, NoReturn, TypeVar

from cnf.errors import ArgumentError
from cnf.sentence import Sentence
from kb.batch.replica import Blueprint, Replica
from kb.engine.session import Session
from solvers.budget import UNLIMITED, Budget
from solvers.method import Method

if TYPE_CHECKING:
    from concurrent.futures import Executor

Query = TypeVar("Query")
Reply = TypeVar("Reply")
Value = TypeVar("Value")

# A batch of fewer queries stays in this process, unless it takes longer than this.
SMALL_BATCH = 256
SECONDS_IN_PROCESS = 0.5


@dataclass(frozen=True, eq=False, repr=False)
class Job(Generic[Query, Reply]):
    """What is done with each query. Through a worker that is `encode`, `serve`, then `decode`."""

    method: Method
    timeout: float | None
    needs_relevance: ClassVar[bool] = False

    def answer(self, session: Session, query: Query) -> Reply:
        raise NotImplementedError

    def sentence_of(self, query: Query) -> Sentence:
        """With any warnings about its text."""
        raise NotImplementedError

    def encode(self, variables: Mapping[str, int], query: Query) -> Any:
        return query

    def serve(self, replica: Replica, payload: Any) -> Any:
        return self.answer(replica, payload)

    def decode(self, variables: Mapping[str, int], query: Query, served: Any) -> Reply:
        reply: Reply = served
        return reply


def run_batch(
    session: Session, job: Job[Query, Reply], queries: Iterable[Query], executor: Executor | None
) -> Generator[Reply]:
    Budget(job.timeout)
    if executor is not None and "trace" in job.method.options:
        raise ArgumentError("trace does not go with executor: the workers search at the same time")
    return _Batch(session, job).replies(iter(queries), executor)


def locally_or_shared(
    queries: Iterator[Query],
    here: Callable[[Query], Reply],
    on_workers: Callable[[Iterator[Query], Executor], Iterator[Reply]],
    executor: Executor | None,
) -> Generator[Reply]:
    """The replies in order. Workers get a batch only if it is large or proves slow."""
    if executor is None:
        return (here(query) for query in queries)
    from solvers.parallel.dispatcher import check_executor

    check_executor(executor)
    return _shared_if_worthwhile(queries, here, on_workers, executor)


def _shared_if_worthwhile(
    queries: Iterator[Query],
    here: Callable[[Query], Reply],
    on_workers: Callable[[Iterator[Query], Executor], Iterator[Reply]],
    executor: Executor,
) -> Generator[Reply]:
    first, rest = _peek(queries)
    answered, spent = 0, 0.0
    while answered < len(first) < SMALL_BATCH:
        if spent > SECONDS_IN_PROCESS and answered + 1 < len(first):
            break
        started = perf_counter()
        reply = here(first[answered])
        answered, spent = answered + 1, spent + perf_counter() - started
        yield reply
    if answered < len(first):
        yield from on_workers(chain(first[answered:], rest), executor)
    else:
        next(rest, None)


class _Batch(Generic[Query, Reply]):
    def __init__(self, session: Session, job: Job[Query, Reply]) -> None:
        self._session, self._frozen, self._job = session, session.frozen(), job

    def replies(self, queries: Iterator[Query], executor: Executor | None) -> Generator[Reply]:
        here = partial(self._run_locally, self._job.answer)
        return locally_or_shared(queries, here, self._through_workers, executor)

    def _run_locally(self, work: Callable[..., Value], *arguments: Any) -> Value:
        """The original has a warm solver, so it serves for as long as it is unchanged."""
        if self._session.is_still(self._frozen):
            value = work(self._session, *arguments)
            if self._session.is_still(self._frozen):
                return value
        return work(self._frozen, *arguments)

    def _through_workers(self, queries: Iterator[Query], executor: Executor) -> Iterator[Reply]:
        from solvers.parallel.ordered import ordered_map

        job = self._job
        blueprint = self._run_locally(Session.consult, Blueprint.of, UNLIMITED, job.needs_relevance)
        make_server, variables = partial(_server, job, blueprint), blueprint.variables
        results = ordered_map(executor, make_server, queries, partial(job.encode, variables))
        with closing(results):
            for query, served in results:
                if type(served) is _MayNeedWarning:
                    self._session.warn(job.sentence_of(query), variables, Budget(job.timeout))
                    served = served.served
                yield job.decode(variables, query, served)


class _MayNeedWarning(NamedTuple):
    """Only the rare reply is wrapped: a tuple for each would trigger the garbage collector."""

    served: Any


def _server(job: Job[Any, Any], blueprint: Blueprint) -> Callable[[Any], Any]:
    replica = Replica(blueprint)

    def serve(payload: Any) -> Any:
        replica.ambiguities.clear()
        served = job.serve(replica, payload)
        return _MayNeedWarning(served) if replica.ambiguities else served

    return serve


def _peek(queries: Iterator[Query]) -> tuple[list[Query], Iterator[Query]]:
    """Up to SMALL_BATCH queries, and the rest. A bad query raises only in its turn."""
    first: list[Query] = []
    try:
        first.extend(islice(queries, SMALL_BATCH))
    except Exception as error:
        return first, map(_raise, [error])
    return first, queries


def _raise(error: Exception) -> NoReturn:
    raise error
