"""Text to one sentence: by the fast parser if it accepts the text, and otherwise by lark."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import accumulate
from threading import local
from typing import TYPE_CHECKING, NamedTuple

from cnf.errors import AmbiguityWarning, ArgumentTypeError, ParseError, shorten, warn
from cnf.parsing.ambiguities import ambiguities_in_query
from cnf.parsing.fast_parser import ClauseOutline, fast_parse, outline_clause
from cnf.parsing.grammar import run_grammar
from cnf.parsing.signs import Fault, depth_change, masked
from cnf.parsing.symbols import Spellings, UnambiguousSpellings
from cnf.sentence import Sentence
from cnf.support.limits import MAX_NESTING
from cnf.support.patterns import lazy_pattern
from cnf.text.names import QUOTED_OR_UNCLOSED, nfc

if TYPE_CHECKING:
    from cnf.grounding import Scope

_OTHER_LINE_END = lazy_pattern(r"\r\n?|[\x85\u2028\u2029]")
_MOST_RECENT_NAMES = 50_000


class _Recent(local):
    """This thread's cache of symbols for the fast parser."""

    def __init__(self) -> None:
        self.spellings = UnambiguousSpellings()


_RECENT = _Recent()


class Unparsed(NamedTuple):
    """Text that is known to be a sentence, since another process has read it."""

    text: str


def parse(text: str) -> Sentence:
    """Read one sentence from text.

    The connectives, from the tightest to the loosest, are `~`, `&`, `xor`, `|`, `=>` and `<=>`.
    Their usual spellings in words, Unicode and LaTeX are read too, and so are counts such as
    `atmost(1, A, B)`. Quantifiers and generators over finite sets are expanded.
    Text that parses but may mean something else draws an `AmbiguityWarning`.

    Args:
        text: One sentence, without a label. Put a name that has spaces in double quotes.

    Returns:
        The sentence, with its operands in the order written and nothing simplified.

    Raises:
        ParseError: The text is not exactly one sentence. The error gives the line and column.
        ArgumentTypeError: `text` is not a string.

    Examples:
        >>> parse("rain and not umbrella -> wet")
        parse('rain & ~umbrella => wet')
        >>> parse('"low fuel" ∨ Pit[1,2]').symbols
        ('low fuel', 'Pit[1,2]')
    """
    return parse_from(text, "<text>")


def _warn_of(ambiguity: str) -> None:
    warn(ambiguity, AmbiguityWarning)


def parse_from(
    text: str,
    file: str,
    on_ambiguity: Callable[[str], object] = _warn_of,
    scope: Scope | None = None,
) -> Sentence:
    if not isinstance(text, str):
        raise ArgumentTypeError(f"parse takes a string, not {type(text).__name__}")
    text = normalize(text)
    recent = _RECENT.spellings
    if len(recent) > _MOST_RECENT_NAMES:
        recent.clear()
    sentence = fast_parse(text, recent)
    if sentence is not None and not (scope and any(name in text for name in scope)):
        return sentence
    from cnf.grounding import is_schema_text
    from cnf.grounding.query import query_sentence

    bare, spellings = masked(text).rstrip(), Spellings()
    try:
        has_full_stop = bare.endswith(".") and not bare.endswith("..")
        statement = text[: len(bare) - 1] if has_full_stop else text
        if is_schema_text(statement, scope or {}):
            return query_sentence(statement, scope, on_ambiguity)
        if sentence is not None:
            return sentence
        sentence = parse_statement(statement, spellings)
    except Fault as fault:
        raise locate(fault, text, file, text.split("\n")) from None
    for ambiguity in ambiguities_in_query(text, spellings):
        on_ambiguity(f"in {shorten(text.strip())}: {ambiguity}")
    return sentence


def read_query(
    text: str, on_ambiguity: Callable[[str], object] = _warn_of
) -> Sentence | ClauseOutline:
    """As `parse`, but a clause is only outlined, which is all that a solver needs."""
    # The fast parser gives up at a carriage return, so ASCII text needs no normalising for it.
    outline = outline_clause(text if text.isascii() else normalize(text))
    return outline or parse_from(text, "<text>", on_ambiguity)


def built(query: Sentence | ClauseOutline | Unparsed) -> Sentence:
    """The query as a sentence. Its warnings were given when it was first read."""
    if isinstance(query, ClauseOutline | Unparsed):
        return parse_from(query.text, "<text>", lambda _: None)
    return query


def normalize(text: str) -> str:
    text = str.__str__(text)  # The fast parser takes no subclass, such as numpy's.
    if text.isascii() and "\r" not in text:
        return text
    return _OTHER_LINE_END.sub("\n", nfc(text))


def parse_statement(text: str, spellings: Spellings) -> Sentence:
    """Parse normalised text. Raises a `Fault`, for the caller to `locate` in its file."""
    if len(text) > MAX_NESTING:
        _check_nesting(text)
    sentence = fast_parse(text, spellings)
    return run_grammar(text, spellings) if sentence is None else sentence


def locate(
    fault: Fault, text: str, file: str, lines: list[str], line: int = 1, column: int = 1
) -> ParseError:
    """The error for a fault in `text`, which starts at `line` and `column` of `lines`."""
    breaks = text.count("\n", 0, fault.offset)
    column = fault.offset - text.rfind("\n", 0, fault.offset) + (0 if breaks else column - 1)
    line += breaks
    return ParseError(fault.describe(column), file, line, column, lines[line - 1])


def _check_nesting(text: str) -> None:
    if sum(map(text.count, "([{")) <= MAX_NESTING:
        return
    marks = list(re.finditer(rf"{QUOTED_OR_UNCLOSED}|[(\[{{)\]}}]", text))
    depths = accumulate(depth_change(mark[0]) for mark in marks)
    for mark, depth in zip(marks, depths, strict=True):
        if depth > MAX_NESTING:
            raise Fault(f"brackets nest deeper than the limit of {MAX_NESTING:,}", mark.start())
