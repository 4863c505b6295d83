"""The proofs that real solvers write."""

import io
from random import Random

import pytest

from cnf import Formula
from solvers import solve
from solvers.checker import verify
from tests.oracle import pigeonhole, random_clauses, with_gates
from tests.solvers.checker.reference import as_binary, as_text, steps_of

ENGINES = [
    "cadical103",
    "cadical153",
    "cadical195",
    "gluecard3",
    "gluecard4",
    "glucose3",
    "glucose4",
    "glucose42",
    "lingeling",
    "maplechrono",
    "maplecm",
]


def formulas():
    random = Random(0)
    yield pigeonhole(6)
    yield with_gates(random, pigeonhole(6), 42)
    for _ in range(8):
        yield random_clauses(random, 90, 460, (2, *[3] * 30)) + random_clauses(random, 90, 2, [1])


def proof_from(engine, clauses):
    if engine == "cdcl":
        proof = io.StringIO()
        assert solve(clauses, proof=proof, inprocess_interval=10).model is None
        return proof.getvalue().splitlines()
    pysat = pytest.importorskip("pysat.solvers")
    with pysat.Solver(name=engine, bootstrap_with=clauses, with_proof=True) as solver:
        assert not solver.solve()
        return solver.get_proof()


@pytest.mark.parametrize("engine", ["cdcl", *ENGINES])
def test_proofs_are_accepted(engine):
    for clauses in formulas():
        lines = proof_from(engine, clauses)
        for proof in "\n".join(lines).encode(), as_binary(steps_of(lines)):
            verdict = verify(Formula(clauses), proof)
            assert verdict.verified, verdict.reason


@pytest.mark.parametrize("engine", ["cdcl", *ENGINES])
def test_no_proof_fits_a_formula_with_a_clause_less(engine):
    clauses = pigeonhole(5)
    proof = "\n".join(proof_from(engine, clauses)).encode()
    for at in range(len(clauses)):
        assert not verify(Formula(clauses[:at] + clauses[at + 1 :]), proof).verified


def test_maplesat_is_right_but_for_its_numbering():
    """PySAT's MapleSAT writes each variable one too high. A release that fixes it passes too."""
    for clauses in formulas():
        steps = steps_of(proof_from("maplesat", clauses))
        lowered = [
            (kind, [literal - 1 if literal > 0 else literal + 1 for literal in clause])
            for kind, clause in steps
        ]
        assert any(verify(Formula(clauses), as_text(each)).verified for each in (lowered, steps))
