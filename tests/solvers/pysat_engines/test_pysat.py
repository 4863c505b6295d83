"""`pysat:NAME`."""

import subprocess
import sys
from random import Random

import psutil
import pytest

from cnf import EntailError, Formula
from kb import KnowledgeBase
from solvers import Status, pysat_engines, solve
from tests.interrupts import interrupted_after
from tests.oracle import ROOT, hidden_pigeons, is_satisfiable, random_clauses, satisfies
from tests.processes import busy_children, children, eventually, have_ended

ENGINES = ["pysat:cadical195", "pysat:g4", "pysat:maplesat", "pysat:kissat404"]
each_engine = pytest.mark.parametrize("solver", ENGINES)


@each_engine
def test_against_truth_tables(solver):
    random = Random(0)
    for clauses in [[], [[]], [[1], [-1]], *(random_clauses(random, 6, n) for n in (5, 30, 60))]:
        result = solve(Formula(clauses, 8), solver)
        assert result.status is (Status.SAT if is_satisfiable(clauses, 6) else Status.UNSAT)
        assert result.model is None or (len(result.model), satisfies(result.model, clauses)) == (
            8,
            True,
        )


@each_engine
def test_questions(solver):
    kb = KnowledgeBase("a: P; b: P => Q; c: R | S")
    assert kb.ask("Q", solver)
    assert kb.ask("R", solver).counterexample == {"P": True, "Q": True, "R": False, "S": True}
    assert [entry.label for entry in kb.why("Q", solver=solver).premises] == ["a", "b"]
    assert kb.backbone(solver=solver) == {"P": True, "Q": True}
    assert len(list(kb.models(solver=solver))) == 3


@each_engine
def test_a_timeout_ends_the_engine(solver):
    before = children()
    assert solve(hidden_pigeons(20), solver, timeout=0.3).timed_out
    assert children() <= before


def test_ctrl_c_ends_the_engine():
    before = children()
    with interrupted_after(0.3):
        solve(hidden_pigeons(20), ENGINES[0], timeout=60)
    assert children() <= before


@pytest.mark.skipif(sys.platform != "linux", reason="needs SIGIO on a pipe")
def test_the_engine_does_not_outlive_a_killed_parent():
    script = (
        "import solvers, tests.oracle as oracle; solvers.solve(oracle.hidden_pigeons(20), "
        "'pysat:g4')"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT) as parent:
        try:
            engines = eventually(lambda: busy_children(psutil.Process(parent.pid), 0.3))
        finally:
            parent.kill()
    assert eventually(lambda: have_ended(engines))


def test_refusals(monkeypatch):
    with pytest.raises(EntailError, match="did you mean glucose4"):
        solve([[1]], "pysat:glucos4")
    with pytest.raises(EntailError, match="writes no proof"):
        solve([[1]], "pysat:g4", proof="unused")
    pysat_engines._full_names.cache_clear()
    monkeypatch.setitem(sys.modules, "pysat.solvers", None)
    with pytest.raises(EntailError, match=r"pip install .entail-kb\[pysat\]"):
        solve([[1]], "pysat:g4")
