"""What a choice has changed, and what is still open."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from textwrap import wrap

from cnf.feature import Features
from cnf.text.names import spell_name
from kb.results.describe import MOST_LISTED, first_few, indent

_COLUMNS = 96
_MARKS = {True: "[x]", False: "[-]", None: "[ ]"}


def change_lines(
    before: Mapping[str, bool],
    after: Mapping[str, bool],
    chosen: Sequence[str],
    most: int | None = MOST_LISTED,
) -> Iterator[str]:
    """Between two backbones. The `chosen` symbols are left out."""
    changed = {
        name: after.get(name) for name in {**before, **after} if before.get(name) != after.get(name)
    }
    for title, value in [("now on", True), ("now off", False), ("open again", None)]:
        names = [
            spell_name(name)
            for name, each in changed.items()
            if each is value and (value is None or name not in chosen)
        ]
        if names:
            yield f"  {title}: {first_few(names, most)}"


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
