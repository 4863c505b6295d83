"""The part of a command's context that the command line and the REPL share."""

from __future__ import annotations

from collections.abc import Iterable

from cnf.formats.writing import check_writable
from kb.commands.support.context import Context
from kb.commands.support.result import Report
from kb.console import terminal, waiting


class ConsoleContext(Context):
    counted = staticmethod(waiting.counted)
    reading = staticmethod(waiting.reading)
    writing = staticmethod(waiting.writing)
    retitle = staticmethod(waiting.retitle)
    can_show = staticmethod(terminal.can_show)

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
