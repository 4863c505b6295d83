"""What a choice has changed, and what is still open."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from textwrap import wrap
from typing import TYPE_CHECKING

from cnf.feature import Features
from cnf.sentence import NamedLiteral, Not, Sentence, Symbol
from cnf.text.names import spell_name
from cnf.text.printer import format_sentence
from kb.results.answer import Assignment
from kb.results.describe import MOST_LISTED, counted, first_few, indent

if TYPE_CHECKING:
    from kb.results.explanation import Explanation
    from kb.results.feature_tree import FeatureGroup

_COLUMNS = 96
_MARKS = {True: "[x]", False: "[-]", None: "[ ]"}


@dataclass(frozen=True)
class ChoiceOutcome:
    """What a step of a `Configurator` changed, or why it was refused. It is true if accepted.

    Attributes:
        accepted: Whether the step was made. If not, nothing has changed.
        chosen: The new choices, or those that were refused.
        taken_back: The choices that the step removed.
        forced: The symbols that have a new value, other than those that were chosen.
        released: The symbols that had a value, and are open again.
        still_open: How many symbols are open now. It is None after a refusal, and if there was no
            model before or after the step.
        was_forced: Whether the step only chose values that were forced already.
        take_back: After a refusal, a minimal set of earlier choices whose removal makes it
            possible. Older choices are kept first. It is empty if no such set exists.
        explanation: After a refusal, the rules and choices that forbid it, with the steps.
        is_from_file: Whether a file was refused. Then `chosen` is a minimal set to remove from it.
    """

    accepted: bool
    chosen: tuple[Sentence, ...] = ()
    taken_back: tuple[Sentence, ...] = ()
    forced: Assignment[bool] = field(default_factory=Assignment)
    released: tuple[str, ...] = ()
    still_open: int | None = None
    was_forced: bool = False
    take_back: tuple[Sentence, ...] = ()
    explanation: Explanation | None = None
    is_from_file: bool = False

    def lines(self, most: int | None = MOST_LISTED) -> list[str]:
        """Give the text that the REPL shows.

        Args:
            most: How many names a line lists, or None for all.

        Returns:
            The lines.

        Examples:
            >>> from kb import KnowledgeBase
            >>> KnowledgeBase("P => Q").configure().choose("P").lines()
            ['assumed: P', '  now on: Q', '  the configuration is complete']
        """
        return list(self._change_lines(most) if self.accepted else self._refusal_lines())

    def to_json(self) -> str:
        """Give the outcome as JSON.

        Returns:
            An object with a key for each attribute. A choice is an object with its `sentence`, and
            the `symbol` and `value` of a literal.

        Examples:
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase("P => Q").configure().choose("P").to_json())["forced"]
            {'Q': True}
        """
        fields = dict(vars(self))
        for name in ("chosen", "taken_back", "take_back"):
            fields[name] = list(map(_choice_json, fields[name]))
        if self.explanation is not None:
            fields["explanation"] = json.loads(self.explanation.to_json())
        return json.dumps(fields)

    def __bool__(self) -> bool:
        return self.accepted

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def _change_lines(self, most: int | None) -> Iterator[str]:
        if self.taken_back:
            yield f"taken back: {_listed(self.taken_back)}"
        if self.chosen:
            remark = "   (it was forced already)" if self.was_forced else ""
            yield f"assumed: {_listed(self.chosen)}{remark}"
        elif not self.taken_back:
            yield "that is chosen already"
            return
        on = [name for name, value in self.forced.items() if value]
        off = [name for name, value in self.forced.items() if not value]
        for title, names in [("now on", on), ("now off", off), ("open again", self.released)]:
            if names:
                yield f"  {title}: {first_few(list(map(spell_name, names)), most)}"
        if self.still_open:
            yield f"  {counted(self.still_open, 'symbol')} still open"
        elif self.still_open == 0:
            yield "  the configuration is complete"

    def _refusal_lines(self) -> Iterator[str]:
        if self.is_from_file:
            yield "refused: the file's choices have no model"
            yield f"  to make them possible, remove: {_listed(self.chosen)}"
        else:
            yield f"refused: {_listed(self.chosen)}"
            if self.take_back:
                yield f"  to make it possible, take back: {_listed(self.take_back)}"
            else:
                yield "  it is impossible whatever else is chosen"
        yield from str(self.explanation).split("\n")[1:]


def outcome_between(
    before: Mapping[str, bool],
    after: Mapping[str, bool],
    chosen: tuple[Sentence, ...],
    taken_back: tuple[Sentence, ...],
    still_open: int,
) -> ChoiceOutcome:
    """From the backbones before and after a step."""
    forced = newly_forced(before, after, chosen)
    released = tuple([name for name in before if name not in after])
    was_forced = bool(chosen) and all(map(_literal, chosen)) and before == after
    return ChoiceOutcome(True, chosen, taken_back, forced, released, still_open, was_forced)


def newly_forced(
    before: Mapping[str, bool], after: Mapping[str, bool], chosen: Sequence[Sentence]
) -> Assignment[bool]:
    own = {literal[0] for literal in map(_literal, chosen) if literal}
    changed = () if after is before else after.items()
    return Assignment(
        (name, value) for name, value in changed if before.get(name) != value and name not in own
    )


def state_json(
    choices: Sequence[Sentence],
    conflicting: Sequence[Sentence],
    forced: Mapping[str, bool] | None,
    still_open: Sequence[str],
    groups: Sequence[FeatureGroup],
    can_undo: bool,
) -> str:
    """`forced` is None if there is no model."""
    state = {
        "choices": list(map(_choice_json, choices)),
        "consistent": forced is not None,
        "conflicting": list(map(_choice_json, conflicting)),
        "complete": forced is not None and not still_open,
        "forced": forced or {},
        "open": still_open,
        "open_groups": [group._asdict() for group in groups],
        "can_undo": can_undo,
    }
    return json.dumps(state)


def _literal(choice: Sentence) -> NamedLiteral | None:
    value = True
    while type(choice) is Not:
        choice, value = choice.args[0], not value
    return (choice.name, value) if type(choice) is Symbol else None


def _choice_json(choice: Sentence) -> dict[str, object]:
    symbol, value = _literal(choice) or (None, None)
    return {"sentence": format_sentence(choice), "symbol": symbol, "value": value}


def _listed(choices: Sequence[Sentence]) -> str:
    return ", ".join(map(str, choices))


def open_lines(
    names: Sequence[str], features: Features, forced: Mapping[str, bool], top: str | None
) -> Iterator[str]:
    """A feature that is settled is shown only on the way to one that is open."""
    loose = [spell_name(name) for name in names if name not in forced and name not in features]
    children: dict[str | None, list[str]] = defaultdict(list)
    has_open: Counter[str | None] = Counter()
    for name, feature in reversed(features.items()):
        if has_open[name] or name not in forced:
            has_open[feature.parent] += 1
            children[feature.parent].append(name)
    pending = [(0, name, False) for name in (children[None] if top is None else [top])]
    while pending:
        depth, name, opens_group = pending.pop()
        if opens_group:
            yield f"{indent(depth - 1)}{features[name].group}"
        yield f"{indent(depth)}{_MARKS[forced.get(name)]} {spell_name(name)}"
        below = sorted(children[name], key=lambda each: -features[each].group_number)
        numbers = [features[each].group_number for each in below]
        pending += [
            (depth + 2, each, numbers[at + 1 : at + 2] != [numbers[at]])
            for at, each in enumerate(below)
        ]
    if loose and top is None:
        joined = ", ".join(each.replace(" ", "\0") for each in loose)
        lines = wrap(joined, _COLUMNS, break_long_words=False, break_on_hyphens=False)
        yield from (f"  {line}".replace("\0", " ") for line in lines)
