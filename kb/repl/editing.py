"""Completion and highlighting at the prompt."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer

from cnf.parsing.signs import BINARY_SIGNS
from cnf.text.names import KEYWORDS, PLAIN_LABEL, QUOTED, spell_label, spell_name
from kb.commands.support.workspace import Workspace
from kb.repl.lines import COMMANDS, PATHS, read_request, takes
from solvers.catalog import SOLVERS

_MOST_COMPLETIONS = 200
_PARTIAL_NAME = re.compile(r'(?:"[^"]*|\w[\w.]*(?:[\[(][\w.,-]*)?)?$')
_PARTIAL_PLAIN = re.compile(r"[\w.]*$")
_TOKEN = re.compile(
    rf"(?P<ansibrightblack>(?:#|//).*)|(?P<ansicyan>(?:{PLAIN_LABEL}|{QUOTED})\s*:)"
    rf"|(?P<ansigreen>{QUOTED})|(?P<ansimagenta>{BINARY_SIGNS}|[~¬!?]|{KEYWORDS}(?![\w.\[]))|[\w.]+|."
)


class Completions(Completer):
    def __init__(self, space: Workspace) -> None:
        self._space = space

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        before = document.text_before_cursor
        command, gap, rest = before.lstrip().partition(" ")
        if gap and takes(command, *PATHS):
            paths = PathCompleter(expanduser=True)
            for path in paths.get_completions(Document(rest.lstrip()), complete_event):
                slash = "/" if path.display_text.endswith("/") else ""
                yield Completion(path.text + slash, 0, path.display)
            return
        words = [] if gap else list(COMMANDS)
        if gap and command in ("set", "help"):
            settings = SOLVERS if rest.startswith("solver ") else [*self._space.settings, "lines"]
            yield from _matching(
                rest.split(" ")[-1], [*COMMANDS, "syntax"] if command == "help" else settings
            )
            return
        if gap and command == "retract":
            schemas = [entry.instance.schema for entry in self._space.kb if entry.instance]
            named = dict.fromkeys(each.label for each in (*schemas, *self._space.kb))
            labels = map(spell_label, filter(None, named))
            yield from _matching(rest.lstrip(), labels)
        yield from _matching(command, words)
        yield from self._symbols(before)

    def _symbols(self, before: str) -> Iterator[Completion]:
        if before.count('"') % 2:
            typed = before[before.rfind('"') :]
        else:
            typed = _PARTIAL_NAME.findall(before.rpartition('"')[2][-200:])[0]
            if typed.lower().startswith(("atmost(", "atleast(", "exactly(", "not(")):
                typed = _PARTIAL_PLAIN.findall(typed)[0]
        stem = typed.lstrip('"').lower()
        names = (name for name in self._space.kb.symbols if name.lower().startswith(stem))
        for name in sorted(names)[:_MOST_COMPLETIONS]:
            yield Completion(spell_name(name), -len(typed))


class Highlighting(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        def styled(number: int) -> StyleAndTextTuples:
            line = document.lines[number]
            request = read_request(line)
            if number or request.is_implicit:
                return _tokens(line)
            end = len(line) - len(line.lstrip()) + len(request.command)
            rest: StyleAndTextTuples = (
                [("", line[end:])] if takes(request.command, *PATHS) else _tokens(line[end:])
            )
            return [("bold", line[:end]), *rest]

        return styled


def _tokens(text: str) -> StyleAndTextTuples:
    return [(token.lastgroup or "", token[0]) for token in _TOKEN.finditer(text)]


def _matching(typed: str, words: Iterable[str]) -> Iterator[Completion]:
    fitting = (word for word in words if word.lstrip('"').startswith(typed.lstrip('"')))
    return (Completion(word, -len(typed)) for word in islice(fitting, _MOST_COMPLETIONS))
