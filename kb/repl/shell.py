"""Runs what was typed and shows the outcome. No error ends the session or changes its state."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import IO, Any

import click

from cnf.errors import ArgumentError, EntailError, ParseError, shorten
from cnf.parsing.parser import normalize
from kb.commands import ALIASES
from kb.commands.support.command import Role
from kb.commands.support.result import consume
from kb.commands.support.workspace import Workspace
from kb.console import terminal, waiting
from kb.repl.arguments import read_arguments
from kb.repl.context import SessionContext
from kb.repl.lines import (
    COMMANDS,
    FIRST_COMMANDS,
    PATHS,
    Request,
    flag_after_question,
    habit_in,
    has_flags,
    hyphenated_command,
    intended_command,
    is_bare_command,
    is_sentence,
    join_lines,
    read_request,
    takes,
    without_comments,
)


class Shell:
    def __init__(self) -> None:
        self.space = Workspace()
        self.has_failed = False
        self.is_at_terminal = False
        self._warnings: Collection[str] = ()
        self._maybe_facts: set[str] = set()  # bare words of a script that were run as commands

    def run_lines(self, lines: Iterable[str], file: str) -> None:
        for first_line, text in join_lines(map(normalize, lines)):
            if without_comments(text).strip():
                with self._reporting_errors():
                    self._run_line(text, file, first_line)

    def run_command(self, name: str, **values: Any) -> None:
        with self._reporting_errors():
            self._run(name, values)

    @contextmanager
    def _reporting_errors(self) -> Iterator[None]:
        try:
            with terminal.in_use() as self._warnings, self.space.inputs.protected():
                yield
        except click.UsageError as error:
            self._fail(error.format_message())
        except MemoryError:
            self._fail("out of memory")
        except EntailError as error:
            self._fail(error)

    def _fail(self, error: Exception | str) -> None:
        self.has_failed = True
        terminal.report_error(error)

    def _run_line(self, text: str, file: str, first_line: int) -> None:
        request = read_request(text, self._is_symbol)
        command = COMMANDS[request.command]
        self._refuse_typos(text, request)
        self._refuse_unknown_flag(text, request)
        self._tell_late_facts(text, request)
        try:
            values = read_arguments(command, request.argument, self._is_known, has_flags(request))
            self._run(request.command, values)
        except ParseError as error:
            if error.file not in ("<text>", "<sentence>") or request.command == "load":
                raise
            raise _as_typed(error, text, file, first_line) from None

    def _run(self, name: str, values: dict[str, Any]) -> None:
        """What was found before an error or Ctrl-C is still shown."""
        command, choices = COMMANDS[name], self.space.choices
        context = SessionContext(command, values, self.space)
        context.warnings = self._warnings
        try:
            with (
                waiting.shown(name),
                context.in_notation(values),
                context.kb.assuming(choices) if choices and command.uses_choices else nullcontext(),
            ):
                consume(command.function(context, **values), context.collect)
        finally:
            context.print_collected()

    def _is_known(self, word: str) -> bool:
        return word in self.space.kb.symbols

    def _is_symbol(self, word: str) -> bool:
        """A script that starts with `choices` can only mean a fact."""
        may_be_fact = is_bare_command(word) and word != "model"
        is_first = may_be_fact and not self.is_at_terminal and self.space.is_untouched
        return is_first or self._is_known(word)

    def _tell_late_facts(self, text: str, request: Request) -> None:
        """A script's later use of such a word as a symbol shows that a fact was meant."""
        name = request.command
        is_sentence_like = not (name == "help" or takes(name, *PATHS) or is_bare_command(name))
        for word in sorted(self._maybe_facts) if is_sentence_like else ():
            if re.search(rf"(?<![\w.]){word}(?![\w.\[(:])", without_comments(request.argument)):
                self._maybe_facts.remove(word)
                terminal.warn(
                    f"{word} is a symbol here, so the earlier line {word} is told as a fact"
                )
                self._run("tell", {"text": word})
        if without_comments(text).strip() == name != "model" and is_bare_command(name):
            is_configuring = self.space.choices or self.space.kb.features
            if not (self.is_at_terminal or is_configuring):
                self._maybe_facts.add(name)

    def _refuse_typos(self, text: str, request: Request) -> None:
        """A word that is already a symbol is taken to be meant."""
        typed = shorten(text.strip())
        if hyphenated := hyphenated_command(text):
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
        elif request.is_implicit and (typo := self._typo_in(text)):
            word = typo[0]
            if word == typo[1]:
                self._refuse_call(word, typed, request)
                return
            unknown = (
                f"{shorten(word)}: did you mean {typo[1]}? For a sentence, write: "
                f"{request.command} {typed}"
            )
        else:
            self._point_to_command(text, request)
            return
        if word == "not" or word not in self.space.kb.symbols:
            raise ArgumentError(f"there is no command {unknown}")

    def _refuse_unknown_flag(self, text: str, request: Request) -> None:
        """After a question mark it cannot be a negated symbol."""
        name, flag = request.command, flag_after_question(text)
        if flag and takes(name, Role.TEXT):
            options = COMMANDS[name].session_options
            if not any(flag in (*each.opts, *each.secondary_opts) for each in options):
                raise ArgumentError(f"{name} has no flag {shorten(flag)}: see help {name}")

    def _typo_in(self, text: str) -> tuple[str, str] | None:
        """In a script, a sentence is never taken for a typo of a command that came later."""
        typo = intended_command(text, FIRST_COMMANDS)
        # The names of the files come first, since listing the commands imports them all.
        is_close = not typo and intended_command(text, [*COMMANDS.files, "equiv"])
        later = intended_command(text, [*COMMANDS, "equiv"]) if is_close else None
        return later if later and (self.is_at_terminal or not is_sentence(text)) else typo

    def _point_to_command(self, text: str, request: Request) -> None:
        word, bracket, _ = text.strip().partition("(")
        name = ALIASES.get(word, word)
        if request.is_implicit and bracket and name in COMMANDS and self._is_new(word):
            terminal.warn(
                f"{shorten(word)}(...) is read as a symbol; the command is used like this: "
                f"{name} {COMMANDS[name].line.example}"
            )

    def _is_new(self, word: str) -> bool:
        return not any(name.partition("(")[0] == word for name in self.space.kb.symbols)

    def _refuse_call(self, word: str, typed: str, request: Request) -> None:
        if self._is_new(word):
            name = ALIASES.get(word, word)
            raise ArgumentError(
                f"{typed} reads as a sentence. For that, write: {request.command} {typed}. "
                f"The command is used like this: {name} {COMMANDS[name].line.example}"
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
