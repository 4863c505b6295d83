"""The truth tree (analytic tableau) of the premises and the negated conclusion.

A branch closes on any sentence and its negation. Rules that do not fork are applied first, and
then the fork that leaves the fewest branches open. The search ends at the first branch that is
open with every line used: by Hintikka's lemma, its literals are a counterexample.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from cnf.sentence import (
    FALSE,
    TRUE,
    And,
    Cardinality,
    Iff,
    Implies,
    Not,
    Or,
    Sentence,
    Symbol,
    Xor,
)
from kb.results.proofs.proof import Proof
from kb.results.proofs.tableau import Branch, TableauLine
from solvers.budget import Budget

MOST_LINES = 2000
TOO_LARGE = f"the truth tree has more than {MOST_LINES:,} lines, so it is not shown"

# The name of a rule, and the sentences that it puts on each branch.
Expansion = tuple[str, Sequence[Sequence[Sentence]]]
_FALSEHOODS = (FALSE, Not(TRUE))


def expand(sentence: Sentence) -> Expansion | None:
    """The rule for a sentence, or None for a literal or a constant."""
    is_negated = isinstance(sentence, Not)
    inner = sentence.args[0] if is_negated else sentence
    sign, args = "~" * is_negated, inner.args
    if isinstance(inner, Not):
        return "~~", [args]
    if isinstance(inner, And | Or):
        parts = [Not(each) for each in args] if is_negated else args
        forks = isinstance(inner, Or) != is_negated
        name = sign + ("v" if isinstance(inner, Or) else "&")
        return name, [[each] for each in parts] if forks else [parts]
    if isinstance(inner, Implies):
        left, right = args
        return f"{sign}->", [[left, Not(right)]] if is_negated else [[Not(left)], [right]]
    if isinstance(inner, Iff | Xor):
        left, right = Xor(args[:-1]), args[-1]
        name = sign + ("<->" if isinstance(inner, Iff) else "xor")
        if isinstance(inner, Iff) != is_negated:
            return name, [[left, right], [Not(left), Not(right)]]
        return name, [[left, Not(right)], [Not(left), right]]
    if isinstance(inner, Cardinality):
        return f"{sign}count", _count_cases(inner, is_negated)
    return None


def _count_cases(count: Cardinality, is_negated: bool) -> list[list[Sentence]]:
    """Forks on the first operand. Each branch gets the count that the others must then meet."""
    if (value := _settled(count, 0, sum(count.units))) is not None:
        return [[TRUE if value != is_negated else FALSE]]
    first, others = count.args[0], count.args[1:]
    weights, unit = count.weights, count.units[0]
    terms = [weight * each for weight, each in zip(weights[1:], others, strict=True)]
    cases = []
    for literal, weight, units in ((first, weights[0], unit), (Not(first), 0, 0)):
        value = _settled(count, units, units + sum(count.units[1:]))
        if value is None:
            rest = type(count)(count.bound - weight, terms)
            cases.append([literal, Not(rest) if is_negated else rest])
        elif value != is_negated:
            cases.append([literal])
    return cases or [[FALSE]]


def _settled(count: Cardinality, least: int, greatest: int) -> bool | None:
    """The value of the count, if it is the same for all sums in this range."""
    fewest, most = count.span
    if greatest < fewest or least > most:
        return False
    return True if fewest <= least and greatest <= most else None


@dataclass
class _Path:
    """The lines from the root to the end of a branch."""

    numbers: dict[Sentence, int] = field(default_factory=dict)
    unused: list[tuple[int, Expansion]] = field(default_factory=list)
    closed_by: tuple[int, ...] = ()

    def opposite(self, sentence: Sentence) -> int | None:
        number = self.numbers.get(sentence.args[0]) if isinstance(sentence, Not) else None
        return number or self.numbers.get(Not(sentence))

    def add(self, line: TableauLine) -> None:
        if self.closed_by or line.sentence in self.numbers:
            return
        self.numbers[line.sentence] = line.number
        if line.sentence in _FALSEHOODS:
            self.closed_by = (line.number,)
        elif other := self.opposite(line.sentence):
            self.closed_by = (other, line.number)
        elif expansion := expand(line.sentence):
            self.unused.append((line.number, expansion))

    def take_next(self) -> tuple[int, Expansion]:
        """A fork with a branch that would add nothing new cannot help to close, so it is last."""

        def cost(index: int) -> tuple[bool, bool, int]:
            cases = self.unused[index][1][1]
            is_idle = any(all(each in self.numbers for each in case) for case in cases)
            left_open = sum(not any(map(self.opposite, case)) for case in cases)
            return len(cases) > 1, is_idle, left_open

        return self.unused.pop(min(range(len(self.unused)), key=cost))


def tableau_proof(
    premises: Sequence[Sentence], conclusion: Sentence, budget: Budget | None = None
) -> Proof | None:
    """None if the tree would have more than `MOST_LINES` lines. A spent budget raises."""
    tree: list[Branch] = []
    size, open_path = 0, None

    def write(path: _Path, new: Sequence[Sentence], rule: str, source: int | None) -> None:
        nonlocal size
        for sentence in new:
            size += 1
            lines.append(TableauLine(size, sentence, rule, source))
            path.add(lines[-1])

    pending: list[tuple[int, _Path, Sequence[Sentence], str, int | None]]
    pending = [(0, _Path(), premises, "premise", None)]
    while pending:
        depth, above, new, rule, source = pending.pop()
        path, lines = _Path(dict(above.numbers), list(above.unused)), list[TableauLine]()
        write(path, new, rule, source)
        if not depth:
            write(path, [Not(conclusion)], "negated conclusion", None)
        end = None
        while size <= MOST_LINES and not (end or path.closed_by):
            if budget is not None:
                budget.check()
            if not path.unused:
                end, open_path = "open", open_path or path
            elif open_path is not None:
                end = "unfinished"
            else:
                source, (rule, cases) = path.take_next()
                if len(cases) == 1:
                    write(path, cases[0], rule, source)
                else:
                    pending += [(depth + 1, path, case, rule, source) for case in reversed(cases)]
                    end = "fork"
        if size > MOST_LINES:
            return None
        tree.append(Branch(depth, tuple(lines), end or "closed", path.closed_by))
    model = None
    if open_path is not None:
        names = (name for each in (*premises, conclusion) for name in each.symbols)
        model = {name: Symbol(name) in open_path.numbers for name in names}
    return Proof(tuple(premises), conclusion, model is None, "tableau", model, tableau=tuple(tree))
