"""Checks DRAT proofs, with none of the solvers' search. `replay.pyx` has the loop.

Each added clause must be RUP, or RAT on its first literal, and the proof is complete once unit
propagation finds a conflict. `rules.pxd` says why that is sound, whatever is deleted.
"""

from __future__ import annotations

from typing import NamedTuple

from cnf.formula import Formula
from solvers.budget import UNLIMITED, Budget
from solvers.checker.replay import replay

__all__ = ["ProofCheck", "is_binary", "verify"]


class ProofCheck(NamedTuple):
    verified: bool
    reason: str


def verify(formula: Formula, proof: bytes, budget: Budget = UNLIMITED) -> ProofCheck:
    """Whether this DRAT proof, text or binary, refutes the formula.

    >>> verify(Formula([[1, 2], [1, -2], [-1, 2], [-1, -2]]), b"1 0 0").verified
    True
    >>> verify(Formula([[1, 2]]), b"1 0 0").reason
    'step 2, line 1: the empty clause does not follow by unit propagation'
    """
    return ProofCheck(*replay(formula.literals, proof, is_binary(proof), budget))


def is_binary(proof: bytes) -> bool:
    """A binary step opens with `a` or `d` and closes with a zero byte, which text never has.

    Nothing less tells them apart: `d 1 0` and a line break could open a binary deletion.
    """
    return proof.startswith((b"a", b"d")) and b"\0" in proof
