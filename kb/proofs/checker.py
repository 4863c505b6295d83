"""The checker of Fitch proofs. It matches the form of sentences, and calls no solver.

A line is right when its rule gives it from what it cites, and all of that is in scope. If every
line is right, each follows from the premises and the assumptions that are open at it.
Chains of `&` and `|` are matched as binary.py says. `xor` and counts have no rules.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cnf.errors import shorten
from cnf.sentence import Sentence
from kb.proofs.binary import binary
from kb.proofs.rules import DERIVED, RULES, Cited, justifies
from kb.proofs.wording import cite, mismatch
from kb.results.proofs.line import Citation, ProofLine


class Fault(NamedTuple):
    line: int
    message: str


@dataclass
class Scope:
    """What the next line may cite."""

    citable: dict[Citation, Cited] = field(default_factory=dict)
    # For the main proof and each open subproof, the keys that it has added to `citable`.
    levels: list[list[Citation]] = field(default_factory=lambda: [[]])
    seen: set[int] = field(default_factory=set)
    closed: dict[int, int] = field(default_factory=dict)  # each subproof's first and last line
    last: int = 0
    past_premises: bool = False

    def enter(self, line: ProofLine) -> None:
        """Close the subproofs that end before this line, and open the one that it starts."""
        opens = line.rule == "AS" and line.depth > 0
        while len(self.levels) - 1 > max(0, line.depth - opens):
            self._close()
        if opens:
            self.levels.append([])

    def add(self, line: ProofLine) -> None:
        self._keep(line.number, binary(line.sentence))
        self.seen.add(line.number)
        self.last = line.number
        self.past_premises |= line.rule != "PR"

    def _keep(self, citation: Citation, cited: Cited) -> None:
        self.citable[citation] = cited
        self.levels[-1].append(citation)

    def _close(self) -> None:
        keys = self.levels.pop()
        inside = {key: self.citable.pop(key, None) for key in keys}
        first, assumption, result = keys[0], inside[keys[0]], inside.get(self.last)
        assert isinstance(first, int)
        self.closed[first] = self.last
        # A subproof that ends inside a deeper one has no result, and cannot be cited.
        if isinstance(assumption, Sentence) and isinstance(result, Sentence):
            self._keep((first, self.last), (assumption, result))


def first_fault(lines: Sequence[ProofLine], *, basic: bool = False) -> Fault | None:
    """The first wrong line. A proof that ends inside a subproof is wrong at its last line."""
    for line, scope in in_scope(lines):
        if message := fault_of(line, scope, basic=basic):
            return Fault(line.number, message)
    if not lines:
        return Fault(1, "the proof has no lines")
    return Fault(lines[-1].number, "the proof ends inside a subproof") if lines[-1].depth else None


def in_scope(lines: Sequence[ProofLine]) -> Iterator[tuple[ProofLine, Scope]]:
    """Each line with its scope, which is valid until the next line is asked for."""
    scope = Scope()
    for line in lines:
        scope.enter(line)
        yield line, scope
        scope.add(line)


def fault_of(line: ProofLine, scope: Scope, *, basic: bool = False) -> str | None:
    """What is wrong with one line, if the lines before it are taken as they stand."""
    rule = line.rule
    if scope.seen and line.number <= scope.last:
        return f"its number must be greater than {scope.last}"
    if rule not in (*RULES, "PR", "AS"):
        return f"there is no rule {shorten(rule, 30)}: the rules are PR AS {' '.join(RULES)}"
    if line.depth != len(scope.levels) - 1:
        return "it is indented, but no assumption (AS) opens a subproof there"
    if rule in ("PR", "AS"):
        return _misplaced(line, scope)
    if basic and rule in DERIVED:
        return f"{rule} is a derived rule, and only the basic rules are allowed"
    for citation in line.citations:
        if citation not in scope.citable:
            return f"it cites {cite(citation)}, {_out_of_scope(citation, line.number, scope)}"
    cited, sentence = [scope.citable[each] for each in line.citations], binary(line.sentence)
    return None if justifies(rule, cited, sentence) else mismatch(line, cited)


def _misplaced(line: ProofLine, scope: Scope) -> str | None:
    if line.citations:
        return f"{line.rule} cites no lines"
    if line.rule == "AS" and not line.depth:
        return "an assumption opens a subproof: indent it, or write PR for a premise"
    if line.rule == "PR" and scope.past_premises:
        return "premises come before all other lines: a later assumption is AS, in a subproof"
    return None


def _out_of_scope(citation: Citation, number: int, scope: Scope) -> str:
    first, last = (citation, citation) if isinstance(citation, int) else citation
    if max(first, last) >= number:
        return "but a line can cite only what comes before it"
    if first not in scope.seen or last not in scope.seen:
        return f"but no sentence has the number {last if first in scope.seen else first}"
    if isinstance(citation, tuple):
        if any(level[:1] == [first] for level in scope.levels[1:]):
            return "but that subproof is still open: this line must be less indented"
        if first not in scope.closed:
            return f"but line {first} is not an assumption, so no subproof starts there"
        if scope.closed[first] != last:
            return f"but the subproof that starts at line {first} ends at {scope.closed[first]}"
    elif (whole := (first, scope.closed.get(first, 0))) in scope.citable:
        return f"which is inside a closed subproof: only the whole, {cite(whole)}, can be cited"
    around = [(start, end) for start, end in scope.closed.items() if start <= first and last <= end]
    if outer := [each for each in around if each != citation]:
        return f"which is inside the closed subproof {cite(min(outer))}"
    return f"but its last line, {last}, is inside a deeper subproof"
