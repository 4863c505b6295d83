"""The context of a command in the REPL, and the lines that show its result."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from cnf.coercion.convert import SentenceLike, as_sentence
from cnf.errors import printable
from cnf.formats.reading import Readable
from cnf.grounding import is_schema_text
from cnf.support.caching import cached_property
from kb.commands.support.command import Command
from kb.commands.support.result import Content, Listing, Note, Part, Report
from kb.commands.support.workspace import Workspace
from kb.console import terminal
from kb.console.context import ConsoleContext
from kb.engine.spelling import warn_of_near_misses
from kb.knowledge_base import KnowledgeBase

_LONGEST_LINE = 600


class SessionContext(ConsoleContext):
    session: Workspace

    def __init__(self, command: Command, values: dict[str, Any], session: Workspace) -> None:
        self.session = session
        self._has_own_seed = "seed" in values
        declared = {each.name for each in command.parameters}
        for name in declared & session.settings.keys():
            values.setdefault(name, session.settings[name])
        super().__init__(command, values)
        self.settings = session.settings | self.settings
        self._lines: list[str] = []
        self._hidden = 0

    @cached_property
    def kb(self) -> KnowledgeBase:
        """--tell holds for one line only."""
        if not self.told:
            return self.session.kb
        kb, told = self.session.kb.copy(), self.told_document(self.session.kb.constants)
        warn_of_near_misses(told, dict.fromkeys(kb.symbols))
        kb.tell(told)
        return kb

    def sentences(self, *texts: str) -> Sequence[SentenceLike]:
        scope = self.scope()
        return [
            as_sentence(each, scope=scope) if scope and is_schema_text(each, scope) else each
            for each in texts
        ]

    def no_model(self) -> Note:
        return Note("the knowledge base is inconsistent: check shows the conflict")

    def source(self, path: str) -> Readable:
        return path

    def load(self, path: str) -> KnowledgeBase:
        with self.reading(path):
            document = self.session.read(path, self.overrides)
        kb = KnowledgeBase(document)
        self.session.release(path, document)
        return kb

    def check_outputs(self, *paths: str | None) -> None:
        for path in filter(None, paths):
            self.session.check_target(path)
        super().check_outputs(*paths)

    def fresh_seed(self) -> int:
        return super().fresh_seed() if self._has_own_seed else self.session.next_seed()

    def collect(self, part: Part) -> None:
        if isinstance(part, Report):
            self._add(self.report_lines(part))
        elif isinstance(part, Listing):
            self._add_listing(part)
        elif isinstance(part, Content) and part.path not in (None, "-"):
            self.check_outputs(part.path)
            terminal.emit(part.pieces, part.path)
            self._add([f"wrote {printable(part.path)}"])
        elif isinstance(part, Content):
            self._add("".join(part.pieces).splitlines())
        elif isinstance(part, Note) and self.as_json:
            terminal.note(part.text)
        else:
            self._add([part] if isinstance(part, str) else part)

    def print_collected(self) -> None:
        if self._hidden:
            self._lines.append(
                f"... and {self._hidden:,} more lines; 'set lines 0' shows everything"
            )
        terminal.show(self._lines)
        terminal.flush()

    def _add(self, lines: Iterable[str], is_counted: bool = True) -> None:
        """JSON is never cut, since a program reads it."""
        limit = 0 if self.as_json else self.session.lines
        for line in lines:
            if limit and is_counted and len(self._lines) >= limit:
                self._hidden += 1
            elif limit and len(line) > _LONGEST_LINE:
                cut = len(line) - _LONGEST_LINE
                self._lines.append(f"{line[:_LONGEST_LINE]}... ({cut:,} more characters)")
            else:
                self._lines.append(line)

    def _add_listing(self, listing: Listing) -> None:
        most = listing.limit or self.session.lines
        self._add(islice(listing.lines, most or None), is_counted=listing.limit is None)
        if next(listing.lines, None) is not None:
            remainder = f"... and {listing.remainder(most)}"
            if self.as_json:
                terminal.note(remainder)
            else:
                self._lines.append(remainder)
