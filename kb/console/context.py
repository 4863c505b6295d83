"""The part of a command's context that the command line and the REPL share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any

from cnf.formats.writing import check_writable, format_suffix
from cnf.text.printer import TEXTBOOK
from cnf.text.printing_style import notation
from kb.commands.support.context import Context
from kb.commands.support.result import Report
from kb.console import terminal, waiting


class ConsoleContext(Context):
    counted = staticmethod(waiting.counted)
    reading = staticmethod(waiting.reading)
    writing = staticmethod(waiting.writing)
    retitle = staticmethod(waiting.retitle)
    can_show = staticmethod(terminal.can_show)

    def in_notation(self, values: Mapping[str, Any]) -> AbstractContextManager[None]:
        """To run the command in, given the values of its parameters."""
        chosen = self.notation or (self.session.notation if self.session else "plain")
        path = values.get("output") or "-"
        if self.as_json or (values.get("form") or format_suffix(path)[1:]) == "json":
            chosen = "plain"
        return notation(chosen if path != "-" else self._showable(chosen))

    def _showable(self, chosen: str) -> str:
        if chosen != "textbook" or self.can_show("".join(TEXTBOOK.values())):
            return chosen
        if self.notation or not self.session or not self.session.was_told_of_encoding:
            terminal.warn(
                "the output's encoding lacks the signs of the textbook notation, so ~ & | => <=> "
                "stand for them; PYTHONIOENCODING=utf-8 in the environment changes the encoding"
            )
        if self.session:
            self.session.was_told_of_encoding = True
        return "bracketed"

    def check_outputs(self, *paths: str | None) -> None:
        for path in paths:
            if path not in (None, "-"):
                check_writable(path)

    def send(self, line: str) -> None:
        terminal.show([line])
        terminal.flush()

    def report_lines(self, report: Report) -> Iterable[str]:
        if self.as_json:
            return [report.found.to_json()]
        first, *rest = report.found.lines(report.most)
        return [terminal.coloured(report.verdict, first), *rest]
