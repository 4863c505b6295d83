import io
import os
from random import Random

import pytest

from cnf import EntailError, Formula
from solvers import Status, solve
from solvers.checker import verify
from tests.oracle import hidden_pigeons, pigeonhole, random_clauses, with_gates


def refute(clauses, **options):
    proof = io.StringIO()
    return solve(clauses, proof=proof, **options).status, proof.getvalue().encode()


@pytest.mark.parametrize("interval", [1, 10, 1000])
def test_proofs_of_random_formulas_verify(interval):
    random, refuted = Random(interval), 0
    for _ in range(25):
        clauses = random_clauses(random, 80, 370, (2, *[3] * 30, 5)) + random_clauses(
            random, 80, 1, [1]
        )
        random.shuffle(clauses)
        status, proof = refute(clauses, reduce_interval=interval, inprocess_interval=interval)
        assert verify(Formula(clauses), proof).verified == (status is Status.UNSAT)
        refuted += status is Status.UNSAT
    assert refuted > 10


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1, 1], [-1, 2], [-2, -1]], pigeonhole(7)])
def test_a_proof_ends_in_the_empty_clause(clauses):
    _, proof = refute(clauses, reduce_interval=100)
    assert proof.splitlines()[-1] == b"0"
    assert verify(Formula(clauses), proof).verified


@pytest.mark.parametrize("count", ["eliminated_variables", "subsumed_clauses", "vivified_clauses"])
def test_simplification_is_in_the_proof(count):
    clauses, proof = with_gates(Random(0), pigeonhole(6), 42), io.StringIO()
    assert solve(clauses, proof=proof, inprocess_interval=10).stats[count] > 0
    assert verify(Formula(clauses), proof.getvalue().encode()).verified


def test_a_damaged_proof_is_rejected():
    formula, lines = Formula(pigeonhole(5)), refute(pigeonhole(5))[1].splitlines()
    for damaged in (
        lines[len(lines) // 2 :],
        lines[:20],
        [b"1 0", *lines],
        [b"x", *lines],
        [b"0"],
        [],
    ):
        assert not verify(formula, b"\n".join(damaged)).verified
    assert not verify(Formula(pigeonhole(5)[1:]), b"\n".join(lines)).verified


def test_only_a_refutation_replaces_the_file(file):
    path = file("old")
    path.chmod(0o600)
    mode = path.stat().st_mode
    solve([[1]], proof=path)
    solve(hidden_pigeons(20), proof=path, timeout=0.05)
    assert (path.read_text(), os.listdir(path.parent)) == ("old", [path.name])
    solve(pigeonhole(3), proof=path)
    assert verify(Formula(pigeonhole(3)), path.read_bytes()).verified
    assert path.stat().st_mode == mode


def test_refusals(tmp_path):
    with pytest.raises(EntailError, match="dpll writes no proof"):
        solve([[1]], "dpll", proof=tmp_path / "proof")
    with pytest.raises(EntailError, match="cannot write"):
        solve([[1]], proof=tmp_path / "missing" / "proof")
