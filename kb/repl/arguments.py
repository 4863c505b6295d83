"""Reads the rest of a typed line with the parameters that its command declares."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from typing import Any

import click

from cnf.errors import ArgumentError, shorten
from cnf.parsing.signs import BINARY_SIGNS, BINARY_WORDS, SOFT_WORDS, TURNSTILES
from cnf.text.names import QUOTED
from kb.commands.support.command import Argument, Command, Option, Parameter, Role
from kb.repl.lines import PATHS, text_parameter, without_comments

_OPERATOR = rf"{BINARY_SIGNS}|{TURNSTILES}|,"
_WANTS_AN_OPERAND = re.compile(
    rf"(?:{_OPERATOR}|[~¬!(-]|\\(?:neg|lnot)|\b(?:{BINARY_WORDS}|(?i:not)|among)|\w\s+{SOFT_WORDS})\s*$"
)
_OPERATOR_FOLLOWS = re.compile(rf"\s*(?:{_OPERATOR}|\)|(?:{BINARY_WORDS}|{SOFT_WORDS}|among)\s+\w)")
_NOT_IN_A_PATH = r"(?<!\S)(?:--\S*|-[A-Za-z]+(?:=\S*)?(?!\S))|^(?:>|(?:as|to)(?=\s))"
_IN_QUOTES = rf"{QUOTED}|(?<![^\s=])'[^']*'(?!\S)"


def read_arguments(
    command: Command, text: str, is_symbol: Callable[[str], bool], has_flags: bool
) -> dict[str, Any]:
    """The value of each parameter. A setting is left out unless the line gives it."""
    options = command.session_options
    target, words, given = text_parameter(command), [], set()
    flags = list(_flags(options, target, command, text)) if has_flags else []
    for option, name, value, start, end in flags:
        given.add(option.name)
        words.append(name if option.is_flag else _word(option, _value(option, value, is_symbol)))
        text = text[:start] + " " * (end - start) + text[end:]  # so that columns stay as typed
    if target is None and without_comments(text).strip():
        hint = f" but flags, which help {command.name} lists" if options else ""
        typed = shorten(text.strip())
        raise ArgumentError(
            f"{typed} is not understood: {command.name} takes nothing after it{hint}"
        )
    rest = _path(text) if target and target.role in PATHS else text
    if isinstance(target, Option) and rest and rest.strip():
        if target.name in given and not target.multiple:
            raise ArgumentError(f"{target.opts[-1]} is given twice")
        words.insert(0, _word(target, rest))
    parser = click.Command(command.name, params=list(options), add_help_option=False)
    values = parser.make_context(command.name, words).params
    for option in options:
        if option.role is Role.SETTING and option.name not in given:
            del values[str(option.name)]
    if isinstance(target, Argument):
        values[str(target.name)] = rest if target.nargs == 1 else (rest,)
        if target.role is Role.INPUT and not rest:
            raise ArgumentError(f"{command.name} needs a file")
    if command.line.adjust:
        command.line.adjust(values)
    return values


def _flags(
    options: list[Option], target: Parameter | None, command: Command, text: str
) -> Iterator[tuple[Option, str, str, int, int]]:
    """Each flag with its name as typed, its value, and where it starts and ends."""
    by_name = {name: each for each in options for name in (*each.opts, *each.secondary_opts)}
    has_sentence = isinstance(target, Argument) and target.role is Role.TEXT
    bare = re.sub(_IN_QUOTES, lambda quoted: "q" * len(quoted[0]), text)
    if target and target.role is Role.TEXT:
        bare = without_comments(text)
    words = re.finditer(r"(?<!\S)(--[a-z-]+(?![^\s=])|-[a-z](?![^\s\d]))", bare)
    found = [word for word in words if word[1] in by_name]
    end = 0
    for index, word in enumerate(found):
        option = by_name[word[1]]
        if has_sentence and _is_operand(word, bare[end : word.start()], option, command):
            continue
        end = word.end()
        if not option.is_flag:
            # Free text runs to the next flag. So does a path or a name, unless other text may.
            is_free = option.role in (Role.TEXT, Role.KNOWLEDGE) or (
                target is None and option.type is click.STRING and option.role is not Role.SETTING
            )
            stop = found[index + 1].start() if index + 1 < len(found) else len(bare)
            value = re.match(r"=?\s*\S(?:.*\S)?" if is_free else r"=?\s*\S+", bare[end:stop], re.S)
            if value is None:
                raise ArgumentError(f"{word[1]} needs a value")
            end += value.end()
        yield option, word[1], text[word.end() : end].removeprefix("=").strip(), word.start(), end


def _is_operand(word: re.Match[str], before: str, option: Option, command: Command) -> bool:
    """Whether it is a negated symbol that has a flag's name, as in `ask A & --json`."""
    if word.string.strip() == word[0]:
        return not (option.is_flag and command.line.usage.startswith("["))
    return bool(
        _WANTS_AN_OPERAND.search(before) or _OPERATOR_FOLLOWS.match(word.string, word.end())
    )


def _word(option: Option, value: str) -> str:
    name = max(option.opts, key=len)
    return f"{name}={value}" if name.startswith("--") else name + value.strip()


def _value(option: Option, text: str, is_symbol: Callable[[str], bool]) -> str:
    """Quotes group words, as in a shell, unless they make the name of a symbol."""
    if option.role in PATHS:
        return _path(text) or ""
    if isinstance(option.type, click.Choice):
        return text.lower()
    if not re.fullmatch(_IN_QUOTES, text):
        return text
    inside = text[1:-1]
    may_be_name = option.role in (Role.TEXT, Role.KNOWLEDGE) and text[0] == '"'
    is_name = may_be_name and (is_symbol(inside) or not re.search(rf"{_OPERATOR}|[~¬!=]", inside))
    return text if is_name else inside


def _path(text: str) -> str | None:
    path = text.strip()
    if len(path) > 1 and path[0] == path[-1] and path[0] in "\"'":
        path = path[1:-1]
    elif (flag := re.search(_NOT_IN_A_PATH, path)) and not os.path.isfile(path):
        raise ArgumentError(
            f"there is no flag or word {shorten(flag[0])} here; if it is part of the file's name, "
            "put that name in quotes"
        )
    return os.path.expanduser(path) or None
