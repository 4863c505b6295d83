"""Configurations as plain text: FeatureIDE's `.config`, Kconfig's, and the lines of `models`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.entry import Source
from cnf.errors import shorten
from cnf.formats.configurations.configuration import Configuration, Symbols, spoil
from cnf.formats.configurations.values import is_value
from cnf.formats.unused import Unused
from cnf.text.names import QUOTED

_NONE_IS_TRUE = "# none is true"
_NOT_SET = r"# (\w+) is not set"
_SETTING = r"([\w.-]+) *= *(.*)"
_NAME = rf'{QUOTED}|(?:[^\s,&∧~¬!"()\[\];|]|\[[^\[\]]*\]|\((?:[^()]|\([^()]*\))*\))+'
_LITERAL = re.compile(rf"([~¬!]?) *({_NAME})")
_WORD = re.compile(rf"{QUOTED}|\S+")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Without blank lines and comments, except for the two kinds that have a meaning."""
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line[:1] not in "#" or line == _NONE_IS_TRUE or re.fullmatch(_NOT_SET, line):
            yield number, line


def read_plain(
    text: str, file: str, symbols: Symbols, is_config: bool
) -> list[Configuration] | None:
    """None if the text is none of these, and so may be a table."""
    lines = list(_lines(text))
    if not lines:
        return [_names(lines, file, symbols)] if is_config else []
    first = lines[0][1]
    if re.match(r'(?i)"?sep=(?:\W|$)', first) and not is_config:
        return None
    if re.fullmatch(f"{_NOT_SET}|{_SETTING}", first) and symbols.find(first) is None:
        return [_settings(lines, file, symbols)]
    if not is_config and _are_models(lines, symbols):
        return [_model(line, Source(file, number), symbols) for number, line in lines]
    words = [word for _, line in lines for word in _words(line, symbols)]
    unknown = [word for word in words if symbols.find(word) is None]
    is_table = any(is_value(word) or re.search(r"[,;|]", word) for word in unknown)
    if is_config or not (is_table or "\t" in first or len(unknown) == len(words)):
        return [_names(lines, file, symbols)]
    return None


def _words(line: str, symbols: Symbols) -> list[str]:
    return [line] if symbols.find(line) is not None else _WORD.findall(line)


def _names(lines: list[tuple[int, str]], file: str, symbols: Symbols) -> Configuration:
    found = Configuration(file, Source(file, 1), lists_only_on=True)
    for _, line in lines:
        for word in _words(line, symbols) if line[0] != "#" else ():
            symbols.choose(found, word, True)
    return found


def _settings(lines: list[tuple[int, str]], file: str, symbols: Symbols) -> Configuration:
    """`NAME=VALUE` lines. A model of Kconfig may or may not keep the prefix CONFIG_."""
    found, unused = Configuration(file, Source(file, 1)), Unused(file)
    for number, line in lines:
        setting = re.fullmatch(f"{_NOT_SET}|{_SETTING}", line)
        if setting is None:
            spoil(found, f"line {number} is not NAME=VALUE")
            continue
        name, value = (setting[1], "n") if setting[1] else (setting[2], setting[3])
        is_kconfig = name.startswith("CONFIG_")
        if symbols.find(name) is None:
            name = name.removeprefix("CONFIG_")
        if is_kconfig and value == "m":
            spoil(found, f"line {number}: {shorten(line)} is a module, which is neither on nor off")
        elif is_kconfig and value not in ("y", "n") and symbols.find(name) is None:
            unused.add(number, shorten(name), "it is no symbol, and holds a number or a string")
        else:
            symbols.choose_written(found, name, value)
    unused.warn()
    return found


def _separators(line: str) -> set[str]:
    return set("".join(_LITERAL.sub("", line).split()))


def _are_models(lines: list[tuple[int, str]], symbols: Symbols) -> bool:
    """`A & ~B` on each line, or `A, B`. A table has values below its first line."""
    sample = [line for _, line in lines[:100]]
    if _NONE_IS_TRUE in sample or set(sample) <= {"true", "True", "⊤"}:
        return True
    marks = _separators(sample[0])
    if marks & {"&", "∧"} and marks <= set("&∧()"):
        return symbols.find(sample[0]) is None
    literals = [found for line in sample for found in _LITERAL.findall(line)]
    marks = marks.union(*map(_separators, sample))
    unknown = [name for _, name in literals if symbols.find(name) is None]
    if not marks <= {","} or any(map(is_value, unknown)) or 2 * len(unknown) > len(literals):
        return False
    if any(re.search(r"^,|,(?! \S)", re.sub(_NAME, "name", line)) for line in sample):
        return False  # We print a space after each comma, and no cell is empty.
    if not marks:
        return len(literals) == len(sample) and any(sign for sign, _ in literals)
    return all(symbols.find(name) is not None for _, name in _LITERAL.findall(sample[0]))


def _model(line: str, source: Source, symbols: Symbols) -> Configuration:
    found = Configuration(f"line {source.line}", source)
    if line.startswith("(") and line.endswith(")"):
        line = line.lstrip("(")
    if line == _NONE_IS_TRUE or line in ("true", "True", "⊤"):
        found.lists_only_on = line == _NONE_IS_TRUE
        return found
    literals = _LITERAL.findall(line)
    marks = _separators(line)
    between = re.findall("[&∧,]", _LITERAL.sub("", line))
    if not marks <= set("&∧,)") or len(between) + 1 != len(literals):
        spoil(found, "expected a line such as A & ~B, or such as A, B")
    for sign, name in literals:
        symbols.choose(found, name, not sign)
    found.lists_only_on = marks <= {","} and all(found.choices.values())
    return found
