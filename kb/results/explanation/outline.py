"""The steps of an explanation as an outline: nested by supposition, with similar steps merged.

Premises are P1, P2, ...; steps are 1, 2, ... Only a long explanation is folded, and whatever a
line cites is on another line.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from os.path import basename

from cnf.entry import ToldSchema
from cnf.errors import shorten
from cnf.rewriting.junctions import literals_in, signed
from cnf.sentence import FALSE, And, Cardinality, Iff, Not, Sentence, Symbol, size_of
from kb.results.describe import MOST_LISTED, counted, entry_line, located
from kb.results.explanation.data import ExplanationData, Step, StepContext
from kb.results.explanation.premise_names import PremiseNames, ranges
from kb.results.explanation.sums import abridged, folds, sum_lines
from kb.results.instances import by_schema, folded, schema_of

_LONGEST_SENTENCE = 400
_LARGEST_SHOWN = 60  # nodes of a premise
_MOST_UNFOLDED = 60  # steps
_MOST_ON_A_LINE = 10
_SMALLEST_GROUP = 4
_FEWEST_UNUSED = 4  # literals, for a premise to count as long
_WORDING = {
    "forward": "from {}",
    "lemma": "by the contradiction in {}",
    "contradiction": "by the contradiction in {}",
    "cases": "by the cases {}",
    "sum": "by adding up {}",
    "search": "from {}, by a search that is not shown",
    "tautology": "true in every model",
    "clause": "from {}",
    "denial": "from the negated query",
}

Scope = tuple[tuple[Sentence, ...], ...]
Group = tuple[list[Step], str | None]  # the steps of one line, and how they are alike


@dataclass(frozen=True)
class Line:
    depth: int
    text: str
    reason: str = ""
    steps: Sequence[Step] = ()  # none for a line that opens or closes a supposition
    details: Sequence[str] = ()  # the lines under a step that adds inequalities
    is_chain: bool = False  # otherwise each step after the first has its number in the text

    @property
    def number(self) -> str:
        ends = (self.steps[0], self.steps[-1]) if self.is_chain else self.steps[:1]
        return "-".join(str(step.number) for step in ends)

    @property
    def opens(self) -> bool:
        return not self.steps and self.text.endswith(":")


class Outline:
    def __init__(self, explanation: ExplanationData) -> None:
        self._explanation = explanation
        self.names = PremiseNames(explanation.premises, explanation._names)
        self.numbers = self.names.numbers
        self._literals: dict[int, int] = {}

    def premise_numbers(self, steps: Iterable[Step]) -> list[int]:
        return list({self.numbers[id(entry)]: None for step in steps for entry in step.premises})

    def premise_lines(self, is_brief: bool = False) -> list[str]:
        """A clause from DIMACS is shown as the implication that it is first used as, and a very
        long sentence by the parts that are used."""
        parts: dict[int, list[Sentence]] = {}
        for context in map(_context, self._explanation.steps):
            if context.part is not None:
                parts.setdefault(id(context.premise), []).append(context.part)
        steps, lines = self._explanation.steps, []
        added = {id(entry) for step in steps for each in step.addends for entry in each.premises}
        for index, entry in enumerate(self._explanation.premises):
            is_added = id(entry) in added
            used, remark = None if is_added else parts.get(id(entry)), ""
            if used and index in self._explanation._bare_clauses:
                entry = replace(entry, sentence=used[0])
            elif used and size_of(entry.sentence) > _LARGEST_SHOWN:
                whole = And(list(dict.fromkeys(used)))
                if size_of(whole) < size_of(entry.sentence):
                    entry, remark = replace(entry, sentence=whole), ", in a longer sentence"
            if index + 1 in self.names.own:
                entry = replace(entry, label=None)
            if is_brief and (source := entry.source):
                entry = replace(entry, source=source._replace(file=basename(source.file)))
            if is_added:
                lines.append(located(shorten(abridged(entry), _LONGEST_SENTENCE), entry))
            else:
                lines.append(entry_line(entry, _LONGEST_SENTENCE, remark))
        return lines

    def folds(self) -> list[list[int]]:
        return folds(self._explanation.premises, self._explanation.steps)

    def premise_groups(
        self, most: int | None, left_out: Container[int] = ()
    ) -> Iterator[tuple[ToldSchema | None, list[tuple[str, str]]]]:
        """Names and lines in the order of use, except that a schema's instances stand together.

        The many like premises of a step that adds them share one line, and so do the instances
        that no line cites. With `most` None, every premise has its own. A premise in `left_out`
        gets no line of its own.
        """
        lines, premises = self.premise_lines(), self._explanation.premises

        def row(fold: list[int]) -> tuple[str, str]:
            is_fact = type(signed(premises[fold[0] - 1].sentence)[0]) is Symbol
            noun = "facts" if is_fact else "rules"
            like = f"{len(fold):,} {noun}, such as " if len(fold) > 1 else ""
            return self.names.in_brief(fold), like + lines[fold[0] - 1]

        steps = self._explanation.steps
        ranks = {number: rank for rank, number in enumerate(self.premise_numbers(steps))}
        folds = self.folds()
        may_hide = len(folds) < len(premises) or any(self.schemas())
        cited = self._cited_premises(most) if may_hide else set()
        apart = set(range(1, len(premises) + 1)) if most is None else cited
        listed = [[number] for number in sorted(apart)]
        listed += filter(None, ([each for each in fold if each not in apart] for fold in folds))
        listed = [fold for fold in listed if len(fold) > 1 or fold[0] not in left_out]
        listed.sort(key=lambda fold: ranks.get(fold[0], len(ranks)))
        for schema, members in by_schema(listed, lambda fold: schema_of(premises[fold[0] - 1])):
            shown, hidden = folded(members, most)
            shown = [*shown, *(fold for fold in hidden if fold[0] in cited)]
            hidden = [fold for fold in hidden if fold[0] not in cited]
            rows = list(map(row, shown))
            if numbers := [number for fold in hidden for number in fold]:
                rest = f"{counted(len(numbers), 'more instance')}, which --all lists"
                rows.append((self.names.in_brief(numbers), rest))
            yield schema, rows

    def schemas(self) -> list[ToldSchema | None]:
        """That of each premise."""
        return list(map(schema_of, self._explanation.premises))

    def _cited_premises(self, most: int | None) -> set[int]:
        """Those that a line cites one by one. A sum or a search cites a whole list at once."""
        return {
            number
            for _, groups in self._folded_steps(most)
            for steps, kind in groups
            if kind != "chain" and steps[0].rule not in ("sum", "search")
            for number in self.premise_numbers(steps)
        }

    def _is_folded(self, most: int | None) -> bool:
        return most is not None and len(self._explanation.steps) > max(most, _MOST_UNFOLDED)

    def _folded_steps(self, most: int | None) -> Iterator[tuple[Scope, Iterable[Group]]]:
        steps = self._explanation.steps
        last_use = {each.number: step.number for step in steps for each in step.steps}
        for scope, group in groupby(steps, lambda step: _context(step).scope):
            run = list(group)
            singles = (([step], None) for step in run)
            yield scope, _groups(run, last_use) if self._is_folded(most) else singles

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[Line]:
        scope: Scope = ()
        for inner, groups in self._folded_steps(most):
            pairs = enumerate(zip(scope, inner, strict=False))
            shared = next((depth for depth, (old, new) in pairs if old != new), len(scope))
            for depth in range(shared, len(inner)):
                yield Line(depth, f"suppose {_all_of(inner[depth])}:")
            for index, (steps, kind) in enumerate(groups):
                closes = not index and len(inner) < len(scope) and inner == scope[: len(inner)]
                yield (
                    self._merged(len(inner), steps, kind)
                    if kind
                    else self._single(len(inner), steps[0], closes)
                )
            scope = inner
        if scope:
            yield Line(0, f"so {_short(self._explanation.answer.query)}")

    def _single(self, depth: int, step: Step, closes: bool) -> Line:
        claim, grounds = _context(step).claim, self._grounds([step])
        if step.pivot is not None:
            reason = (
                f"resolve {' and '.join(str(each.number) for each in step.steps)} on {step.pivot}"
            )
        elif name := self._name(step):
            opening = "from" if step.premises or step.steps else "given"
            reason = name if grounds == "nothing" else f"{opening} {grounds}: {name}"
        else:
            reason = _WORDING[step.rule].format(grounds)
        if claim == FALSE and self._explanation.method == "resolution":
            return Line(depth, str(FALSE), f"{reason}: the empty clause", [step])
        text = (
            "contradiction"
            if claim == FALSE and step is not self._explanation.steps[-1]
            else _short(claim)
        )
        if part := self._part(step):
            reason += f"; {part}"
        details = list(sum_lines(step, self.names)) if step.addends else ()
        return Line(depth, f"so {text}" if closes else text, reason, [step], details)

    def _name(self, step: Step) -> str | None:
        """A clause from DIMACS is shown in another form than the one that the rule matched."""
        bare = self._explanation._bare_clauses
        return None if any(n - 1 in bare for n in self.premise_numbers([step])) else step.name

    def _part(self, step: Step) -> str | None:
        claim, _, _, part, premise = _context(step)
        if part is None or premise is None or part == claim or step.name:
            return None
        if id(premise) not in self._literals:
            self._literals[id(premise)] = literals_in(premise.sentence)
        is_long = self._literals[id(premise)] >= literals_in(part) + _FEWEST_UNUSED
        return f"{self.names[self.numbers[id(premise)]]} has {_short(part)}" if is_long else None

    def _merged(self, depth: int, steps: Sequence[Step], kind: str) -> Line:
        claims = [_context(step).claim for step in steps]
        names = {self._name(step) for step in steps}
        name = f": {self._name(steps[0])}" if len(names) == 1 and None not in names else ""
        if kind == "chain":
            first, last = _short(claims[0]), _short(claims[-1])
            text = f"{first}, then {len(claims) - 2:,} more, then {last}"
            premises = self.names.in_brief(self.premise_numbers(steps))
            reason = f"each from the step before and one of {premises}{name}; --all shows them"
            return Line(depth, text, reason, steps, is_chain=True)
        others = (f"{step.number}. {_short(_context(step).claim)}" for step in steps[1:])
        text = ", ".join([_short(claims[0]), *others])
        return Line(depth, text, f"from {self._grounds(steps)}{name}", steps)

    def _grounds(self, steps: Sequence[Step]) -> str:
        earlier = {
            each.number for step in steps for each in step.steps if each.number < steps[0].number
        }
        numbers = sorted(self.premise_numbers(steps))
        is_sum = numbers and steps[0].addends
        names = [self.names.in_brief(numbers)] if is_sum else self.names.cited(numbers)
        cited = [*names, *ranges(map(str, sorted(earlier)))]
        if any(each.origin == "denial" for each in steps[0].addends):
            cited.append("the negated query")
        given = _all_of(list({each: None for step in steps for each in _context(step).given}))
        if not cited:
            return given or "nothing"
        if given:
            cited.append(f"given {given}")
        return ", ".join(cited)


def _context(step: Step) -> StepContext:
    return step._setting or StepContext(step.sentence, (), (), None, None)


def _groups(steps: list[Step], last_use: Mapping[int, int]) -> Iterator[Group]:
    """Splits the steps into groups that are shown as one line, each with its kind.

    "siblings" have the same grounds. In a "chain" each step follows from the one before.
    A single step has no kind.
    Only a chain leaves steps out, so it ends at any that a later line cites.
    """
    start = 0

    def causes(step: Step) -> tuple[object, ...]:
        return *(each.number for each in step.steps), *_context(step).given

    tests: dict[str, Callable[[Step, Step], bool]] = {
        "siblings": lambda before, step: (
            causes(step) == causes(before) and step.premises == before.premises
        ),
        "chain": lambda before, step: (
            causes(step) == (before.number,) and last_use[before.number] == step.number
        ),
    }
    while start < len(steps):
        best, end = None, start + 1
        for kind, is_alike in tests.items() if _can_merge(steps[start]) else ():
            if kind == "chain" and causes(steps[start]) != (steps[start].number - 1,):
                continue
            stop = start + 1
            while (
                stop < len(steps)
                and (kind == "chain" or stop - start < _MOST_ON_A_LINE)
                and _can_merge(steps[stop])
                and is_alike(steps[stop - 1], steps[stop])
            ):
                stop += 1
            if stop - start >= (2 if kind == "siblings" else _SMALLEST_GROUP) and stop > end:
                best, end = kind, stop
        yield steps[start:end], best
        start = end


def _can_merge(step: Step) -> bool:
    context = step._setting
    is_plain = context is not None and context.premise is not None and step.rule == "forward"
    return is_plain and type(signed(_context(step).claim)[0]) is Symbol


def _all_of(sentences: Sequence[Sentence]) -> str:
    return " and ".join(map(_bracketed if len(sentences) > 1 else _short, sentences))


def _bracketed(sentence: Sentence) -> str:
    is_loose = sentence.args and not isinstance(sentence, Not | Cardinality)
    return f"({_short(sentence)})" if is_loose else _short(sentence)


def _short(sentence: Sentence) -> str:
    if type(sentence) is Iff and type(sentence.args[0]) is Iff:
        # Without its brackets, `(A <=> B) <=> C` would be read as two equivalences.
        text, left = str(sentence), str(sentence.args[0])
        if text.startswith(left):
            return shorten(f"({left}){text[len(left) :]}", _LONGEST_SENTENCE)
    return shorten(str(sentence), _LONGEST_SENTENCE)
