"""Finds the cells of a table of rules that became comments, but may have been meant as logic."""

from __future__ import annotations

import re
from collections.abc import Sequence

from cnf.errors import shorten
from cnf.formats.document import Document
from cnf.formats.spreadsheet import headings
from cnf.formats.spreadsheet.cells import Row
from cnf.formats.spreadsheet.columns import (
    ROWS_SAMPLED,
    Layout,
    is_evident_rule,
    is_unique,
    may_be_compound,
    role_of,
    sentences_in,
)
from cnf.formats.unused import Unused
from cnf.sentence import And, Not, Or, Xor
from cnf.text.names import QUOTED

_SPLIT_RULE = (
    "its cells read as sentences, but the rules are taken from {}: write each rule in one cell, as "
    "in A => B, or add a header that calls the columns label, rule and comment"
)
_UNKNOWN_HEADING = (
    "each cell below it is read as a whole rule: if that is meant, call the column rule; if not, "
    "write each rule in one cell, as in A => B"
)
_MOST_WORDS_IN_NAME = 4
_SWITCH = (
    "every rule is read, whatever the column says: delete the rows that are not wanted, or call it "
    "comment"
)
_WEIGHTS = "every rule must hold, whatever its weight: give costs to optimize, or call it comment"


class UnusedCells:
    def __init__(self, layout: Layout, document: Document, unused: Unused) -> None:
        self._layout, self._unused = layout, unused
        self._symbols = document.names()
        self._is_headed = role_of(self._heading(layout.rule)) == "rule"
        # With no implication, equivalence or count, each "rule" may be one side of a rule.
        self._may_be_halves = not self._is_headed and all(
            not entry.sentence.args or isinstance(entry.sentence, And | Or | Not | Xor)
            for entry in document.entries
        )

    def report(self, titles: Sequence[Row], body: Sequence[Row]) -> None:
        for row in titles:
            if text := next((each.text for each in row.cells if self._is_logic(each.text)), None):
                self._unused.add(
                    row.cells[0].line,
                    f"{shorten(text)} in row {row.number}",
                    "it is taken for a title: move it among the rules, or start it with #",
                )
        self._report_columns(body)
        self._report_rows_without_rules(body)
        self._report_number_signs(body)

    def _report_columns(self, body: Sequence[Row]) -> None:
        header, is_reported = self._layout.header, False
        is_numbered = self._are_numbered_rules(body)
        for column in range(max((len(row.cells) for row in body), default=0)):
            if is_numbered and column == self._layout.label:
                continue
            filled = [row for row in body if row.text(column)[:1] not in ("", "#")]
            if column != self._layout.rule and filled and (why := self._reason(column, filled)):
                name = headings.column_name(header, column)
                self._unused.add((header or filled[0]).cells[0].line, name, why)
                is_reported = is_reported or why not in (_SWITCH, _WEIGHTS)
        # A heading such as "Excludes" may be part of each rule. A split rule needs one warning.
        heading = self._heading(self._layout.rule)
        is_plain = self._is_headed or is_numbered or headings.is_remark(heading)
        if header and heading and body and not is_plain and not is_reported:
            self._unused.add(
                header.cells[0].line, f"the column heading {shorten(heading)}", _UNKNOWN_HEADING
            )

    def _are_numbered_rules(self, body: Sequence[Row]) -> bool:
        """Rows such as "r1,A => B" show what their columns are, under headings in any language."""
        roles = {role_of(self._heading(each)) for each in (self._layout.rule, self._layout.label)}
        return (
            not self._may_be_halves
            and roles.isdisjoint(("half", "step", "switch"))
            and all(
                re.fullmatch(r"(?i)(?:r|rule)[ _-]?\d+", row.text(self._layout.label))
                for row in body
            )
        )

    def _report_number_signs(self, body: Sequence[Row]) -> None:
        """In a cell such as `Screw #10 => Washer`, a part's number starts a comment."""
        for row in body:
            text = row.text(self._layout.rule)
            if "#" in text and (found := re.match(r"[^#]*(#\d.*)", re.sub(QUOTED, '""', text))):
                self._unused.add(
                    row.cells[0].line,
                    f"{shorten(found[1])} in row {row.number}",
                    "# starts a comment: put a name that has one in double quotes",
                )

    def _report_rows_without_rules(self, body: Sequence[Row]) -> None:
        """Report a row without a rule if it has logic or a rule's label, unlike a section title."""
        rule, label = self._layout.rule, self._layout.label
        empty = [row for row in body if not row.text(rule)]
        stems = {_stem(row.text(label)) for row in body if row.text(rule)} if empty else set()
        for row in empty:
            is_numbered = re.search(r"\d", row.text(label)) and _stem(row.text(label)) in stems
            if is_numbered or any(self._is_logic(cell.text) for cell in row.cells):
                self._unused.add(
                    row.cells[0].line,
                    f"row {row.number}",
                    f"it has no rule in {headings.column_name(self._layout.header, rule)}",
                )

    def _reason(self, column: int, rows: Sequence[Row]) -> str | None:
        heading = self._heading(column)
        role = role_of(heading)
        if role == "switch":
            return _SWITCH
        if headings.is_weight(heading):
            return _WEIGHTS
        if self._is_label_or_comment(column, rows):
            return None
        texts = list(dict.fromkeys(row.text(column) for row in rows))
        sample = texts[:ROWS_SAMPLED]
        sentences = sum(map(_reads_as_sentence, sample))
        if (
            2 * sentences > len(sample)
            or (self._may_be_halves and (sentences or (heading and _has_words(sample))))
            or (heading and (sentences or any(map(_reads_as_names, sample))))
            or (role in ("half", "step") and set(texts) <= {"0", "1"})
            or any(text in self._symbols for text in texts)
            or any(map(self._is_logic, sample))
        ):
            return _SPLIT_RULE.format(headings.column_name(self._layout.header, self._layout.rule))
        return None

    def _is_label_or_comment(self, column: int, rows: Sequence[Row]) -> bool:
        heading, texts = self._heading(column), [row.text(column) for row in rows]
        role = role_of(heading)
        if role == "comment" or headings.is_remark(heading):
            return True
        if headings.is_item_identifier(heading):
            return False
        is_plain = not heading or role in ("label", "rule") or headings.is_descriptive(heading)
        if not is_plain:
            return False
        is_label, is_left = (
            column == self._layout.label or role == "label",
            column < self._layout.rule,
        )
        if is_label:
            if not self._may_be_halves:
                return True
        elif any(text in self._symbols for text in texts):
            return False
        elif headings.is_descriptive(heading) and not self._may_be_halves:
            return not any(map(self._is_logic, texts[:ROWS_SAMPLED]))
        is_numbered = is_unique(rows, column) and all(
            re.fullmatch(r"[\w .-]*\d[a-z]?", text) for text in texts
        )
        if not self._may_be_halves:
            return (is_numbered and (is_left or not heading)) or (
                not heading and self._is_prose(texts)
            )
        # T1 beside T2 is a symbol, but r1 beside T2 is a label.
        stems = set(map(_stem, self._symbols))
        if is_numbered and is_left and stems.isdisjoint(map(_stem, texts)):
            return True
        return is_label and not any(map(_reads_as_sentence, texts[:ROWS_SAMPLED]))

    def _is_prose(self, texts: Sequence[str]) -> bool:
        """Words in lower case are remarks in a table whose symbols all start with a capital."""
        return all(name[:1].isupper() for name in self._symbols) and all(
            text.islower() and text.replace(" ", "").isalpha() for text in texts
        )

    def _is_logic(self, text: str) -> bool:
        """Whether it is a sentence about the table's symbols, or one that no prose resembles."""
        if text in self._symbols:
            return True
        if not may_be_compound(text):
            return False
        if any(word in self._symbols for word in re.findall(r"\w+", text)):
            found = sentences_in(text)
            return any(name in self._symbols for each in found for name in each.symbols)
        if re.search(r"(?i)\b(?:implies|iff|xor|then)\b", text):
            return bool(sentences_in(text))
        return bool(re.search(r"[=-]>|[~|¬→↔∧∨⇒⇔]", text)) and is_evident_rule(text)

    def _heading(self, column: int | None) -> str:
        heading = self._layout.header.text(column) if self._layout.header else ""
        return "" if headings.is_made_up(heading) else heading


def _reads_as_sentence(text: str) -> bool:
    """A list of names, as in "Petrol, Diesel", counts too."""
    if re.fullmatch(r"[^\W\d][\w.]*(?: *[,;] *[^\W\d][\w.]*)*", text):
        return True
    return may_be_compound(text) and bool(sentences_in(text))


def _reads_as_names(text: str) -> bool:
    """Whether it is a short name, such as "Sport package", or several with connectives."""
    parts = re.split(r"(?i)[,;&|()]|[=-]>|\b(?:and|or|not)\b", text)
    return _has_words([text]) and all(len(part.split()) <= _MOST_WORDS_IN_NAME for part in parts)


def _has_words(texts: Sequence[str]) -> bool:
    return any(re.search(r"[^\W\d]", text) for text in texts)


def _stem(text: str) -> str:
    return re.sub(r"\d+", "0", text)
