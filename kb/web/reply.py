"""Collects the parts of a command's result into one JSON reply of bounded size."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from itertools import islice

from kb.commands.support.result import Content, Exit, Listing, Note, Part, Report
from kb.web.errors import RequestError
from kb.web.limits import Limits

_MOST_DIGITS = 4000  # Python's json module refuses a whole text for one integer of over 4,300.
_LONG_DIGITS = re.compile(rf"(?<!\d)\d{{{_MOST_DIGITS + 1}}}")
_STRING_OR_NUMBER = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*')


class Reply:
    def __init__(self, limits: Limits) -> None:
        self.warnings: dict[str, None] = {}
        self.notes: list[str] = []
        self._results: list[str] = []  # kept as text, since a number may have any length
        self._output: list[str] = []
        self._limits, self._room = limits, limits.reply_bytes

    def add(self, part: Part, as_json: bool) -> None:
        if isinstance(part, Note):
            self.notes.append(self._counted(part.text))
        elif isinstance(part, Report) and as_json:
            self._results.append(self._counted(part.found.to_json()))
        elif isinstance(part, Report):
            self._add_lines(part.found.lines(part.most), False)
        elif isinstance(part, Listing):
            most = part.limit or self._limits.listed
            self._add_lines(islice(part.lines, min(most, self._room)), as_json)
            if next(part.lines, None) is not None:
                self.notes.append(f"stopped at the limit of {most}; there are more")
        elif isinstance(part, Content):
            self._add_text("".join(map(self._counted, part.pieces)), as_json)
        else:
            self._add_lines([part] if isinstance(part, str) else part, as_json)

    def to_json(self, code: Exit) -> str:
        rest = {"output": "".join(self._output), "notes": self.notes, "warnings": [*self.warnings]}
        results = _with_long_integers_quoted(", ".join(self._results))
        return f'{{"exit": {code.value}, "results": [{results}], {json.dumps(rest)[1:]}'

    def _add_lines(self, lines: Iterable[str], as_json: bool) -> None:
        for line in lines:
            self._add_text(self._counted(line + "\n"), as_json)

    def _add_text(self, text: str, as_json: bool) -> None:
        if as_json and _is_json(text):
            self._results.append(text.strip())
        elif as_json and all(map(_is_json, lines := [*filter(None, text.split("\n"))])):
            self._results += lines
        else:
            self._output.append(text)

    def _counted(self, text: str) -> str:
        self._room -= len(text) if text.isascii() else len(json.dumps(text))
        if self._room < 0:
            raise RequestError(
                f"the reply would be over its limit of {self._limits.reply_bytes:,} bytes: "
                "ask for less, or use the command line",
                "reply_too_large",
            )
        return text


def _with_long_integers_quoted(text: str) -> str:
    def quoted(token: re.Match[str]) -> str:
        digits = token[0].removeprefix("-")
        return f'"{token[0]}"' if len(digits) > _MOST_DIGITS and digits.isdigit() else token[0]

    return _STRING_OR_NUMBER.sub(quoted, text) if _LONG_DIGITS.search(text) else text


def _is_json(text: str) -> bool:
    try:
        json.loads(text, parse_int=str)
    except ValueError:
        return False
    return True
