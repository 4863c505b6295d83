"""Timeouts, Ctrl-C, the GIL and memory. How fast a solver stops is measured in benchmarks/."""

import sys
import threading

import pytest

from solvers import SOLVERS, Status, solve
from tests.interrupts import interrupted_after
from tests.oracle import hidden_pigeons
from tests.processes import output_of
from tests.solvers.leaks import MOST_BYTES_PER_CALL, bytes_kept_per_call, needs_glibc

ENDLESS = hidden_pigeons(20)
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
each_solver = pytest.mark.parametrize("solver", SOLVERS)


@each_solver
def test_a_timeout_gives_unknown(solver):
    solve([[1]], solver)
    result = solve(ENDLESS, solver, timeout=0.05)
    assert (result.status, result.model) == (Status.UNKNOWN, None)
    assert "timed out after 0.05 s" in result.reason


@each_solver
def test_ctrl_c_stops_it(solver):
    with interrupted_after(0.1):
        solve(ENDLESS, solver, timeout=60)


@each_solver
def test_other_threads_run_during_a_search(solver):
    # With so long an interval, this thread gets the GIL back only if the search lets go of it.
    interval = sys.getswitchinterval()
    search = threading.Thread(target=solve, args=(ENDLESS, solver), kwargs={"timeout": 0.5})
    solve([[1]], solver)
    sys.setswitchinterval(100)
    try:
        search.start()
        search.join(0.05)
        assert search.is_alive()
    finally:
        sys.setswitchinterval(interval)
        search.join()


MEMORY = """
import resource, numpy as np
from cnf import Formula
from solvers import solve
def size():
    return int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
chain = Formula([[-v, v + 1, v + 2] for v in range(1, {length})])
solve([[1]], "{solver}")
"""


@linux_only
@pytest.mark.parametrize("solver", ["cdcl", "dpll", "walksat"])
def test_running_out_of_memory_raises(solver):
    script = """
failures = 0
for megabytes in range(1, 400, 3):
    resource.setrlimit(resource.RLIMIT_AS, (size() + megabytes * 2**20, -1))
    try:
        status = solve(chain, "{solver}", **{options}).status.name
        break
    except MemoryError:
        failures += 1
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
print(status, failures > 2)
"""
    options = {"branching": "first"} if solver == "dpll" else {}
    filled = (MEMORY + script).format(length=300_000, solver=solver, options=options)
    assert output_of("-c", filled) == "SAT True\n"


FORMULAS = """
from cnf import Formula
from solvers import solve
from solvers.generators import pigeonhole
hard = pigeonhole(12)
long, short = (Formula([[-v, v + 1, v + 2] for v in range(1, n)]) for n in (30_000, 300))
"""


@needs_glibc
@each_solver
def test_memory_is_given_back(solver):
    # A large formula and a hard one are cut short, and an easy one ends, on any machine.
    stopped = f"[solve(formula, {solver!r}, timeout=0) for formula in (long, hard)]"
    call = f"{stopped}, solve(short, {solver!r})"
    assert bytes_kept_per_call(FORMULAS, call) < MOST_BYTES_PER_CALL


@needs_glibc
@pytest.mark.parametrize(
    "leak",
    [
        "ctypes.CDLL(None).malloc(2000)",
        "ctypes.CDLL(None).malloc(2**26)",
        "threading.Thread(target=ctypes.CDLL(None).malloc, args=[2000]).start()",
        "threading.Thread(target=threading.Event().wait, daemon=True).start()",
        "globals().setdefault('kept', []).append([object() for _ in range(50)])",
    ],
)
def test_a_planted_leak_is_seen(leak):
    assert bytes_kept_per_call("import ctypes, threading", leak) > MOST_BYTES_PER_CALL
