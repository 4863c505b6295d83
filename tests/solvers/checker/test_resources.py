"""Timeouts, Ctrl-C and memory."""

import signal
import sys

import pytest

from cnf import Formula
from solvers.budget import Budget, OutOfBudgetError
from solvers.checker import verify
from tests.processes import output_of
from tests.solvers.leaks import MOST_BYTES_PER_CALL, bytes_kept_per_call, needs_glibc

CHAIN = Formula([[-variable, variable + 1] for variable in range(1, 1000)])


@pytest.mark.parametrize(
    "proof",
    [b"-1 1000 0 " * 1000, b"d 0 " * 300_000, b"1 " * 300_000],
    ids=["propagating", "deleting", "reading"],
)
def test_a_timeout_stops_it(proof):
    with pytest.raises(OutOfBudgetError):
        verify(CHAIN, proof, Budget(0))


def test_ctrl_c_stops_it():
    class Interrupted(Budget):
        def check(self):
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        verify(CHAIN, b"-1 1000 0 " * 1000, Interrupted())


SETUP = """
import contextlib, resource
from cnf import Formula
from solvers.budget import Budget, OutOfBudgetError
from solvers.checker import verify
chain = Formula([[-v, v + 1] for v in range(1, {length})])
proof = b"999999999999 0 -1 {length} 0 d -1 2 0 0"
def check_twice():
    verify(chain, proof)
    with contextlib.suppress(OutOfBudgetError):
        verify(chain, proof, Budget(0))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_running_out_of_memory_raises():
    script = """
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
for megabytes in range(1, 100):
    resource.setrlimit(resource.RLIMIT_AS, (size + megabytes * 2**20, -1))
    with contextlib.suppress(MemoryError):
        print(verify(chain, proof).reason[:6], megabytes > 3)
        break
"""
    assert output_of("-c", SETUP.format(length=100_000) + script) == "step 4 True\n"


@needs_glibc
def test_memory_is_given_back():
    setup = SETUP.format(length=40_000)
    assert bytes_kept_per_call(setup, "check_twice()") < MOST_BYTES_PER_CALL
