"""Fixtures: each kind of executor."""

import logging
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

from solvers import split
from tests.executors import Foreign, process_pool


def loopback_cluster(workers):
    # With no address given, Dask would open its status pages on every interface.
    pages = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs=pages,
        silence_logs=logging.CRITICAL,
    )


@pytest.fixture(scope="module")
def shared_client():
    with loopback_cluster(2) as cluster, Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture
def client(shared_client):
    shared_client.wait_for_workers(2, timeout=60)
    return shared_client


@pytest.fixture(scope="module")
def processes():
    with process_pool() as pool:
        yield pool


@pytest.fixture
def threads():
    with ThreadPoolExecutor(3) as pool:
        yield pool


@pytest.fixture
def foreign(processes):
    return Foreign(processes)


@pytest.fixture
def dask(client):
    return client.get_executor()


@pytest.fixture(
    params=["threads", "processes", "foreign", pytest.param("dask", marks=pytest.mark.slow)]
)
def executor(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def eager_splitting(monkeypatch):
    """A cube gets no time, so it is split at the solver's first look at the clock."""
    monkeypatch.setattr(split, "FIRST_SECONDS", 1e-5)
