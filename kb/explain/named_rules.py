"""A bounded search for a derivation in which every step is a rule that a textbook names.

The rules that take sentences apart are applied forwards, and those that build them backwards from
the goal. Cases and proof by contradiction come last. The search is not complete.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from cnf.rewriting.junctions import negated
from cnf.sentence import FALSE, And, Iff, Implies, Not, Or, Sentence, Xor
from kb.explain.lines import Line, Scope, lines_under
from kb.explain.rule_names import de_morgan, rule_name
from solvers.budget import Budget

_MOST_SUPPOSITIONS = 60  # tried in one search
_DEEPEST_GUESS = 2  # nested proofs by cases or by contradiction


def derive_by_named_rules(
    premises: Sequence[Sentence], query: Sentence, budget: Budget
) -> Line | None:
    known = {each: Line(each, "premise") for each in premises}
    level = _Level(known, (), iter(range(_MOST_SUPPOSITIONS)), budget)
    for guesses in range(_DEEPEST_GUESS + 1):
        if last := level.prove(query, guesses):
            return level.restated(last)
    return None


class _Level:
    """What is known under some suppositions. All levels of a search draw on one `allowance`."""

    def __init__(
        self, known: dict[Sentence, Line], scope: Scope, allowance: Iterator[int], budget: Budget
    ) -> None:
        self._known, self._scope, self._allowance, self._budget = known, scope, allowance, budget
        is_changed = True
        while is_changed:
            is_changed = False
            for line in list(known.values()):
                budget.check()
                for claim, minors in self._consequences(line.claim):
                    cost = 1 + sum(each.cost for each in [line, *minors] if each)
                    is_better = claim not in known or cost < known[claim].cost
                    if is_better and (made := self._infer(claim, line, *minors)):
                        known[claim], is_changed = made, True

    def prove(self, goal: Sentence, guesses: int) -> Line | None:
        if found := self._build(goal) or self._from_conditionals(goal):
            return found
        if conflict := self._conflict():
            return conflict if goal == FALSE else self._line(goal, "explosion", conflict)
        if type(goal) is Implies:
            end = self._suppose(*goal.args, guesses=guesses)
            return end and self._line(goal, "conditional proof", end)
        if isinstance(goal, And | Iff):
            both = [Implies(*goal.args[:2]), Implies(*goal.args[1::-1])]
            parts = goal.args if type(goal) is And else both
            return self._infer(goal, *(self.prove(each, guesses) for each in dict.fromkeys(parts)))
        options = filter(None, self._by_guessing(goal, guesses - 1) if guesses else ())
        return min(options, key=_length, default=None)

    def restated(self, line: Line) -> Line:
        """A derivation, and each supposition in it, must end in a step of its own."""
        is_own = line.scope == self._scope and line.rule not in ("premise", "supposed")
        return line if is_own else Line(line.claim, "forward", (line,), self._scope, "reiteration")

    def _consequences(self, sentence: Sentence) -> Iterator[tuple[Sentence, list[Line | None]]]:
        """Each with the other grounds that it needs, of which those that are missing are None."""
        args = sentence.args
        if type(sentence) is And:
            yield from ((each, []) for each in args)
        elif type(sentence) is Implies:
            yield args[1], [self._minor(args[0])]
            yield negated(args[0]), [self._minor(negated(args[1]))]
        elif type(sentence) is Iff:
            for one, other in args, args[::-1]:
                yield other, [self._minor(one)]
                yield Implies(one, other), []
        elif type(sentence) is Or:
            denials = {each: self._build(negated(each)) for each in args}
            left = [each for each in args if denials[each] is None] or [args[-1]]
            if len(left) < len(args):
                yield Or(left), [line for each, line in denials.items() if each not in left]
        elif type(sentence) is Xor and len(args) == 2:
            yield Iff(args[0], Not(args[1])), []
        elif type(sentence) is Not:
            inner = args[0]
            if (moved := de_morgan(sentence)) is not None:
                yield moved, []
            elif type(inner) is Not:
                yield inner.args[0], []
            elif type(inner) is Iff:
                yield Iff(inner.args[0], Not(inner.args[1])), []
            elif type(inner) is Implies:
                yield And(inner.args[0], negated(inner.args[1])), []

    def _minor(self, goal: Sentence) -> Line | None:
        """A conditional also holds if its antecedent is false or its consequent is true."""
        if (found := self._build(goal)) or type(goal) is not Implies:
            return found
        return self._infer(goal, self._build(Or(negated(goal.args[0]), goal.args[1])))

    def _build(self, goal: Sentence) -> Line | None:
        if goal in self._known:
            return self._known[goal]
        if type(goal) is And:
            return self._infer(goal, *map(self._build, dict.fromkeys(goal.args)))
        if type(goal) is Or:
            return self._infer(goal, next(filter(None, map(self._build, goal.args)), None))
        if (moved := de_morgan(goal)) is not None:
            return self._infer(goal, self._build(moved))
        if type(goal) is Not and type(goal.args[0]) is Not:
            return self._infer(goal, self._build(goal.args[0].args[0]))
        return None

    def _from_conditionals(self, goal: Sentence) -> Line | None:
        """By an equivalence, a constructive dilemma, resolution or hypothetical syllogisms."""
        lines = list(self._known.values())
        if goal.args and (found := next(filter(None, (self._infer(goal, e) for e in lines)), None)):
            return found
        arrows = [line for line in lines if type(line.claim) is Implies]
        for line in lines if type(goal) is Or else ():
            if type(line.claim) is Or:
                used = [
                    each
                    for each in arrows
                    if each.claim.args[0] in line.claim.args and each.claim.args[1] in goal.args
                ]
                if found := self._infer(goal, line, *used):
                    return found
        clauses = [line for line in lines if type(line.claim) is Or] if type(goal) is Or else []
        for pair in combinations(clauses, 2):
            if found := self._infer(goal, *pair):
                return found
        if type(goal) is not Implies:
            return None
        start, end = goal.args
        reached = {each.claim.args[1]: each for each in arrows if each.claim.args[0] == start}
        for _ in arrows:
            for arrow in arrows:
                middle, result = arrow.claim.args
                is_new = middle in reached and result not in reached
                if is_new and (made := self._infer(Implies(start, result), reached[middle], arrow)):
                    reached[result] = made
        return reached.get(end)

    def _by_guessing(self, goal: Sentence, guesses: int) -> Iterator[Line | None]:
        for line in list(self._known.values()):
            if type(line.claim) is Or and not any(map(self._build, line.claim.args)):
                ends = []
                for case in dict.fromkeys(line.claim.args):
                    if (end := self._suppose(case, goal, guesses=guesses)) is None:
                        break
                    ends.append(end)
                else:
                    yield self._line(goal, "proof by cases", line, *ends)
        if goal != FALSE:
            end = self._suppose(negated(goal), FALSE, guesses=guesses)
            yield end and self._line(goal, "proof by contradiction", end)

    def _suppose(self, supposed: Sentence, goal: Sentence, *, guesses: int) -> Line | None:
        if next(self._allowance, None) is None:
            return None
        line = Line(supposed, "supposed")
        scope = line.scope = (*self._scope, line)
        inner = _Level(self._known | {supposed: line}, scope, self._allowance, self._budget)
        end = inner.prove(goal, guesses)
        return end and inner.restated(end)

    def _conflict(self) -> Line | None:
        pairs = ((self._build(negated(each)), line) for each, line in self._known.items())
        found = [Line(FALSE, "forward", (one, other), self._scope) for one, other in pairs if one]
        return min(found, key=_length, default=None)

    def _infer(self, claim: Sentence, *grounds: Line | None) -> Line | None:
        """None unless all the grounds are there, and a named rule leads from them to the claim."""
        lines = [each for each in grounds if each]
        name = len(lines) == len(grounds) and rule_name([each.claim for each in lines], claim)
        return self._line(claim, name, *lines) if name else None

    def _line(self, claim: Sentence, name: str, *grounds: Line) -> Line:
        by_contradiction = "lemma" if self._scope else "contradiction"
        rule = {
            "proof by cases": "cases",
            "proof by contradiction": by_contradiction,
            "explosion": by_contradiction,
        }.get(name, "forward")
        return Line(claim, rule, grounds, self._scope, name)


def _length(last: Line) -> int:
    return len(lines_under(last, last.scope))
