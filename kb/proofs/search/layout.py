"""A tree of steps as the lines of a Fitch proof.

A sentence that is on an accessible line is cited and not proved again. Each line stands in the
outermost subproof that has all it needs, so that later subproofs can cite it too. A line that the
conclusion does not depend on is left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from cnf.errors import LimitError
from cnf.support.trampoline import Call, unwind
from kb.proofs.search.formulas import Formula, Formulas
from kb.proofs.search.steps import CUT, Step
from kb.results.proofs.line import Citation, ProofLine


@dataclass(eq=False, slots=True)
class _Line:
    formula: Formula
    rule: str
    cited: Sequence[_Line | _Scope] = ()


@dataclass(eq=False, slots=True)
class _Scope:
    """The main proof or a subproof. A subproof joins its parent's items once it is finished."""

    parent: _Scope | None
    items: list[_Line | _Scope] = field(default_factory=list)
    lines: dict[Formula, _Line] = field(default_factory=dict)
    formulas: int = 0  # a bit for each key of `lines`

    def write(self, line: _Line) -> _Line:
        self.items.append(line)
        self.lines.setdefault(line.formula, line)
        self.formulas |= 1 << line.formula
        return line

    def accessible(self, formula: Formula) -> _Line | None:
        scope: _Scope | None = self
        while scope is not None and formula not in scope.lines:
            scope = scope.parent
        return None if scope is None else scope.lines[formula]


def lay_out(
    formulas: Formulas, premises: Sequence[Formula], proof: Step, most: int
) -> list[ProofLine]:
    """Raises LimitError if that takes more than `most` lines after the premises."""
    main = _Scope(None)
    kept = [main.write(_Line(premise, "PR")) for premise in premises]
    last = unwind(_Writer(most).conclude(proof, main))
    if last.rule == "PR":
        last = main.write(_Line(last.formula, "R", [last]))
    lines: list[ProofLine] = []
    unwind(_number(main, 0, _depended_on([*kept, last]), formulas, {}, lines))
    return lines


class _Writer:
    def __init__(self, most: int) -> None:
        self._most, self._written = most, 0

    def conclude(self, step: Step, scope: _Scope) -> Call[_Line]:
        """Make the step's formula the last line of the scope."""
        line: _Line = yield self._write(step, scope, stays=True)
        if scope.items and scope.items[-1] is line:
            return line
        return self._add(scope, _Line(step.formula, "R", [line]))

    def _write(self, step: Step, scope: _Scope, stays: bool = False) -> Call[_Line]:
        if line := scope.accessible(step.formula):
            return line
        while not stays and scope.parent is not None and not step.needs & scope.formulas:
            scope = scope.parent
        if step.rule == CUT:
            for lemma in step.parts[:-1]:
                yield self._write(lemma, scope)
            result: _Line = yield self._write(step.parts[-1], scope, stays)
            return result
        cited: list[_Line | _Scope] = []
        for part in step.parts:
            if part.rule == "AS":
                inner = _Scope(scope)
                self._add(inner, _Line(part.formula, "AS"))
                yield self.conclude(part.parts[0], inner)
                scope.items.append(inner)
                cited.append(inner)
            else:
                cited.append((yield self._write(part, scope)))
        return self._add(scope, _Line(step.formula, step.rule, cited))

    def _add(self, scope: _Scope, line: _Line) -> _Line:
        self._written += 1
        if self._written > self._most:
            raise LimitError(f"the proof has more than {self._most:,} lines")
        return scope.write(line)


def _depended_on(roots: Sequence[_Line]) -> set[_Line | _Scope]:
    needed: set[_Line | _Scope] = set()
    stack: list[_Line | _Scope] = [*roots]
    while stack:
        item = stack.pop()
        if item not in needed:
            needed.add(item)
            stack += item.cited if isinstance(item, _Line) else (item.items[0], item.items[-1])
    return needed


def _number(
    scope: _Scope,
    depth: int,
    needed: set[_Line | _Scope],
    formulas: Formulas,
    citations: dict[_Line | _Scope, Citation],
    lines: list[ProofLine],
) -> Call[None]:
    for item in filter(needed.__contains__, scope.items):
        number = len(lines) + 1
        if isinstance(item, _Scope):
            yield _number(item, depth + 1, needed, formulas, citations, lines)
            citations[item] = number, len(lines)
        else:
            cited = tuple(citations[each] for each in item.cited)
            sentence = formulas.sentences[item.formula]
            lines.append(ProofLine(number, sentence, item.rule, cited, depth))
            citations[item] = number
