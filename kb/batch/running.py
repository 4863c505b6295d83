"""Decides where a batch runs. In every place it sees the knowledge base as it was at the call."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice
from time import perf_counter
from typing import Any, ClassVar, Generic, NamedTuple, NoReturn, TypeVar

from cnf.errors import ArgumentError
from cnf.sentence import Sentence
from kb.batch.replica import Blueprint, Replica
from kb.session import Session
from kb.snapshot import Snapshot
from solvers.budget import Budget
from solvers.incremental import Method
from solvers.parallel.crew import check_executor
from solvers.parallel.ordered import ordered_map

Query = TypeVar("Query")
Reply = TypeVar("Reply")

# A batch of fewer queries stays in this process, until it has taken so long.
SMALL_BATCH = 256
SECONDS_IN_PROCESS = 0.5

USERS_DEPTH = 3  # our calls between a warning and the user's loop


@dataclass(frozen=True)
class Job(Generic[Query, Reply]):
    """What is done with each query. Through a worker that is `pack`, `serve`, then `unpack`."""

    method: Method
    timeout: float | None
    needs_relevance: ClassVar[bool] = False

    def answer(self, session: Session, query: Query) -> Reply:
        raise NotImplementedError

    def sentence_of(self, query: Query) -> Sentence:
        raise NotImplementedError

    def pack(self, variables: Mapping[str, int], query: Query) -> Any:
        return query

    def serve(self, replica: Replica, packed: Any) -> Any:
        return self.answer(replica, packed)

    def unpack(self, variables: Mapping[str, int], query: Query, served: Any) -> Reply:
        reply: Reply = served
        return reply


def run_batch(
    session: Session, job: Job[Query, Reply], queries: Iterable[Query], executor: Executor | None
) -> Generator[Reply]:
    Budget(job.timeout)
    check_executor(executor)
    if executor is not None and "trace" in job.method.options:
        raise ArgumentError("trace does not go with executor: the workers search at the same time")
    with session.lock:
        snapshot = Snapshot.of_engine(session.engine(), session.store.entries)
    return _Batch(session, snapshot, job).replies(iter(queries), executor)


class _Batch(Generic[Query, Reply]):
    def __init__(self, session: Session, snapshot: Snapshot, job: Job[Query, Reply]) -> None:
        self._session, self._snapshot, self._job = session, snapshot, job

    @cached_property
    def _blueprint(self) -> Blueprint:
        return Blueprint.of(self._snapshot, self._job.needs_relevance)

    @cached_property
    def _replica(self) -> Replica:
        return Replica(self._blueprint)

    def replies(self, queries: Iterator[Query], executor: Executor | None) -> Generator[Reply]:
        if executor is None:
            for query in queries:
                yield self._answer_here(query)
            return
        first, rest = _peek(queries)
        answered, spent = 0, 0.0
        while answered < len(first) < SMALL_BATCH:
            if spent > SECONDS_IN_PROCESS and answered + 1 < len(first):
                break
            started = perf_counter()
            reply = self._answer_here(first[answered])
            answered, spent = answered + 1, spent + perf_counter() - started
            yield reply
        if answered < len(first):
            yield from self._through_workers(chain(first[answered:], rest), executor)
        else:
            next(rest, None)

    def _answer_here(self, query: Query) -> Reply:
        """The original has a warm solver, so it answers for as long as it is unchanged."""
        session, job = self._session, self._job
        with session.lock:
            if session.engine().memo.get(Snapshot) is self._snapshot:
                return job.answer(session, query)
        self._warn(query)
        return job.answer(self._replica, query)

    def _through_workers(self, queries: Iterator[Query], executor: Executor) -> Iterator[Reply]:
        job, variables = self._job, self._snapshot.variables
        make_server = partial(_server, job, self._blueprint)
        results = ordered_map(executor, make_server, queries, partial(job.pack, variables))
        with closing(results):
            for query, served in results:
                if type(served) is _MayNeedWarning:
                    self._warn(query)
                    served = served.served
                yield job.unpack(variables, query, served)

    def _warn(self, query: Query) -> None:
        sentence = self._job.sentence_of(query)
        with self._session.lock:
            self._session.warn_of_unknown_symbols(sentence, self._snapshot.variables, USERS_DEPTH)


class _MayNeedWarning(NamedTuple):
    """Only the rare reply is wrapped: a tuple for each would set off the caller's collector."""

    served: Any


def _server(job: Job[Any, Any], blueprint: Blueprint) -> Callable[[Any], Any]:
    replica = Replica(blueprint)

    def serve(packed: Any) -> Any:
        replica.may_need_warning = False
        served = job.serve(replica, packed)
        return _MayNeedWarning(served) if replica.may_need_warning else served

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
