"""Misuse warnings, for Python calls that are valid but probably not what was meant."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.entry import Entry
from cnf.errors import AmbiguityWarning, ArgumentError, EntailError, shorten, warn
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import parse_document
from cnf.parsing.signs import BINARY_SIGNS
from cnf.support.file_system import files
from cnf.text.names import quote, spell_name

_LIKE_A_FILE = r"[^\W\d][\w.]*\.(?i:kb|cnf|dimacs|csv|tsv|txt|uvl|xml|pl|gz|xz|bz2)"

# What forms and tables write for a truth value.
_TRUTH_WORD = r"(?i)\s*(?:yes|no|true|false|on|off|(?:un)?checked|(?:un|de|not )?selected)\s*"


def of_bool(value: bool) -> None:
    warn(
        f"Python's {value} is read as the sentence {str(value).lower()}. If it came from P == Q or "
        f"P != Q, write Iff(P, Q) or Xor(P, Q); if it is meant, write {str(value).upper()}",
        AmbiguityWarning,
    )


def in_text(text: str, document: Document) -> Iterator[str]:
    if document.queries and not document.entries and "ASK" not in text.upper().split():
        raise ArgumentError(
            f"{shorten(text.strip())} is a question: ask it, or tell a rule with =>"
        )
    if found := re.search(r"\n(?:eg\b)|\t(?:op|o)\b|\vee\b", text):
        yield (
            f"Python has read the backslash in {found[0]!r} as an escape: write LaTeX in a raw "
            f"string, r'...'"
        )
    is_dotted = "." in text and len(text) < 256 and re.fullmatch(r"[^\W\d]\w*(?:\.\w+)+", text)
    if is_dotted and (re.fullmatch(_LIKE_A_FILE, text) or files().is_file(text)):
        yield (
            f"{text} is read as one symbol: write KnowledgeBase.load({text!r}) to open the "
            f"file, or {quote(text)!r} for the symbol"
        )


def of_second_argument(label: object) -> None:
    """For `tell(first, second)`."""
    if isinstance(label, str) and _is_sentence(label):
        warn(
            f"{shorten(label)} is taken for the label, and is not told: write tell([first, "
            f"second]) "
            f"for two sentences, or label={shorten(repr(label))} for a label",
            AmbiguityWarning,
        )


def in_key(key: object) -> str | None:
    if not isinstance(key, str) or not _is_sentence(key):
        return None
    return (
        f"the key {shorten(key)} is taken for one name: write parse({shorten(key)!r}) for the "
        f"sentence, or Symbol({shorten(key)!r}) for the symbol"
    )


def is_truth_word(value: object) -> bool:
    return isinstance(value, str) and re.fullmatch(_TRUTH_WORD, value) is not None


def in_label(entry: Entry) -> str:
    """For {"Towbar": "yes"}, which is the sentence `yes` under the label Towbar."""
    assert entry.label is not None
    name, key = shorten(spell_name(entry.label)), shorten(repr(str(entry.label)))
    return (
        f"{name} is taken for the label of the sentence {shorten(str(entry.sentence))}, and gets "
        f"no value: write {{{key}: True}} or {{{key}: False}} to give it one"
    )


def _is_sentence(text: str) -> bool:
    """It must have an operator sign or capitals, since "salt and pepper" is a plausible label."""
    if not re.search(
        rf"{BINARY_SIGNS}|^\s*[~¬!]|:-|\b(?:xor|iff|implies)\b|(?:most|least|exactly)\("
        rf"|\b(?:and|or|not|v) [A-Z]",
        text,
    ):
        return False
    try:
        return any(entry.sentence.args for entry in parse_document(text).entries)
    except EntailError:
        return False
