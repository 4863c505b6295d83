"""Ctrl-C, killed processes and lost connections."""

import asyncio
import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager

import psutil
import pytest

from kb import KnowledgeBase, WorkerError
from solvers import Status, solve
from solvers.parallel.dispatcher import dispatching
from tests.interrupts import interrupted_after
from tests.oracle import ROOT, as_text, hidden_pigeons, pigeonhole
from tests.processes import busy_children, eventually, have_ended
from tests.workers import loopback_cluster

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends signals")

ENDLESS = as_text(hidden_pigeons(20))
COMMANDS = {
    "ask": ["ask", "-", *["false"] * 300],
    "solve": ["solve", "-", "--split"],
    "compare": ["compare", "-", "--solver", "cdcl,dpll", "--timeout", "1000"],
    "phase": ["phase", "-n", "2000", "--from", "4.4"],
}


@contextmanager
def running(tmp_path, *arguments):
    """The command, as the leader of a process group, with a temporary folder of its own."""
    (tmp_path / "endless.kb").write_text(ENDLESS)
    (tmp_path / "temporary").mkdir()
    with (
        open(tmp_path / "endless.kb") as stdin,
        subprocess.Popen(
            [sys.executable, "-m", "kb", *arguments],
            cwd=ROOT,
            env={**os.environ, "TMPDIR": str(tmp_path / "temporary")},
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process,
    ):
        try:
            yield process
        finally:
            process.kill()


def busy_pair(process):
    busy = busy_children(psutil.Process(process.pid), 0.8)
    return len(busy) == 2 and busy


def ending(process):
    _, err = process.communicate(timeout=60)
    return process.returncode, err


@pytest.mark.parametrize("command", COMMANDS)
def test_ctrl_c_leaves_nothing_behind(command, tmp_path):
    with running(tmp_path, *COMMANDS[command], "--jobs", "2") as process:
        eventually(lambda: busy_pair(process))
        family = psutil.Process(process.pid).children()
        os.killpg(process.pid, signal.SIGINT)
        assert ending(process) == (130, "error: interrupted\n")
    assert eventually(lambda: have_ended(family))
    assert not list((tmp_path / "temporary").iterdir())


@pytest.mark.parametrize("command", ["ask", "solve", "compare"])
def test_a_killed_local_worker_is_a_clear_error(command, tmp_path):
    with running(tmp_path, *COMMANDS[command], "--jobs", "2") as process:
        workers = eventually(lambda: busy_pair(process))
        workers[-1].kill()
        code, err = ending(process)
    assert (code, err.count("\n"), have_ended(workers)) == (2, 1, True), err
    assert "a worker process died" in err


def test_ctrl_c_while_workers_start(tmp_path):
    with running(tmp_path, *COMMANDS["solve"], "--jobs", "8") as process:
        while len(psutil.Process(process.pid).children()) < 3:
            assert process.poll() is None
        os.killpg(process.pid, signal.SIGINT)
        assert ending(process) == (130, "error: interrupted\n")


def test_termination_ends_even_a_stuck_worker(tmp_path):
    with running(tmp_path, *COMMANDS["solve"], "--jobs", "2") as process:
        workers = eventually(lambda: busy_pair(process))
        workers[0].suspend()
        os.killpg(process.pid, signal.SIGTERM)
        assert ending(process) == (143, "")
    assert have_ended(workers)
    assert not list((tmp_path / "temporary").iterdir())


def test_a_finished_job_leaves_no_engine_in_the_callers_pool(processes):
    assert solve([[1, 2]], "pysat:g4", split=True, executor=processes).model
    workers = [psutil.Process(pid) for pid in processes._processes]
    assert eventually(lambda: not any(worker.children() for worker in workers))


def test_workers_do_not_outlive_a_killed_command(tmp_path):
    with running(tmp_path, *COMMANDS["ask"], "--jobs", "2") as process:
        workers = eventually(lambda: busy_pair(process))
    assert eventually(lambda: have_ended(workers))
    assert not list((tmp_path / "temporary").iterdir())


def endless_search():
    return lambda _: solve(hidden_pigeons(20))


@pytest.mark.parametrize(
    "kind", ["threads", "processes", pytest.param("dask", marks=pytest.mark.slow)]
)
def test_an_interrupt_frees_the_callers_own_workers(kind, request):
    executor = request.getfixturevalue(kind)
    with dispatching(executor, endless_search) as dispatcher:
        for number in range(2 * dispatcher.workers):
            dispatcher.start(number, None)
        with interrupted_after(0.7):
            dispatcher.collect()
    assert executor.submit(abs, -3).result(timeout=60) == 3


def executing(client):
    """The process of each worker that is in the middle of a task."""
    states = client.run(lambda dask_worker: (os.getpid(), dask_worker.state.executing_count))
    return [pid for pid, tasks in states.values() if tasks]


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL] if os.name == "posix" else [])
def test_the_cluster_stops_when_the_command_does(client, how, tmp_path):
    with running(tmp_path, *COMMANDS["ask"], "--cluster", client.scheduler.address) as process:
        eventually(lambda: len(executing(client)) == 2)
        process.send_signal(how)
        assert ending(process) in [(130, "error: interrupted\n"), (-signal.SIGKILL, "")]
    assert eventually(lambda: not executing(client))


@pytest.mark.slow
def test_a_killed_dask_worker_costs_no_answer(client):
    kb = KnowledgeBase([f"x{index} => x{index + 1}" for index in range(300)])
    pairs = [(first, second) for first in range(0, 300, 9) for second in range(0, 300, 9)]
    queries = [f"x{first} => x{second}" for first, second in pairs]
    answers = kb.ask_many(queries, "dpll", executor=client)
    early = [next(answers) for _ in range(20)]
    for pid in client.run(os.getpid).values():
        os.kill(pid, signal.SIGKILL)
    assert [bool(answer) for answer in [*early, *answers]] == [a <= b for a, b in pairs]


@pytest.mark.slow
def test_a_killed_dask_worker_costs_no_cube(client):
    killed = []

    def kill():
        killed.append(eventually(lambda: (busy := executing(client))[1:] and busy)[0])
        os.kill(killed[0], signal.SIGKILL)

    killer = threading.Thread(target=kill)
    killer.start()
    assert solve(pigeonhole(9), split=True, executor=client).status is Status.UNSAT
    killer.join()
    assert killed


@pytest.mark.parametrize("listens", [False, True])
def test_an_unreachable_scheduler(entail, listens, monkeypatch):
    monkeypatch.setattr("kb.commands.support.workers.SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        code, out, err = entail("phase", "--cluster", f"127.0.0.1:{silent.getsockname()[1]}")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert "cannot reach a Dask scheduler at 127.0.0.1" in err


@pytest.mark.slow
def test_a_cluster_with_no_workers_and_then_no_scheduler(entail, monkeypatch):
    monkeypatch.setattr("kb.commands.support.workers.SECONDS_TO_CONNECT", 1)
    with loopback_cluster(0) as cluster, cluster.get_client() as client:
        assert "has no workers" in entail("phase", "--cluster", cluster.scheduler_address).err
        threading.Timer(0.3, cluster.close).start()
        with pytest.raises(WorkerError, match="no connection to the Dask scheduler"):
            list(KnowledgeBase("P").ask_many(["P"] * 1000, executor=client))


@pytest.mark.slow
def test_a_scheduler_that_goes_silent(monkeypatch):
    monkeypatch.setattr("solvers.parallel.cluster._MOST_UNANSWERED", 1)
    with loopback_cluster(0) as cluster, cluster.get_client() as client:
        cluster.scheduler.handlers["ncores"] = lambda **_: asyncio.sleep(2, {})
        with pytest.raises(WorkerError, match="stopped answering"):
            solve([[1]], split=True, executor=client)


@pytest.mark.parametrize("address", ["", "127.0.0.1", "foo://127.0.0.1:1", "127.0.0.1:99999", "4"])
def test_a_malformed_address(entail, address):
    code, _, err = entail("phase", "--cluster", address)
    assert (code, "an address such as tcp://HOST:8786" in err) == (2, True)


def test_without_the_extra(entail, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert 'pip install "entail-kb[cluster]"' in entail("phase", "--cluster", "unused").err
