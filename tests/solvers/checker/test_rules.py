"""Which steps hold: by example, and beside truth tables and a naive checker."""

import io
import re
from collections import Counter
from random import Random

import pytest

from cnf import Formula
from solvers import solve
from solvers.checker import verify
from tests.oracle import is_satisfiable, pigeonhole
from tests.solvers.checker.reference import (
    Reference,
    as_binary,
    as_text,
    cooks_proof,
    mutated,
    random_formula,
    random_proof,
    steps_of,
)

SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
# The square, once 3 is true.
GUARDED = [[*clause, -3] for clause in SQUARE]


def outcome(clauses, steps):
    """As `Reference.check` gives it. Text and binary must agree."""
    outcomes = set()
    for proof in as_text(steps), as_binary(steps):
        verified, reason = verify(Formula(clauses), proof)
        location = re.match(r"step (\d+)", reason)
        outcomes.add((verified, location and int(location[1])))
    [only] = outcomes
    return only


@pytest.mark.parametrize(
    ("clauses", "proof"),
    [
        pytest.param([[]], "", id="an empty clause in the formula"),
        pytest.param([[1], [-1, 2], [-2]], "d 1 0/5 0", id="a formula that propagation refutes"),
        pytest.param(SQUARE, "1 0", id="no closing empty clause"),
        pytest.param(SQUARE, "1 1 1 0/0", id="repeated literals"),
        pytest.param([[1, 1, 2], *SQUARE[1:]], "1 0/0", id="repeated literals in the formula"),
        pytest.param(SQUARE, "1 -1 0/d -1 1 0/1 0/0", id="a tautology"),
        pytest.param([*SQUARE, [3, -3]], "3 0/1 0/0", id="a tautology is no partner"),
        pytest.param([*SQUARE, [2, 1]], "d 1 2 0/1 0/0", id="one of two copies deleted"),
        pytest.param(SQUARE, "d 1 0/d 1 2 3 0/d 0/1 0/0", id="absent clauses deleted"),
        pytest.param([*GUARDED, [3]], "d 3 0/1 0/0", id="a unit deleted"),
        pytest.param([*GUARDED, [4], [-4, 3]], "d -4 3 0/1 0/0", id="a reason deleted"),
        pytest.param([*SQUARE, [3]], "d 3 0/-3 0/1 0/0", id="RAT against a deleted unit"),
        pytest.param([*SQUARE, [3], [-3, 4]], "d -3 4 0/-4 0/1 0", id="RAT against a lost reason"),
        pytest.param([*SQUARE, [3, 4]], "-3 -4 0/1 0/0", id="a blocked clause"),
        pytest.param([*SQUARE, [3, 4]], "d 3 4 0/-3 0/1 0/0", id="a deleted clause is no partner"),
        pytest.param(SQUARE, f"{10**18 - 1} 0/-{2**32 + 1} 0/1 0/0", id="huge variables"),
    ],
)
def test_accepted(clauses, proof):
    assert outcome(clauses, steps_of(filter(None, proof.split("/")))) == (True, None)


@pytest.mark.parametrize(
    ("clauses", "proof", "step"),
    [
        pytest.param([[1], [-1, 2]], "d -1 2 0/-2 0/0", 3, id="a fact without its reason"),
        pytest.param([[1]], "d 1 0/-1 0/0", 3, id="a fact without its unit"),
        pytest.param([[1], [-1, 2]], "-2 0/0", 1, id="a fact with its reason"),
        pytest.param([], "0", 1, id="no clauses"),
        pytest.param([], "1 0/-1 0/0", 2, id="a new variable both ways"),
        pytest.param([[1]], f"-{2**32 + 1} 0/0", 2, id="a variable that is 1 in 32 bits"),
        pytest.param(SQUARE, "0", 1, id="only the empty clause"),
        pytest.param(SQUARE, "d 2 1 1 0/1 0/0", 2, id="a needed clause deleted"),
        pytest.param([[-1, 2]], "1 3 0", 1, id="RAT on the second literal"),
        pytest.param([*SQUARE, [3, 4]], "-3 0/1 0/0", 1, id="a wrong step that is never used"),
        pytest.param(SQUARE, "1 2 0", None, id="no conflict"),
    ],
)
def test_rejected(clauses, proof, step):
    assert outcome(clauses, steps_of(proof.split("/"))) == (False, step)


def test_extended_resolution():
    steps = cooks_proof(7)
    assert outcome(pigeonhole(7), steps) == (True, None)
    assert not outcome(pigeonhole(7)[1:], steps)[0]
    assert not outcome(pigeonhole(7), [(kind, clause[::-1]) for kind, clause in steps])[0]


def judge(clauses, num_vars, steps):
    verified, step = outcome(clauses, steps)
    assert (verified, step) == Reference(clauses).check(steps)
    if verified:
        assert not is_satisfiable(clauses, num_vars)
    else:
        assert not Reference(clauses, keeps_facts=False).check(steps)[0]
    return verified


@pytest.mark.parametrize("keeps_facts", [True, False])
def test_random_proofs(keeps_facts):
    random, verdicts = Random(keeps_facts), Counter()
    for _ in range(150):
        num_vars = random.randint(4, 7)
        clauses = random_formula(random, num_vars)
        steps = random_proof(random, clauses, num_vars, keeps_facts)
        verdicts[judge(clauses, num_vars, steps)] += 1
    assert min(verdicts[True], verdicts[False]) > 25


def test_mutated_proofs():
    random, verdicts = Random(0), Counter()
    for _ in range(150):
        clauses, proof = random_formula(random, 8), io.StringIO()
        if solve(clauses, proof=proof).model is not None:
            continue
        steps, weakened = steps_of(proof.getvalue().splitlines()), list(clauses)
        while not is_satisfiable(weakened, 8):
            weakened.pop(random.randrange(len(weakened)))
        for _ in range(5):
            mutant = mutated(random, steps, clauses, 8)
            verdicts[judge(clauses, 8, mutant)] += 1
            assert not judge(weakened, 8, mutant)
    assert min(verdicts[True], verdicts[False]) > 25
