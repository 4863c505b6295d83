"""One line of a Fitch proof."""

from __future__ import annotations

from dataclasses import dataclass

from cnf.sentence import Sentence

# The number of a line, or the first and last lines of a subproof.
Citation = int | tuple[int, int]


@dataclass(frozen=True, slots=True)
class ProofLine:
    """One line of a Fitch proof.

    Attributes:
        number: The number by which later lines cite it.
        sentence: What it asserts. A contradiction is `FALSE`.
        rule: One of `PR AS R X IP ~I ~E &I &E vI vE ->I ->E <->I <->E DS MT DNE DeM LEM`.
        citations: Line numbers, and for a subproof the pair of its first and last line.
        depth: How many subproofs it is in. `AS` always opens a new one.
    """

    number: int
    sentence: Sentence
    rule: str
    citations: tuple[Citation, ...] = ()
    depth: int = 0
