"""The context of a command in a request, where every file is in memory."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from typing import Any, TypeVar

from cnf.errors import ArgumentError, EntailWarning, UndecidedError, shorten, warn, warnings_to
from cnf.formats.kb_format.reader import LabelledQuery
from cnf.formats.reading import Readable
from cnf.grounding import Scope
from cnf.support.caching import cached_property
from cnf.support.file_system import Memory, using
from cnf.text.printing_style import notation
from kb.commands.support.document_context import DocumentContext
from kb.commands.support.overrides import Overrides
from kb.commands.support.result import Exit, Note, consume
from kb.engine.spelling import warn_of_near_misses
from kb.knowledge_base import KnowledgeBase
from kb.web.assumptions import NO_MODEL_WITH_ASSUMPTIONS, assuming
from kb.web.bases import Base, Bases
from kb.web.endpoints import Call
from kb.web.errors import RequestError
from kb.web.jobs import Job
from kb.web.limits import Limits
from kb.web.reply import Reply
from solvers.budget import Gauge

Item = TypeVar("Item")


def answer(call: Call, bases: Bases, limits: Limits, job: Job) -> str:
    """Run the command, and return the reply's JSON."""
    reply, values = Reply(limits), dict(call.values)
    context = RequestContext(call, values, bases, reply, job)
    is_plain = context.as_json or values.get("form") == "json"
    with (
        using(context.memory),
        warnings_to(lambda message, _: reply.warnings.setdefault(message)),
        notation("plain" if is_plain else context.notation or "plain"),
        assuming(context.kb, call.assume) if any(call.assume) else nullcontext(),
    ):
        try:
            result = call.command.function(context, **values)
            code = consume(result, lambda part: reply.add(part, context.as_json))
        except UndecidedError as error:
            reply.notes.append(f"unknown: {error}; the output is not complete")
            code = Exit.UNKNOWN
    context.release()
    return reply.to_json(code)


class RequestContext(DocumentContext):
    def __init__(
        self, call: Call, values: dict[str, Any], bases: Bases, reply: Reply, job: Job
    ) -> None:
        let = values.get("let", ())
        super().__init__(call.command, values)
        self._reply, self._job, self.warnings = reply, job, reply.warnings
        self._has_assumptions = any(call.assume)
        self._base: Base | None = None  # if it is loaded, and this request changes no `let`
        self._borrowed: KnowledgeBase | None = None
        contents = {**bases.imports, **call.inputs}
        if isinstance(call.knowledge, str):
            base = bases.get(call.knowledge)
            self.file = base.text.name
            while self.file in call.inputs:
                self.file = f"_{self.file}"
            contents[self.file] = base.text.data
            if let and base.let:
                raise RequestError("this base was opened with let: open another for other values")
            self._base = None if let else base
        elif call.knowledge:
            self.file = call.knowledge.name
        self.memory = Memory(contents)

    @cached_property
    def kb(self) -> KnowledgeBase:
        if self._base is None:
            return KnowledgeBase(self._document) if self.file else KnowledgeBase()
        for message in self._base.warnings:
            warn(message, EntailWarning)
        self._borrowed = kb = self._base.borrow()
        if self.told:
            kb, told = kb.copy(), self.told_document(self._base.scope)
            warn_of_near_misses(told, dict.fromkeys(kb.symbols))
            kb.tell(told)
        return kb

    def release(self) -> None:
        """Not called after an error, so a copy whose work was cut short is not used again."""
        if self._base and self._borrowed is not None:
            self._base.give_back(self._borrowed)

    @property
    def own_overrides(self) -> Overrides:
        return Overrides(self._base.let) if self._base else self.overrides

    def scope(self) -> Scope:
        if self._base and not self.told:
            return self._base.scope
        return super().scope() if self.file else Scope()

    def stored_queries(self) -> list[LabelledQuery]:
        return list(self._base.queries) if self._base else super().stored_queries()

    def no_model(self) -> Note:
        return Note(NO_MODEL_WITH_ASSUMPTIONS) if self._has_assumptions else super().no_model()

    def source(self, path: str) -> Readable:
        if not self.memory.is_file(path):
            raise ArgumentError(f"{shorten(path)} looks like a file, and the server reads none")
        return self.memory.source(path)

    def check_outputs(self, *paths: str | None) -> None:
        super().check_outputs(*(each for each in paths if each != "-"))

    def counted(self, items: Iterable[Item], unit: str, total: int | None = None) -> Iterator[Item]:
        done = 0
        if total != 1:
            self._job.overall = Gauge(unit, lambda: done, total)
        for item in items:
            yield item
            done += 1

    def retitle(self, doing: str) -> None:
        self._job.doing = doing

    def send(self, line: str) -> None:
        self._reply.add(line, False)
