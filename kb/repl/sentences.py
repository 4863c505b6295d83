"""The REPL's commands about sentences alone."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from cnf.entry import Entry
from cnf.errors import ArgumentError, InconsistentError
from cnf.parsing.lists import read_list, without_outer_brackets
from cnf.parsing.parser import parse
from cnf.rewriting.junctions import literals_in
from cnf.rewriting.normal_forms import FORMS
from cnf.sentence import And, Iff
from kb import sentences
from kb.console.terminal import coloured
from kb.knowledge_base import KnowledgeBase
from kb.questions.truth_table import tabulate
from kb.repl.flags import split_flags
from kb.repl.workspace import Workspace
from kb.results import truth_table
from kb.results.answer import Answer
from kb.results.clauses import clause_lines
from kb.results.sentences import rewrite_lines, satisfiability_lines, validity_lines


def valid(space: Workspace, text: str) -> Iterator[str]:
    yield from _report(sentences.valid(text, **space.settings))


def equivalent(space: Workspace, text: str) -> Iterator[str]:
    listed = read_list(without_outer_brackets(text))
    sides = listed[0].args if len(listed) == 1 and type(listed[0]) is Iff else listed
    if len(sides) != 2:
        raise ArgumentError("equivalent takes two sentences, as in: equivalent P => Q, ~P | Q")
    yield from _report(sentences.equivalent(sides[0], sides[1], **space.settings))


def _report(answer: Answer) -> list[str]:
    return coloured(answer.entailed, "\n".join(validity_lines(answer))).split("\n")


def satisfiable(space: Workspace, text: str) -> Iterator[str]:
    kb = KnowledgeBase(read_list(without_outer_brackets(text)))
    yield from satisfiability_lines(kb.model(**space.settings))


def simplify(space: Workspace, text: str) -> Iterator[str]:
    alone = sentences.simplify(text, **space.settings)
    yield str(alone)
    if not set(alone.symbols).isdisjoint(space.kb.symbols):
        with suppress(InconsistentError):
            shorter = space.kb.simplify(alone, **space.settings)
            if literals_in(shorter) < literals_in(alone):
                yield f"  given the knowledge base: {shorter}"


def rewrite(_: Workspace, text: str, form: str | None = None) -> Iterator[str]:
    text, flags = split_flags(text, {"steps": (), **({} if form else {"to": FORMS})})
    form = form or flags.get("to")
    if form is None or not text.strip():
        raise ArgumentError(
            "a sentence and a form are needed, as in: rewrite P <=> Q --to cnf --steps"
        )
    if "steps" in flags:
        yield from rewrite_lines(sentences.normal_form_steps(text, form))
    else:
        yield str(sentences.normal_form(text, form))


def cnf(space: Workspace, text: str) -> Iterator[str]:
    if split_flags(text, {"steps": ()})[1]:
        yield from rewrite(space, text, "cnf")
    else:
        entries = [Entry(parse(text))] if text.strip() else space.kb
        yield from [line.rstrip("\n") for line in clause_lines(entries)] or ["true"]


def table(space: Workspace, text: str) -> Iterator[str]:
    text, flags = split_flags(text, {"subsentences": (), "format": truth_table.FORMATS})
    if text.strip():
        made = sentences.truth_table(text, subsentences="subsentences" in flags)
    elif len(space.kb):
        whole = And(entry.sentence for entry in space.kb)
        made = tabulate([whole], None, "subsentences" in flags, space.kb.symbols)
    else:
        raise ArgumentError("the knowledge base is empty: give a sentence, as in: table P => Q")
    if "format" in flags:
        yield from truth_table.FORMATS[flags["format"]](made).splitlines()
    else:
        yield from truth_table.text_lines(made, None if text.strip() else "knowledge base")
