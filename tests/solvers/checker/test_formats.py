from random import Random

import pytest

from cnf import Formula
from solvers.checker import is_binary, verify
from tests.oracle import pigeonhole
from tests.solvers.checker.reference import as_binary, as_text, cooks_proof

SQUARE = Formula([[1, 2], [1, -2], [-1, 2], [-1, -2]])


@pytest.mark.parametrize(
    "proof",
    [
        b"1 0 0",
        b"1\n\n0\n0\n",
        b"\t+01\v\f-0 ",
        b"c one\r\n1 0\r\n0\r\n",
        b"c one\r1 0\r0\r",
        "comment: \u22a5 d 1 2 0\n 1 c inside\n0 c after\nc last".encode(),
        b"d1 3 0\nd-3 0\n1 0\n",
        b"d 3 0\n1 0\n",
    ],
)
def test_spellings_of_text(proof):
    assert not is_binary(proof)
    assert verify(SQUARE, proof).verified


@pytest.mark.parametrize(
    "proof",
    [
        b"a\x02\x00",
        b"d\x00a\x02\x00a\x00",
        pytest.param(b"d 1 0\n" * 1000 + b"\x00a\x02\x00", id="a deletion that looks like text"),
    ],
)
def test_binary(proof):
    assert is_binary(proof)
    assert verify(SQUARE, proof).verified


@pytest.mark.parametrize("proof", [b"", b"0", b"d", b"abc", "d 1 0".encode("utf-16")])
def test_not_binary(proof):
    assert not is_binary(proof)
    assert not verify(SQUARE, proof).verified


@pytest.mark.parametrize(
    ("proof", "reason"),
    [
        (b"x", "step 1, line 1: expected a literal or 0"),
        (b"c\r\n1 2 0\r\n1\r\n2x 0", "step 2, line 4: expected a literal or 0"),
        (b"1 d 2 0", "step 1, line 1: expected a literal or 0"),
        (b"1-2 0", "step 1, line 1: expected a literal or 0"),
        (b"- 1 0", "step 1, line 1: expected a literal or 0"),
        (b"1 0\n0\n\xff", "step 3, line 3: expected a literal or 0"),
        (b"\n1\n2\n", "step 1, line 2: the proof ends before the clause's closing 0"),
        (b"%d 0" % (2**64 + 1), "step 1, line 1: a variable has more than 18 digits"),
        (b"a\x02\x00x", "step 2: a binary step must open with a or d"),
        (b"a\x02\x00a\x82", "step 2: the proof ends before the clause's closing 0"),
        (b"a\x01\x00", "step 1: -0 is not a literal"),
        (b"a" + b"\x82" * 9 + b"\x01\x00", "step 1: a literal has more than 9 bytes"),
    ],
)
def test_a_malformed_proof_is_refused_with_its_location(proof, reason):
    assert verify(SQUARE, proof) == (False, reason)


@pytest.mark.parametrize("write", [as_text, as_binary])
def test_damaged_bytes_never_refute_a_satisfiable_formula(write):
    random, formula, proof = Random(0), Formula(pigeonhole(3)[1:]), write(cooks_proof(3))
    for _ in range(2000):
        damaged = bytearray(proof[: random.randint(1, 2 * len(proof))])
        for _ in range(random.randint(1, 4)):
            damaged[random.randrange(len(damaged))] = random.choice(b"\x00\x01\x82\xff\nacd -019")
        assert not verify(formula, bytes(damaged)).verified
