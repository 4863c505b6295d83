"""What a front end supplies to a command."""

from __future__ import annotations

import io
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, TypeVar

from cnf.coercion.convert import SentenceLike
from cnf.entry import Entry
from cnf.errors import ArgumentError, EntailWarning, InconsistentError, printable, warn
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import LabelledQuery, parse_document
from cnf.formats.kb_format.writer import Printer
from cnf.formats.reading import Readable
from cnf.formats.table import load_formula
from cnf.formats.wcnf import Weighted
from cnf.formula import Formula
from cnf.text.printer import format_in_notation, format_sentence
from kb.commands.support.command import Command, Role
from kb.commands.support.flags import checked_settings
from kb.commands.support.overrides import Overrides
from kb.commands.support.result import Exit, Note
from kb.knowledge_base import KnowledgeBase
from kb.results.describe import NO_MODEL

if TYPE_CHECKING:
    from cnf.grounding import Scope
    from kb.commands.support.workspace import Workspace

Item = TypeVar("Item")


class Context(ABC):
    """A front end must supply `kb`. Unless it overrides more, no path is read or written."""

    session: Workspace | None = None  # only in the REPL, whose wording is fuller
    warnings: Collection[str] = ()  # those that were shown so far

    def __init__(self, command: Command, values: dict[str, Any]) -> None:
        """Takes from `values` what the command's function does not get."""
        knowledge = command.take(Role.KNOWLEDGE, values)
        self.file: str | None = knowledge.get("file")
        self.told: Sequence[str] = knowledge.get("told", ())
        let = knowledge.get("let", ())
        self.overrides = let if isinstance(let, Overrides) else Overrides(let)
        self.as_json = any(command.take(Role.JSON, values).values())
        self.notation: str | None = command.take(Role.NOTATION, values).get("notation")
        self.settings = checked_settings(command.take(Role.SETTING, values))

    @property
    def workspace(self) -> Workspace:
        """The session, for a command that needs one."""
        if self.session is None:
            raise ArgumentError("this command needs a session")
        return self.session

    @property
    def is_verbose(self) -> bool:
        """Whether the output may have remarks in it."""
        return self.session is not None and not self.as_json

    @property
    def is_abridged(self) -> bool:
        """Whether long output may be summed up."""
        return self.is_verbose and self.workspace.lines > 0

    # The knowledge base. A front end that has its file may convert that without loading it.

    @property
    @abstractmethod
    def kb(self) -> KnowledgeBase: ...

    def entries(self) -> Sequence[Entry]:
        return list(self.kb)

    def declared(self) -> list[str]:
        """Symbols that count even if no entry has them."""
        return list(self.kb.symbols)

    def scope(self) -> Scope:
        """The names of `let`."""
        return self.kb.constants

    def stored_queries(self) -> list[LabelledQuery]:
        return []

    def dimacs(self, query: SentenceLike | None = None) -> Iterable[str]:
        return [self.kb.to_dimacs(query)]

    def formula(self, query: SentenceLike | None = None) -> Formula:
        return load_formula(io.StringIO("".join(self.dimacs(query))))

    def problem(self) -> Formula | Weighted | Document:
        return self.formula()

    def told_document(self, scope: Scope) -> Document:
        document = Document([], scope=scope)
        for text in self.told:
            document.extend(parse_document(text, "<tell>", scope=document.scope))
        if document.queries:
            raise ArgumentError("--tell takes sentences, not questions: write a rule with =>")
        return document

    def no_model(self) -> Note:
        return Note(NO_MODEL)

    def no_distribution(self, error: InconsistentError) -> Note:
        """For a question about shares of the models. The REPL reports it as an error."""
        from kb.results.count import NoWeightError

        if self.is_verbose:
            raise error
        return Note(str(error)) if isinstance(error, NoWeightError) else self.no_model()

    # Typed text. A front end may read it first, to say where an error is.

    def query(self, text: str) -> SentenceLike:
        return text

    def sentences(self, *texts: str) -> Sequence[SentenceLike]:
        return texts

    def refuse_file_names(self, texts: Sequence[str]) -> None:
        """For texts that must be sentences."""
        return

    # Other files.

    def source(self, path: str) -> Readable:
        raise ArgumentError("no file can be read here")

    def load(self, path: str) -> KnowledgeBase:
        with self.reading(path):
            return KnowledgeBase(self.overrides.document(self.source(path)))

    def check_outputs(self, *paths: str | None) -> None:
        """Call after reading and before long work, to refuse now what the writer would later."""
        if any(paths):
            raise ArgumentError("no file can be written here")

    # Progress.

    def counted(self, items: Iterable[Item], unit: str, total: int | None = None) -> Iterable[Item]:
        return items

    def reading(self, path: str) -> AbstractContextManager[None]:
        return nullcontext()

    def writing(self, path: str | None) -> AbstractContextManager[None]:
        return nullcontext()

    def retitle(self, doing: str) -> None:
        return None

    def send(self, line: str) -> None:
        """Output from a solver's callback, which cannot yield it."""
        return

    # The rest.

    def can_show(self, text: str) -> bool:
        return text.isprintable()

    def printer_for(self, path: str | None) -> Printer:
        """A file of sentences is always in the plain notation."""
        if path in (None, "-"):
            return format_in_notation
        if self.notation not in (None, "plain"):
            warn(
                f"--notation does not change {printable(str(path))}: it holds for standard output",
                EntailWarning,
            )
        return format_sentence

    def fresh_seed(self) -> int:
        """The seed for a random draw."""
        return int(self.settings["seed"])

    def open_repl(self, files: Sequence[str]) -> Exit:
        raise ArgumentError("the REPL cannot be opened here")

    def serve(self, file: str | None, port: int | None, opens_browser: bool) -> Exit:
        raise ArgumentError("the server cannot be started here")
