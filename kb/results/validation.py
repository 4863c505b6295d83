"""Whether a configuration is valid, and if not why, as text, JSON and HTML."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any, Protocol

from cnf.entry import Entry
from cnf.errors import UndecidedError, printable, shorten
from cnf.text.printing_style import notation
from kb.results import describe, html
from kb.results.answer import Assignment
from kb.results.describe import MOST_LISTED
from kb.results.instances import by_schema, first_groups, schema_of

COLUMNS = ("verdict", "conflict", "conflicting_choices", "take_back", "message")
_LONGEST_RULE = 200
_INCONSISTENT = "the knowledge base is inconsistent, so no configuration is valid"


class Evidence(Protocol):
    """Works out the parts of a `Validation` that take a search."""

    def choices(self) -> Assignment[bool]: ...
    def conflict(self) -> tuple[list[Entry], Assignment[bool]]: ...
    def take_back(self) -> Assignment[bool] | None: ...


class Validation:
    """Whether choices are valid, and if not why. `KnowledgeBase.validate` returns it.

    As a bool it is `valid`. It is false for choices that could not be read, and raises
    `UndecidedError` if the time ran out. The reasons are worked out when they are first read or
    pickled, for the knowledge base as it was at the call. Each has the call's timeout anew.

    Args:
        valid: Whether some model has all the choices. None if there is an `error` or a `reason`.
        complete: Whether the symbols that were not chosen were taken as off.
        evidence: What works out the reasons. It is not an attribute.
        error: In a batch, why these choices could not be read. Otherwise None.
        reason: In a batch, why the solver could not decide. Otherwise None.

    Examples:
        >>> from kb import KnowledgeBase
        >>> print(KnowledgeBase("Towbar => Petrol").validate(["Towbar"], complete=True))
        invalid
          it breaks:
            Towbar => Petrol
          choices that conflict: Towbar, ~Petrol (not chosen)
          the fewest to take back: ~Petrol (not chosen)
    """

    __slots__ = ("_evidence", "_parts", "complete", "error", "reason", "valid")

    def __init__(
        self,
        valid: bool | None,
        complete: bool = False,
        evidence: Evidence | None = None,
        error: str | None = None,
        reason: str | None = None,
    ) -> None:
        self.valid, self.complete, self.error, self.reason = valid, complete, error, reason
        self._evidence = evidence
        self._parts: dict[str, Any] = {}

    def __bool__(self) -> bool:
        if self.reason is not None:
            raise UndecidedError(f"the answer is unknown: {self.reason}")
        return bool(self.valid)

    @property
    def verdict(self) -> str:
        """The answer in a word: "valid", "invalid", "unknown" or "unreadable"."""
        if self.valid is None:
            return "unknown" if self.error is None else "unreadable"
        return "valid" if self.valid else "invalid"

    @property
    def choices(self) -> Assignment[bool]:
        """The choices that were given, without those that are off only because of `complete`."""
        return Assignment() if self.error is not None else Assignment(self._part("choices"))

    @property
    def conflict(self) -> list[Entry]:
        """The rules that invalid choices break.

        If every symbol has a value, these are all the rules that are false. Otherwise they are a
        minimal set of rules that `conflicting_choices` cannot satisfy.
        """
        return list(self._part("conflict")[0]) if self.valid is False else []

    @property
    def conflicting_choices(self) -> Assignment[bool]:
        """A minimal set of the choices that no model has.

        With `complete`, it has symbols that are off by default only if the given choices are not
        enough.
        """
        return Assignment(self._part("conflict")[1] if self.valid is False else ())

    @property
    def take_back(self) -> Assignment[bool] | None:
        """The fewest choices without which the rest are valid, each with its value as chosen.

        With `complete`, a symbol that is off by default counts as a choice, and on a tie it is
        taken back before a given one. Reversing all of these then gives a nearest valid
        configuration. It is None if the knowledge base is inconsistent.
        """
        found = self._part("take_back") if self.valid is False else ()
        return None if found is None else Assignment(found)

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Render it as text, as `entail validate` prints it.

        Args:
            most: How many items of each list to show. With None, all are shown, and long
                rules are not shortened.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import KnowledgeBase
            >>> list(KnowledgeBase("P => Q").validate({"P": True}).lines())
            ['valid']
        """
        remark = self.error or self.reason
        yield f"{self.verdict}: {printable(remark)}" if remark else self.verdict
        if self.valid is not False:
            return
        try:
            rules = self.conflict
            yield "  it breaks:"
            yield from first_groups(
                by_schema(rules, schema_of),
                lambda rule: [describe.located(_rule_text(rule, most), rule)],
                most,
            )
            if not self.conflicting_choices:
                yield f"  {_INCONSISTENT}"
                return
            yield f"  choices that conflict: {_listed(self, self.conflicting_choices, most)}"
            yield f"  the fewest to take back: {_listed(self, self.take_back or {}, most)}"
        except UndecidedError as error:
            yield f"  the reasons are cut short: {printable(str(error))}"

    @notation("plain")
    def to_json(self) -> str:
        """Render it as JSON. A part for which the time ran out is null, and `reason` says so.

        Returns:
            One object on one line.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase("~P").validate(["P"]).to_json())["take_back"]
            {'P': True}
        """
        fields: dict[str, Any] = {"valid": self.valid, "verdict": self.verdict}
        fields |= dict.fromkeys(["conflict", "conflicting_choices", "take_back"])
        fields |= {"complete": self.complete, "error": self.error, "reason": self.reason}
        try:
            fields["conflict"] = list(map(describe.entry_json, self.conflict))
            fields["conflicting_choices"] = self.conflicting_choices
            fields["take_back"] = self.take_back
        except UndecidedError as error:
            fields["reason"] = str(error)
        return json.dumps(fields)

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def __repr__(self) -> str:
        remark = self.error or self.reason
        return f"<Validation {self.verdict}{f': {shorten(remark, 200)}' if remark else ''}>"

    def _repr_html_(self) -> str:
        heading, *rest = self.lines()
        reasons = html.text("\n".join(line[2:] for line in rest))
        title = html.paragraph(f"<b>{html.text(heading)}</b>")
        return html.block(title, f"<pre>{reasons}</pre>" if rest else "")

    def __getstate__(self) -> dict[str, Any]:
        names = [] if self.error is not None else ["choices"]
        names += ["conflict", "take_back"] if self.valid is False else []
        parts: dict[str, Any] = {}
        for name in names:
            try:
                parts[name] = self._part(name)
            except UndecidedError:
                continue
        plain = {name: getattr(self, name) for name in ("valid", "complete", "error", "reason")}
        return plain | {"_parts": parts, "_evidence": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            setattr(self, name, value)

    def _part(self, name: str) -> Any:
        if name not in self._parts:
            if self._evidence is None:
                raise UndecidedError("the time ran out before this result was stored")
            self._parts.setdefault(name, getattr(self._evidence, name)())
        return self._parts[name]


def cells_of(result: Validation, most: int | None) -> list[str]:
    """Its row of a table, under `COLUMNS`. `most` is as for `Validation.lines`."""
    cells, remark = [result.verdict], result.error or result.reason or ""
    try:
        if result.valid is False:
            cells.append(_rules_cell(result.conflict, most))
            cells.append(_listed(result, result.conflicting_choices, most))
            cells.append(_listed(result, result.take_back or {}, most))
            remark = "" if result.conflicting_choices else _INCONSISTENT
    except UndecidedError as error:
        remark = str(error)
    return [*cells, *[""] * (len(COLUMNS) - len(cells) - 1), remark]


def _rule_text(rule: Entry, most: int | None) -> str:
    """Only the sentence is shortened, so that a long label stays whole."""
    text = describe.entry_text(rule)
    if most is None or len(text) <= _LONGEST_RULE:
        return printable(text)
    return shorten(text, len(text) - len(str(rule.sentence)) + _LONGEST_RULE)


def _rules_cell(rules: list[Entry], most: int | None) -> str:
    """A shortened rule has its file and line, where the rest can be read."""
    texts = []
    for rule in rules[:most]:
        text = _rule_text(rule, most)
        texts.append(describe.located(text, rule) if text.endswith("...") else text)
    return "; ".join([*texts, *describe.rest_line(len(rules), most, "")])


def _listed(result: Validation, choices: Mapping[str, bool], most: int | None) -> str:
    given = result.choices
    texts = zip(choices, describe.literals(choices, choices), strict=True)
    marked = [text if name in given else f"{text} (not chosen)" for name, text in texts]
    return describe.first_few(marked, most)
