"""From the text of a `.kb` file to its entries and queries."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TypeVar

from cnf.entry import Entry, Source
from cnf.errors import ParseError, printable, shorten
from cnf.formats.document import Document
from cnf.formats.kb_format.schemas import (
    Grounder,
    Overrides,
    arithmetic_comment,
    layout_ambiguities,
)
from cnf.formats.kb_format.sections import is_question, section_ambiguities, sections
from cnf.grounding import Scope, is_schema_text
from cnf.parsing.ambiguities import ambiguities_in_query, ambiguities_in_rule, touching_comment
from cnf.parsing.fast_parser import plain_lines
from cnf.parsing.parser import locate, normalize, parse_statement
from cnf.parsing.prolog import refuse_procedure, refuse_variables
from cnf.parsing.signs import Fault, masked
from cnf.parsing.statements import BINDER, Statement, split_statements
from cnf.parsing.symbols import Spellings
from cnf.sentence import Sentence
from cnf.support.progress import tracked
from cnf.text.names import connective_called, spell_label

LabelledQuery = tuple[Sentence | str, str | None]
_Item = TypeVar("_Item")

NO_SENTENCES = "# No sentences."  # tells a saved, empty knowledge base from a file that was lost
MOST_ERRORS = 1000


def parse_document(
    text: str, file: str | None = None, scope: Scope | None = None, let: Overrides | None = None
) -> Document:
    """Read every statement, or raise one ParseError that lists all the faults."""
    lines, spellings = normalize(text).split("\n"), Spellings()
    if len(lines) == 1 and file is None and not scope and plain_lines(lines, spellings) == [0]:
        return Document([Entry(parse_statement(lines[0], spellings))], spellings=spellings)
    reader = _Reader(lines, file, spellings, scope, let)
    document = reader.document
    document.entries, document.queries = reader.read(reader.entry, _same)
    return document


def parse_lines(
    lines: list[str],
    file: str,
    spellings: Spellings,
    scope: Scope | None,
    let: Overrides | None,
    other_names: Iterable[str],
) -> Document | None:
    """For lines from which some have been taken out. None unless every statement is told."""
    reader = _Reader(lines, file, spellings, scope, let)
    if len(sections(reader.statements)[0]) < len(reader.statements):
        return None
    reader.other_names = other_names
    reader.document.entries, _ = reader.read(reader.entry, _same)
    return reader.document


def parse_queries(
    text: str, file: str, scope: Scope | None = None
) -> tuple[list[LabelledQuery], Document]:
    """The queries, or else every statement; and the ambiguities about them.

    A query that is known to parse stays as text, so that the process that answers it parses it.
    """
    reader = _Reader(normalize(text).split("\n"), file, Spellings(), scope, is_all_asked=True)
    told, asked = reader.read(reader.query, lambda entry: (entry.sentence, entry.label))
    if told and asked and not re.match(r"\s*TELL\s*\n", text):
        reader.document.ambiguities.append(
            f"{printable(file)}: only its queries are read: to use its sentences too, give "
            f"it as FILE"
        )
    queries, spellings = asked or told, reader.document.spellings
    if any(map(connective_called, spellings)):
        # The document warns of such a name, and parsing its query later would warn again.
        queries = [
            (parse_statement(query, spellings) if isinstance(query, str) else query, label)
            for query, label in queries
        ]
    return queries, reader.document


def _same(entry: Entry) -> Entry:
    return entry


class _Reader:
    def __init__(
        self,
        lines: list[str],
        file: str | None,
        spellings: Spellings,
        scope: Scope | None,
        let: Overrides | None = None,
        is_all_asked: bool = False,
    ) -> None:
        self._file, self._name, self._is_all_asked = file, file or "<text>", is_all_asked
        self._lines = lines
        self.statements, comments = split_statements(self._lines)
        self._special = [each for each in self.statements if not each.is_plain]
        self._is_prolog = any(each.is_rule for each in self._special)
        self.document = Document(
            [], closing_comments=[] if comments == [NO_SENTENCES] else comments
        )
        self.document.spellings = spellings
        if scope:
            self.document.scope = scope
        self.other_names: Iterable[str] = ()  # those of the lines that were taken out
        self._grounder = Grounder(self.document, file, let or {})

    def read(
        self, convert: Callable[[Statement], _Item], of_entry: Callable[[Entry], _Item]
    ) -> tuple[list[_Item], list[_Item]]:
        """`convert` takes an ordinary statement, and `of_entry` what another is grounded to."""
        document = self.document
        if not self._special and all(
            each.label is None
            and "<-" not in each.lines[0]
            and not is_schema_text(each.lines[0], document.scope)
            for each in self.statements
        ):
            with suppress(Fault):
                return list(map(convert, tracked(self.statements, "reading sentences"))), []
        told, asked = sections(self.statements)
        has_headings = len(told) + len(asked) < len(self.statements)
        if self._is_all_asked and not has_headings and any(map(is_question, told)):
            told, asked = [], self.statements
        items: tuple[list[_Item], list[_Item]] = [], []
        errors: list[ParseError] = []
        for section, converted in zip((told, asked), items, strict=True):
            labelled: dict[str, int] = {}
            for statement in tracked(section, "reading sentences"):
                try:
                    if statement.label is not None:
                        self._check_label(statement, labelled)
                    if not statement.is_plain:
                        self._check_meaning(statement, section is told)
                    if is_schema_text(statement.text, document.scope):
                        is_told = section is told and not self._is_all_asked
                        converted += map(of_entry, self._grounder.entries(statement, is_told))
                    else:
                        converted.append(convert(statement))
                except Fault as fault:
                    errors.append(self._located(fault, statement))
                except ParseError as error:
                    errors.append(error)
                if len(errors) >= MOST_ERRORS:
                    break
        if errors:
            raise ParseError.together(sorted(errors, key=lambda error: error.line))
        self._keep_comments()
        if self._is_all_asked:
            ambiguities = self._ambiguities([], asked or told)
        else:
            ambiguities = self._ambiguities(told, asked)
        self.document.ambiguities = [
            f"{printable(self._name)}:{line}: {ambiguity}" for line, ambiguity in ambiguities
        ]
        return items

    def entry(self, statement: Statement) -> Entry:
        sentence = parse_statement(statement.text, self.document.spellings)
        source = None if self._file is None else Source(self._file, statement.line)
        return Entry(
            sentence, statement.label, source, statement.comments_above, statement.comment_beside
        )

    def query(self, statement: Statement) -> LabelledQuery:
        text = statement.text
        is_sure = plain_lines([text], self.document.spellings) == [0]
        return text if is_sure else self.entry(statement).sentence, statement.label

    def _check_label(self, statement: Statement, labelled: dict[str, int]) -> None:
        label, line = statement.label, statement.line
        if label and label not in labelled:
            labelled[label] = line
        elif statement.is_numbered:
            statement.label = None  # a second list, or Markdown's way of numbering every item 1
        else:
            message = (
                f"the label {shorten(spell_label(label))} is also on line {labelled[label]}"
                if label
                else "a label cannot be empty"
            )
            raise ParseError(
                message, self._name, line, statement.label_column, self._lines[line - 1]
            )

    def _check_meaning(self, statement: Statement, is_told: bool) -> None:
        """Refuse a statement that parses but is ambiguous or meaningless."""
        text = statement.text
        bare = masked(text)
        start = len(bare) - len(bare.lstrip())
        if re.match(r"\s*[-−]{3,}[ \t]*\n", bare):
            raise Fault(
                "a line of dashes is not read: delete it, and start a conclusion with ∴", start
            )
        if is_told and not self._is_all_asked and is_question(statement):
            raise Fault(
                "a sequent is a question: put it under ASK:, or write a rule with =>, "
                "or | ~ for 'or not'",
                start,
            )
        if statement.is_rule and ";" in bare and not statement.has_full_stop:
            raise Fault(
                "after :- this may be 'or', or start another sentence: end the rule with a full "
                "stop, at its end or in place of this ;",
                bare.index(";"),
            )
        is_clause = statement.has_full_stop and re.search(
            r"<-(?![->])", self._lines[statement.line - 1]
        )
        if is_clause and statement.follows_semicolon and "<-" not in bare:
            raise Fault(
                "the ; before this may be 'or', or end the rule: write | or a full stop", start
            )
        if is_clause:
            refuse_procedure(text)
        if statement.is_rule and statement.has_full_stop and statement.follows_semicolon:
            raise Fault(
                "the ; before this rule may be 'or', or end a fact: write | for the one, or a "
                "full stop for the other",
                start,
            )
        if statement.has_full_stop and "(" in bare and not re.search(BINDER, bare):
            refuse_variables(text, self._is_prolog)

    def _located(self, fault: Fault, statement: Statement) -> ParseError:
        is_schema = re.match(r"\s*(?:for|forall|exists|let) ", statement.text)
        if is_schema and (advice := arithmetic_comment(statement, self._lines)):
            fault = Fault(advice, len(statement.text.rstrip()))
        elif (
            statement is self.statements[0]
            and len(self.statements) > 1
            and _is_like_title(statement)
            and not is_schema_text(statement.text, self.document.scope)
        ):
            fault = Fault(
                f"if this line is a title, start it with #; if not, {fault.message}", fault.offset
            )
        return locate(
            fault, statement.text, self._name, self._lines, statement.line, statement.column
        )

    def _keep_comments(self) -> None:
        """A heading has no entry to hold its comments, so they become closing comments."""
        for each in self._special:
            if each.heading:
                self.document.closing_comments += filter(
                    None, [*each.comments_above, each.comment_beside]
                )

    def _ambiguities(
        self, told: list[Statement], asked: list[Statement]
    ) -> Iterator[tuple[int, str]]:
        yield from self._grounder.warnings(self.other_names)
        yield from layout_ambiguities(self.statements, self._lines)
        yield from (
            (each.line, ambiguity) for each, ambiguity in section_ambiguities(told, self._lines)
        )
        dashed = (
            each
            for each in self._special
            if (each.label is None or each.is_numbered) and re.match(r"\s*-\s", each.text)
        )
        if first := next(dashed, None):
            yield (
                first.line,
                (
                    "a dash at the start of a line is read as 'not': write ~ for that, or * "
                    "for a bullet"
                ),
            )
        for each in self._special:
            if each.comment_beside or each.comments_above:
                for line in range(each.line, each.line + len(each.lines)):
                    if ambiguity := touching_comment(self._lines[line - 1]):
                        yield line, ambiguity
        for each in told:
            if (not each.is_plain or "<-" in each.lines[0]) and not each.is_schema:
                yield from (
                    (each.line, ambiguity)
                    for ambiguity in ambiguities_in_rule(each.text, each.is_rule)
                )
        is_plain_list = not any(each.heading for each in self._special)
        after_conclusion = (each for each in told if each.line > asked[0].line)
        if is_plain_list and asked and (later := next(after_conclusion, None)):
            yield (
                later.line,
                (
                    "this follows a conclusion, and counts as a premise of it too: move it up, or "
                    "write each argument as one sequent, as in P, P => Q ⊢ Q"
                ),
            )
        for each in asked:
            if not each.is_plain:
                yield from (
                    (each.line, ambiguity) for ambiguity in ambiguities_in_query(each.text, ())
                )


def _is_like_title(statement: Statement) -> bool:
    words = statement.text.split()
    has_operator = words[:1] in (["tell"], ["ask"]) or any(
        word.lower() in ("not", "or", "xor", "implies", "iff", "if", "v") for word in words
    )
    return (
        re.fullmatch(r"[\w\s.,'’()–—-]+(?::\s*(?:\w{3}[\w\s]*)?)?", statement.text) is not None
        and not has_operator
    )
