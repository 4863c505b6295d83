"""--jobs and --cluster: from the flags to an executor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from threading import Thread
from typing import TYPE_CHECKING, Any

import click

from cnf.errors import WorkerError, missing_extra, shorten
from kb.commands.support.command import Option, Role

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_JOBS = 1024
SECONDS_TO_CONNECT = 4.0

FLAGS = (
    Option(
        "-j",
        "--jobs",
        role=Role.WORKERS,
        type=click.IntRange(1, _MOST_JOBS),
        metavar="N",
        help="Use N processes.",
    ),
    Option(
        "--cluster", role=Role.WORKERS, metavar="ADDRESS", help="Use this Dask scheduler's workers."
    ),
)


@contextmanager
def executor_for(
    jobs: int | None, cluster: str | None, fewest_processes: int = 2
) -> Iterator[Executor | None]:
    """None when no workers are asked for, or too few to be of use."""
    if jobs is not None and cluster is not None:
        raise click.UsageError("--jobs does not go with --cluster, which has its own workers")
    if cluster is not None:
        with _connected(cluster) as executor:
            yield executor
    elif jobs is not None and jobs >= fewest_processes:
        from solvers.parallel.pool import LocalPool

        with LocalPool(jobs) as pool:
            yield pool
    else:
        yield None


@contextmanager
def _connected(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise missing_extra("--cluster needs Dask", "cluster") from None
    try:
        _, port = get_address_host_port(address)
    except ValueError:
        port = 0
    if not 0 < port < 2**16:
        raise click.UsageError(
            f"--cluster takes an address such as tcp://HOST:8786, not {shorten(repr(address))}"
        )
    with _dask_silenced():
        try:
            connect = partial(Client, address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
            client = _within(SECONDS_TO_CONNECT + 0.5, connect)
        except Exception as error:
            cause = str(error.__cause__ or error).rpartition(">: ")[2] or "no answer"
            raise WorkerError(
                f"cannot reach a Dask scheduler at {shorten(address)} ({shorten(cause, 200)}); "
                "`dask scheduler` starts one"
            ) from error
        try:
            try:
                _within(SECONDS_TO_CONNECT, partial(client.wait_for_workers, 1, SECONDS_TO_CONNECT))
            except Exception as error:
                raise WorkerError(
                    f"the Dask scheduler at {shorten(address)} has no workers; "
                    "`dask worker ADDRESS` starts one"
                ) from error
            yield client.get_executor()
        finally:
            with suppress(Exception):
                client.close(timeout=1)


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """Dask's own timeout does not cover a port that accepts a connection and then says nothing."""
    from concurrent.futures import Future

    outcome: Future[Any] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=attempt, daemon=True).start()
    return outcome.result(seconds)


@contextmanager
def _dask_silenced() -> Iterator[None]:
    """Dask logs a traceback for each fault that we report in one line."""
    import logging

    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(before)
