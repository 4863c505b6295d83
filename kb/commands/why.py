"""`entail why`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

import click

from cnf.coercion.convert import SentenceLike, as_document
from cnf.entry import Entry
from cnf.errors import (
    ArgumentError,
    EntailError,
    ParseError,
    UnknownSymbolWarning,
    printable,
    shorten,
    withheld,
)
from cnf.formats.reading import read_utf8
from cnf.grounding import Scope
from cnf.parsing.lists import QuestionReader
from cnf.parsing.signs import TURNSTILES, masked
from cnf.sentence import And, Implies, Sentence
from cnf.support.file_system import files
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line, Option
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Exit, Report, Result
from kb.knowledge_base import KnowledgeBase
from kb.proofs.arguments import read_argument
from kb.results.describe import MOST_LISTED
from kb.results.explanation import METHODS, Explanation

# A word, or a path. As an argument it would be one symbol or no sentence, so it is a mistyped file.
_FILE_NAME = r"[\w.-]+|[^|&<>=⊢∴]*\.\w+|[\w.~-]*(?:/[\w.-]+)+/?"


@Command(
    "why",
    "Show why a query follows.",
    *flags.KNOWLEDGE,
    Argument("query", required=False),
    flags.switch("--all", "show_all", help="Fold no steps and no premises."),
    flags.JSON,
    Option("--method", type=click.Choice(METHODS), help="Prove it as a textbook does."),
    flags.switch("--dot", help="Print a Graphviz graph."),
    *flags.COMPLETE_SOLVER,
    example="rules.kb Wet --method resolution",
    doing="explaining",
    line=Line("QUERY", "Wet --method resolution"),
).defined_by
def run(
    context: Context, query: str | None, method: str | None, dot: bool, show_all: bool
) -> Result:
    """Show a minimal set of sentences that entails QUERY, and the steps from them to it.
    If its opposite follows, show that. With no query, those in FILE are used. In place of both,
    give an argument such as "P -> Q, ~Q |- ~P", or a tautology.

    Exits 0 when it follows, 1 when it does not, and 3 when that is unknown.
    """
    if context.as_json and dot:
        raise click.UsageError("choose one of --json and --dot")
    most = None if show_all else MOST_LISTED
    verdicts = set()
    for found in _explanations(context, query, method):
        verdicts.add(found.entailed)
        yield Content([found.to_dot(most)]) if dot else Report(found, found.entailed, most)
    return Exit.NO if False in verdicts else Exit.UNKNOWN if None in verdicts else Exit.YES


def _explanations(context: Context, query: str | None, method: str | None) -> Iterator[Explanation]:
    def of_argument(
        kb: KnowledgeBase, premises: Sequence[SentenceLike], conclusion: SentenceLike
    ) -> Explanation:
        # A conclusion may well have a symbol that no premise has.
        with withheld(UnknownSymbolWarning), kb.assuming(*premises):
            return kb.why(conclusion, method=method, **context.settings)

    text = _argument_text(context) if query is None else None
    if text is not None:
        kb, conclusion = _typed_argument(text)
        if context.told:
            kb.tell(context.told_document(Scope()))
        yield _numbered(of_argument(kb, (), conclusion), kb)
    elif query is None:
        if not (queries := context.stored_queries()):
            raise click.UsageError("there is nothing to explain: give a QUERY")
        for sentence, _ in queries:
            if len(context.kb):
                yield context.kb.why(sentence, method=method, **context.settings)
            else:
                yield of_argument(context.kb, (), sentence)
    elif (path := context.file) and not files().exists(path) and _is_sentence_like(path):
        raise click.UsageError(
            f"no such file: {shorten(printable(path))}. For an argument, put |- between the "
            'premises and the conclusion, as in "P -> Q, ~Q |- ~P"'
        )
    elif re.search(TURNSTILES, masked(query)):
        plain, labels = _without_numbers(query)
        with QuestionReader("<query>", context.scope()) as reader:
            premises, last = reader.argument(plain)
        found = of_argument(
            context.kb, _labelled(premises, labels), plain if last is None else last
        )
        if found.entailed and last is not None:
            given = set(premises)
            if any(entry.sentence not in given for entry in found.premises):
                alone = of_argument(KnowledgeBase(), _labelled(premises, labels), last)
                found = alone if alone.entailed else found
                found = replace(found, _needs_knowledge=alone.entailed is False)
        yield _numbered(found, context.kb, premises)
    else:
        asked = context.query(query)
        found = context.kb.why(asked, method=method, **context.settings)
        yield found if context.session is None else _numbered(found, context.kb)


def _numbered(found: Explanation, kb: KnowledgeBase, given: Sequence[Sentence] = ()) -> Explanation:
    """Names each premise by its position, which is the number that `list` shows.

    Beside the `given` premises of an argument, the knowledge base's are K1, K2, ... What the
    session assumes has no position, and is A1, A2, ...
    """
    if found.opposite is not None:
        return replace(found, opposite=_numbered(found.opposite, kb, given))
    if not found.entailed or not found.premises:
        return found
    wanted = set(found.premises)
    told: dict[Entry, int] = {}
    for number, entry in enumerate(kb, 1):
        if entry in wanted:
            told.setdefault(entry, number)
    assumed, names = count(1), []
    for entry in found.premises:
        if entry.assumed and entry.sentence in given:
            names.append(f"P{given.index(entry.sentence) + 1}")
        elif not entry.assumed and entry in told:
            names.append(f"{'K' if given else 'P'}{told[entry]}")
        else:
            names.append(f"A{next(assumed)}")
    return replace(found, _names=tuple(names))


def _is_sentence_like(path: str) -> bool:
    return not re.fullmatch(_FILE_NAME, path) or bool(re.fullmatch(r"~?[A-Z]\d*", path))


def _without_numbers(text: str) -> tuple[str, list[str]]:
    """For `2. P, 5. Q |- R`: the text with blanks for the numbers, and the numbers."""
    numbers = list(re.finditer(r"(?:^|(?<=,))\s*([0-9]{1,9})\.(?=\s)", masked(text)))
    if "\n" in text.strip():
        return text, []
    for each in numbers:
        text = text[: each.start()] + " " * len(each[0]) + text[each.end() :]
    return text, [each[1] for each in numbers]


def _labelled(premises: Sequence[Sentence], labels: list[str]) -> Sequence[Sentence | Entry]:
    if labels and not len(premises) == len(labels) == len(set(labels)):
        raise ArgumentError("give each premise a number of its own, or number none")
    return list(map(Entry, premises, labels)) if labels else premises


def _argument_text(context: Context) -> str | None:
    """What stands for FILE, if that is an argument, or the one argument that the file holds."""
    path = context.file or "-"
    if not files().exists(path):
        return None if re.fullmatch(_FILE_NAME, path) else path
    if path == "-" or not files().is_file(path) or len(context.stored_queries()) != 1:
        return None
    if not len(context.kb) and not context.scope():
        # As a query, `P, Q |- R` is one implication, and its premises could not be cited.
        with suppress(EntailError, UnicodeError):
            text = read_utf8(context.source(path)).decode()
            premises, conclusion = read_argument(text)
            if Implies(And(premises), conclusion) == context.stored_queries()[0][0]:
                return text
    return None


def _typed_argument(text: str) -> tuple[KnowledgeBase, SentenceLike]:
    """Premises on lines of their own are read as in a file, which keeps their numbers."""
    text, labels = _without_numbers(text)
    premises, conclusion = read_argument(text)
    if "\n" in text.strip():
        with suppress(ParseError):
            entries = as_document(text).entries
            if tuple(entry.sentence for entry in entries) == premises:
                return KnowledgeBase(entries), conclusion
    return KnowledgeBase(_labelled(premises, labels)), conclusion
