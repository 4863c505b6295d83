"""Entries as the text of a `.kb` file, which reads back as it was and draws no warning."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from cnf.entry import Entry, ToldSchema
from cnf.errors import printable
from cnf.formats.document import Document
from cnf.formats.kb_format.folding import folded, let_texts
from cnf.formats.kb_format.reader import NO_SENTENCES
from cnf.formats.kb_format.sections import is_like_heading, is_like_query_label
from cnf.grounding import is_schema_text
from cnf.sentence import Sentence, Symbol
from cnf.text.lookalikes import Lookalikes, spell_exactly
from cnf.text.names import quote, spell_label, spell_name
from cnf.text.notations import Notations
from cnf.text.printer import format_sentence

# A comment has no escapes, so only what could end its line or steer a terminal is spelled out.
_CONTROL = r"[\x00-\x08\n-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]"
Printer = Callable[[Sentence, Callable[[str], str]], str]  # given how to spell a name


def kb_lines(document: Document, printer: Printer = format_sentence) -> Iterator[str]:
    for let, text in let_texts(document.lets):
        yield from _commented(text, let.comments_above, let.comment_beside)
    statements = folded(with_declarations(document), document)
    entries = [each for each in statements if isinstance(each, Entry)]
    texts = iter(sentence_texts(entries, document.lets, printer))
    for each in statements:
        is_last = each is statements[-1]
        if isinstance(each, Entry):
            text = _labelled(each, next(texts), is_last)
            yield from _commented(text, each._comments_above, each._comment_beside)
        else:
            text = _labelled(each, each.text, is_last)
            yield from _commented(text, each.comments_above, each.comment_beside)
    yield from map(comment_line, closing_comments(document))


def _commented(text: str, above: Sequence[str], beside: str) -> Iterator[str]:
    yield from map(comment_line, above)
    yield text + ("  " + comment_line(beside) if beside else "\n")


def closing_comments(document: Document) -> list[str]:
    if (
        document.closing_comments
        or document.entries
        or document.declared
        or document.lets
        or document.schemas
    ):
        return document.closing_comments
    return [NO_SENTENCES]


def with_declarations(document: Document) -> list[Entry]:
    """The format has no declarations, and a tautology keeps a symbol just as well."""
    entries = document.entries
    if not document.declared:
        return entries
    mentioned = {name for entry in entries for name in entry.sentence.symbols}
    unmentioned = [Symbol(name) for name in document.declared if name not in mentioned]
    return entries + [Entry(symbol | ~symbol) for symbol in unmentioned]


def sentence_texts(
    entries: Sequence[Entry],
    constants: Mapping[str, object] | None = None,
    printer: Printer = format_sentence,
) -> list[str]:
    """A name that could be confused with another in the file is spelled unambiguously."""
    spellings: dict[str, str] = {}

    def spell(name: str) -> str:
        return spellings.get(name) or spellings.setdefault(name, spell_name(name))

    texts = [_sentence_text(entry, spell, printer) for entry in entries]
    ambiguous = {
        name
        for *pair, _ in Lookalikes().ambiguities(list(spellings), spellings, ())
        for name in pair
    }
    bare = {name for name, spelling in spellings.items() if spelling == name}
    changed = {name: spell_exactly(name) for name in ambiguous}
    if constants:
        # Without quotes, the N of P[N] would be read back as the value that `let` gives it.
        misread = (
            each
            for each, text in zip(entries, texts, strict=True)
            if is_schema_text(text, constants)
        )
        changed |= {
            name: quote(name)
            for entry in misread
            for name in entry.sentence.symbols
            if any(word in constants for word in re.findall(r"\w+", name))
        }
    # One warning may stand for several names of a family, so look again until none is left.
    while found := dict(Notations().warnings(spellings, spellings, bare.difference(changed))):
        changed |= {name: quote(name) for name in found}
    spellings.update(changed)
    return [_sentence_text(entry, spell, printer) for entry in entries] if changed else texts


def format_statement(entry: Entry, printer: Printer = format_sentence) -> str:
    return _labelled(entry, _sentence_text(entry, spell_name, printer), False)


def comment_line(comment: str) -> str:
    return re.sub(_CONTROL, lambda found: printable(found[0]), comment) + "\n"


def _sentence_text(entry: Entry, spell: Callable[[str], str], printer: Printer) -> str:
    text = printer(entry.sentence, spell)
    return quote(text) if len(text) < 5 and is_like_heading(text) else text


def label_text(label: str, is_last: bool) -> str:
    return quote(label) if is_like_query_label(label, is_last) else spell_label(label)


def _labelled(entry: Entry | ToldSchema, text: str, is_last: bool) -> str:
    return text if entry.label is None else f"{label_text(entry.label, is_last)}: {text}"
