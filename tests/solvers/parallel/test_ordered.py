import os
import time
from contextlib import closing
from itertools import count, islice
from threading import get_ident
from uuid import uuid4

import pytest

from kb import WorkerError
from solvers.parallel import ordered
from solvers.parallel.ordered import ordered_map
from tests.executors import Losing


def inverse():
    return lambda number: 1 / number


def stamping():
    stamp = uuid4()
    return lambda _: ((os.getpid(), get_ident()), stamp)


def sometimes_slow():
    return lambda number: time.sleep(0.004 * (300 < number < 340)) or -number


def test_each_worker_is_set_up_once(executor):
    stamps = {result for _, result in ordered_map(executor, stamping, range(30_000))}
    assert len(stamps) == len(dict(stamps))


def test_order_is_kept_when_chunks_are_handed_back(threads, monkeypatch):
    monkeypatch.setattr(ordered, "SECONDS_PER_TASK", 0.003)
    assert list(ordered_map(threads, sometimes_slow, range(900))) == [(n, -n) for n in range(900)]


def test_endless_input_is_read_as_needed(executor):
    with closing(ordered_map(executor, inverse, count(1))) as results:
        assert list(islice(results, 500))[-1] == (500, 0.002)


def test_an_error_comes_in_its_turn(executor):
    seen = []
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        seen.extend(item for item, _ in ordered_map(executor, inverse, range(-200, 200)))
    assert seen == list(range(-200, 0))


@pytest.mark.parametrize("cancel", [False, True])
def test_a_lost_task_is_an_error_and_never_a_gap(cancel):
    seen = []
    with Losing(3, cancel) as pool, pytest.raises(WorkerError, match="a worker failed"):
        seen.extend(item for item, _ in ordered_map(pool, inverse, range(1, 50)))
    assert seen == [1, 2]
