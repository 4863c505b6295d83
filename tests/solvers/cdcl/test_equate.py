"""Two copies of a random circuit, with Glucose and the proof checker as the oracles."""

import io
from random import Random

import pytest
from pysat.solvers import Glucose4

from benchmarks.circuits import Netlist
from cnf import Formula
from solvers import Status, solve
from solvers.checker import verify
from tests.oracle import random_clauses, satisfies


def miter(seed, inputs, size, is_spelled_out=False, faults=0):
    """Clauses that say the copies differ. In the second, `faults` gates have an input negated."""
    net, outputs = Netlist(), []
    shared_inputs = net.word(inputs)
    faulty = Random(seed).sample(range(size), faults)
    for is_second in (False, True):
        random, wires = Random(seed), list(shared_inputs)
        net.has_only_ands = is_second and is_spelled_out
        for index in range(size):
            a, b, c = (each * random.choice([1, -1]) for each in random.sample(wires[-inputs:], 3))
            a = -a if is_second and index in faulty else a
            kind = random.random()
            if kind < 0.1:
                wires.append(net.both(a, b))
            else:
                wires.append(net.choice(a, b, c if kind < 0.3 else -b))
        outputs.append(wires[-inputs:])
    net.has_only_ands = False
    clauses = list(net.miter(*outputs))
    random.shuffle(clauses)
    return clauses


@pytest.mark.parametrize("is_spelled_out", [False, True])
def test_two_copies_need_no_more_search(is_spelled_out):
    clauses, proof = miter(0, 40, 300, is_spelled_out), io.StringIO()
    result = solve(clauses, proof=proof, inprocess_interval=50)
    assert result.status is Status.UNSAT
    assert result.stats["equivalences"] > 100
    assert result.stats["conflicts"] < 400
    assert verify(Formula(clauses), proof.getvalue().encode()).verified


def test_it_can_be_switched_off():
    result = solve(miter(0, 10, 60), inprocess_interval=5, equate=False)
    assert result.stats["eliminations"] > 0 == result.stats["equivalences"]


def test_verdicts_models_and_proofs_are_right():
    random, found = Random(0), dict.fromkeys([Status.SAT, Status.UNSAT], 0)
    for seed in range(250):
        clauses = miter(seed, 10, 40, seed % 2, faults=seed % 3)
        clauses += random_clauses(random, 90, random.randrange(40), (2, 3, 3, 3))
        proof = io.StringIO()
        result = solve(clauses, proof=proof, seed=seed, inprocess_interval=random.randint(1, 3))
        with Glucose4(bootstrap_with=clauses) as peer:
            assert peer.solve() == (result.status is Status.SAT)
        if result.model:
            assert satisfies(result.model, clauses)
        else:
            assert verify(Formula(clauses), proof.getvalue().encode()).verified
        found[result.status] += result.stats["equivalences"]
    assert min(found.values()) > 500
