"""Runs what was typed and shows the outcome. No error ends the session or changes its state."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import IO, Any

from cnf.errors import ArgumentError, EntailError, ParseError, shorten
from cnf.parsing.parser import normalize
from kb.console import terminal, waiting
from kb.repl.asking import Unlisted
from kb.repl.commands import COMMANDS, under_choices
from kb.repl.lines import (
    ALIASES,
    BARE_COMMANDS,
    FIRST_COMMANDS,
    TAKES_A_PATH,
    Request,
    habit_in,
    hyphenated_command,
    intended_command,
    is_sentence,
    join_lines,
    read_request,
    without_comments,
)
from kb.repl.workspace import Workspace

_LONGEST_LINE = 600


class Shell:
    def __init__(self) -> None:
        self.space = Workspace()
        self.has_failed = False
        self.is_at_terminal = False
        self._maybe_facts: set[str] = set()  # bare words of a script that were run as commands

    def run_lines(self, lines: Iterable[str], file: str) -> None:
        for first_line, text in join_lines(map(normalize, lines)):
            if without_comments(text).strip():
                self.present(self._outcome(text, file, first_line))

    def present(self, lines: Iterator[str]) -> None:
        """What was found before an error or Ctrl-C is still shown."""
        shown: list[str] = []
        try:
            try:
                with terminal.in_use(), waiting.shown("load"), self.space.inputs.protected():
                    self._collect(lines, shown)
            finally:
                terminal.show(shown)
                terminal.flush()
        except (EntailError, MemoryError) as error:
            self.has_failed = True
            terminal.report_error(error if isinstance(error, EntailError) else "out of memory")

    def _collect(self, lines: Iterator[str], shown: list[str]) -> None:
        limit, hidden = self.space.lines, 0
        for line in lines:
            if limit and len(shown) >= limit and not isinstance(line, Unlisted):
                hidden += 1
            elif limit and len(line) > _LONGEST_LINE:
                shown.append(
                    f"{line[:_LONGEST_LINE]}... ({len(line) - _LONGEST_LINE:,} more characters)"
                )
            else:
                shown.append(line)
        if hidden:
            shown.append(f"... and {hidden:,} more lines; 'set lines 0' shows everything")

    def _outcome(self, text: str, file: str, first_line: int) -> Iterator[str]:
        request = read_request(text, COMMANDS, self._is_symbol)
        command = COMMANDS[request.command]
        waiting.retitle(request.command)
        self._refuse_slips(text, request)
        yield from self._late_facts(text, request)
        if not command.arguments and without_comments(request.argument).strip():
            raise ArgumentError(f"{request.command} takes nothing after it")
        try:
            yield from under_choices(command, self.space, request.argument)
        except ParseError as error:
            if error.file != "<text>" or request.command == "load":
                raise
            raise _as_typed(error, text, file, first_line) from None

    def _is_symbol(self, word: str) -> bool:
        """A script that starts with `choices` can only mean a fact."""
        may_be_fact = word in BARE_COMMANDS and word != "model"
        is_first = may_be_fact and not self.is_at_terminal and self.space.is_untouched
        return is_first or word in self.space.kb.symbols

    def _late_facts(self, text: str, request: Request) -> Iterator[str]:
        """A script's later use of such a word as a symbol shows that a fact was meant."""
        is_sentence_like = request.command not in (*TAKES_A_PATH, "help", *BARE_COMMANDS)
        for word in sorted(self._maybe_facts) if is_sentence_like else ():
            if re.search(rf"(?<![\w.]){word}(?![\w.\[(:])", without_comments(request.argument)):
                self._maybe_facts.remove(word)
                terminal.warn(
                    f"{word} is a symbol here, so the earlier line {word} is told as a fact"
                )
                yield from COMMANDS["tell"].run(self.space, word)
        bare = without_comments(text).strip()
        could_be_old = (
            not (self.is_at_terminal or self.space.choices or self.space.kb.features)
            if bare in BARE_COMMANDS
            else False
        )
        if could_be_old and bare == request.command != "model":
            self._maybe_facts.add(bare)

    def _refuse_slips(self, text: str, request: Request) -> None:
        """A word that is already a symbol is taken to be meant."""
        typed = shorten(text.strip())
        if hyphenated := hyphenated_command(text, COMMANDS):
            command, word = hyphenated
            rest = shorten(text.strip().removeprefix(f"{command}-{word}").strip())
            advice = (
                f"{command} {rest} also says why it does not follow; for its negation, "
                f"write: why ~({rest})"
                if hyphenated == ("why", "not")
                else f"for a negation, write: {command} ~{word} {rest}".rstrip()
            )
            unknown = f"{command}-{word}: {advice}"
        elif request.is_implicit and self.is_at_terminal and (word := habit_in(text) or ""):
            unknown = f"{word}: help lists them. For a sentence, write: tell {word}"
        elif request.is_implicit and (slip := self._slip_in(text)):
            word = slip[0]
            if word == slip[1]:
                self._refuse_call(word, typed, request)
                return
            unknown = (
                f"{shorten(word)}: did you mean {slip[1]}? For a sentence, write: "
                f"{request.command} {typed}"
            )
        else:
            self._point_to_command(text, request)
            return
        if word == "not" or word not in self.space.kb.symbols:
            raise ArgumentError(f"there is no command {unknown}")

    def _slip_in(self, text: str) -> tuple[str, str] | None:
        """A script that an earlier release ran must not trip over the commands that came since."""
        slip = intended_command(text, FIRST_COMMANDS)
        later = None if slip else intended_command(text, [*COMMANDS, "equiv"])
        return later if later and (self.is_at_terminal or not is_sentence(text)) else slip

    def _point_to_command(self, text: str, request: Request) -> None:
        word, bracket, _ = text.strip().partition("(")
        name = ALIASES.get(word, word)
        if request.is_implicit and bracket and name in COMMANDS and self._is_strange(word):
            terminal.warn(
                f"{shorten(word)}(...) is read as a symbol; the command is used like this: "
                f"{name} {COMMANDS[name].example}"
            )

    def _is_strange(self, word: str) -> bool:
        return not any(name.partition("(")[0] == word for name in self.space.kb.symbols)

    def _refuse_call(self, word: str, typed: str, request: Request) -> None:
        if self._is_strange(word):
            name = ALIASES.get(word, word)
            raise ArgumentError(
                f"{typed} reads as a sentence. For that, write: {request.command} {typed}. "
                f"The command is used like this: {name} {COMMANDS[name].example}"
            )


def piped_lines(stream: IO[Any]) -> Iterator[str]:
    """Line by line, so that a program can drive the REPL and read each answer."""
    for raw in stream:
        try:
            line = raw if isinstance(raw, str) else raw.decode("utf-8-sig")
        except UnicodeDecodeError:
            line = raw.decode("cp1252", errors="replace")
        yield from normalize(line).removesuffix("\n").split("\n")


def _as_typed(error: ParseError, text: str, file: str, first_line: int) -> ParseError:
    """Errors are found in the argument, and shown in the whole line."""
    lines = text.split("\n")

    def moved(each: ParseError) -> ParseError:
        typed = lines[each.line - 1]
        shift = (
            0
            if typed[each.column - 1 :].startswith(each.text[each.column - 1 :])
            else max(0, typed.rfind(each.text))
        )
        return ParseError(
            each.message, file, first_line + each.line - 1, each.column + shift, typed
        )

    return ParseError.together(list(map(moved, error.errors)))
