"""A document as a feature tree and constraints, for a writer.

The outline has exactly the document's models. A group stays in the tree only while its sentence is
among the entries, and the value of each added feature follows from the others.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from cnf.entry import Entry, Source
from cnf.errors import FormatWarning, shorten, warn
from cnf.formats.document import Document
from cnf.formats.feature_models.labels import label_remark
from cnf.formats.feature_models.renaming import REAL_NAME, encoded, substitute
from cnf.formats.feature_models.spans import SPAN
from cnf.formats.feature_models.tree import ADDED_ROOT, Group, meaning
from cnf.sentence import Sentence, Symbol
from cnf.text.names import spell_name

_GENERATED_LABEL = re.compile(
    r"(?s)(?:.*\.)?constraint-[0-9]+"
    r"|.*\.(?:root|mandatory|optional|or|alternative|group|constraint|cardinality)(?:-[0-9]+)?"
)
_MOST_NAMED = 3


@dataclass(slots=True)
class Branch:
    """A group as it is written."""

    kind: str  # as in Feature
    members: list[str] = field(default_factory=list)


class Outline:
    """`attributes` has every feature, in the order in which siblings are written."""

    def __init__(self, document: Document) -> None:
        entries = document.all_entries()
        mentioned = (name for entry in entries for name in entry.sentence.symbols)
        symbols = dict.fromkeys([*document.declared, *mentioned])
        features = {name: each for name, each in document.features.items() if name in symbols}
        self.attributes: dict[str, dict[str, Any]] = {
            name: dict(features[name].attributes) if name in features else {}
            for name in [*features, *symbols]
        }
        self.branches: dict[str, list[Branch]] = {}  # by parent
        self._numbers: dict[str, int] = {}  # the last that `_fresh` put after each stem

        groups: dict[tuple[str, int, str], Branch] = {}
        for name, each in features.items():
            if each.parent is not None:
                key = each.parent, each.group_number, each.group
                groups.setdefault(key, Branch(each.group)).members.append(name)
        # Of equal entries, the first is the tree's, and the others are constraints.
        unused = {each.sentence: index for index, each in reversed(list(enumerate(entries)))}
        in_tree, placed = set[int](), set[str]()
        for (parent, _, _), branch in groups.items():
            if (index := unused.pop(branch_meaning(parent, branch), None)) is not None:
                in_tree.add(index)
                placed.update(branch.members)
                self.branches.setdefault(parent, []).append(branch)
        roots = [name for name, each in features.items() if each.parent is None]
        if len(roots) == 1 and Symbol(roots[0]) in unused:
            self.root = roots[0]
            in_tree.add(unused[Symbol(self.root)])
        else:
            self.root = self._fresh("Root")
            self.attributes[self.root] = {"abstract": True, ADDED_ROOT: True}
        self.constraints = [each for index, each in enumerate(entries) if index not in in_tree]

        loose = [name for name in self.attributes if name not in placed and name != self.root]
        self._add_optional(loose)
        reason = "there are several trees" if roots[1:] else "a rule of the tree was retracted"
        warn_of(
            [name for name in loose if name in features and features[name].parent != self.root],
            f"{reason}, so the file has {{}} as optional under {listed([self.root])}",
        )

    def add_auxiliary(self) -> Symbol:
        """A new feature, which the caller defines by an equivalence."""
        name = self._fresh("Auxiliary")
        self.attributes[name] = {"abstract": True}
        self._add_optional([name])
        return Symbol(name)

    def written_names(self, forbidden: str, format_name: str) -> dict[str, str]:
        """The name of each feature in the file. `forbidden` matches what no name there may have."""
        names, taken = {}, set(self.attributes)
        for name, attributes in self.attributes.items():
            names[name] = name
            if re.search(forbidden, name):
                names[name] = self._fresh(substitute(name), taken)
                taken.add(names[name])
                attributes[REAL_NAME] = encoded(name)
        warn_of(
            [name for name, written in names.items() if name != written],
            f"{format_name} cannot spell {{}}: other tools will see _ for each dot, double quote "
            f"or control character, and entail reads the real name from the attribute {REAL_NAME}",
        )
        return names

    def _add_optional(self, names: list[str]) -> None:
        if not names:
            return
        branches = self.branches.setdefault(self.root, [])
        if not any(each.kind == "optional" for each in branches):
            branches.append(Branch("optional"))
        next(each for each in reversed(branches) if each.kind == "optional").members += names

    def _fresh(self, stem: str, taken: set[str] | None = None) -> str:
        name = stem
        while name in (taken or self.attributes):
            number = self._numbers[stem] = self._numbers.get(stem, 1) + 1
            name = f"{stem}_{number}"
        return name


def branch_meaning(parent: str, branch: Branch) -> Sentence:
    fewest, most = span_of(branch.kind)
    members = [Symbol(name) for name in branch.members]
    return meaning(Group(Symbol(parent), branch.kind, 0, Source("", 0), fewest, most, members))


def span_of(kind: str) -> tuple[int, int | None]:
    """The bounds of a group cardinality, and none for another kind."""
    if (span := SPAN.fullmatch(kind)) is None:
        return 0, None
    return int(span[1]), None if span[2] == "*" else int(span[2] or span[1])


def own_label(entry: Entry) -> str | None:
    """Its label, unless the reader of a feature model made that up."""
    return None if entry.label is None or _GENERATED_LABEL.fullmatch(entry.label) else entry.label


def remarks(entry: Entry) -> Iterator[str]:
    """The entry's comments as text, and last its label, where the readers look for it."""
    yield from filter(None, map(comment_text, entry._comments_above))
    yield from filter(None, [comment_text(entry._comment_beside)])
    if label := own_label(entry):
        yield label_remark(label)


def comment_text(comment: str) -> str:
    return re.sub(r"^\s*(?:#+|//+)", "", comment).strip()


def listed(names: list[str]) -> str:
    shown = ", ".join(shorten(spell_name(name)) for name in names[:_MOST_NAMED])
    return shown + (f" and {len(names) - _MOST_NAMED:,} more" if names[_MOST_NAMED:] else "")


def warn_of(names: list[str], message: str) -> None:
    """One warning for all the names, if there are any. They replace the first {} of the message."""
    if names:
        warn(message.replace("{}", listed(list(dict.fromkeys(names))), 1), FormatWarning)
