import threading

import pytest

from cnf import Formula
from solvers import Status, cdcl, solve
from solvers.checker import verify
from solvers.generators import random_ksat
from solvers.local import walksat
from tests.oracle import pigeonhole, satisfies


def never_done(formula, run, budget, *_):
    while True:
        budget.check()


def test_local_search_wins_and_stops_cdcl(monkeypatch):
    monkeypatch.setattr(cdcl, "run", never_done)
    formula = random_ksat(500, 1900, seed=1)
    result = solve(formula, "portfolio", timeout=60)
    assert (result.stats["won_by_local_search"], result.timed_out) == (1, False)
    assert satisfies(result.model, formula)


def test_cdcl_wins_and_stops_local_search(monkeypatch):
    monkeypatch.setattr(walksat, "run", never_done)
    before = set(threading.enumerate())
    assert solve(pigeonhole(6), "portfolio").status is Status.UNSAT
    assert set(threading.enumerate()) <= before


@pytest.mark.parametrize("verdict", [Status.UNKNOWN, Status.UNSAT])
def test_only_cdcl_can_refute(monkeypatch, verdict):
    monkeypatch.setattr(walksat, "run", lambda *_: verdict)
    monkeypatch.setattr(cdcl, "run", never_done)
    assert solve([[1]], "portfolio", timeout=0.05).status is Status.UNKNOWN


def test_a_proof_is_written_only_for_a_refutation(tmp_path):
    solve(random_ksat(2000, 7800, seed=1), "portfolio", proof=tmp_path / "proof")
    assert not list(tmp_path.iterdir())
    solve(pigeonhole(5), "portfolio", proof=tmp_path / "proof")
    assert verify(Formula(pigeonhole(5)), (tmp_path / "proof").read_bytes()).verified
