"""What a watcher would read, at the end of the work."""

from threading import get_ident

import pytest

from cnf import Formula
from solvers import checker, solve
from solvers.budget import Meter
from tests.oracle import pigeonhole
from tests.solvers.counting.test_counting import count


@pytest.fixture
def watched(monkeypatch):
    monkeypatch.setattr(Meter, "thread", get_ident())
    monkeypatch.setattr(Meter, "gauge", None)


@pytest.mark.usefixtures("watched")
@pytest.mark.parametrize("solver", ["cdcl", "dpll", "walksat", "multiflip"])
def test_a_gauge_agrees_with_the_statistics(solver):
    stats = solve(pigeonhole(3), solver).stats
    assert Meter.gauge.done() == stats[Meter.gauge.unit] > 0


@pytest.mark.usefixtures("watched")
def test_the_checker_tells_where_it_is():
    proof = b"1 2 0\n0\n1 0\n"
    assert not checker.verify(Formula([[1, 2]]), proof).verified
    assert (Meter.gauge.done(), Meter.gauge.total) == (len(b"1 2 0\n0"), len(proof))


@pytest.mark.usefixtures("watched")
def test_a_count_tells_its_components():
    assert count([[1, 2, 3], [3, 4, 5], [5, 6, 1]]) == 45
    assert Meter.gauge.unit == "components counted"
    assert Meter.gauge.done() > 0


def test_unwatched_work_leaves_no_gauge_to_keep_its_solver_alive():
    solve(pigeonhole(3))
    assert Meter.gauge is None
