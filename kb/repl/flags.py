"""Flags in a typed line, spelled as the command spells them."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from cnf.errors import ArgumentError, shorten
from cnf.parsing.signs import masked

ANY = ("any text",)


def split_flags(text: str, known: Mapping[str, Collection[str]]) -> tuple[str, dict[str, str]]:
    """The text with blanks for its flags, and their values. `known` has the choices of each flag,
    none for a switch,
    and ANY for free text, which runs to the next flag."""
    found: dict[str, str] = {}
    for name, choices in known.items():
        value = (
            r"(?:\s+|=)(\S.*?)(?=\s+--|\s*$)"
            if choices is ANY
            else r"(?:(?:\s+|=)(\S+))?"
            if choices
            else "()"
        )
        if flag := re.search(rf"(?<!\S)--{name}{value}(?!\S)", masked(text)):
            found[name] = text[slice(*flag.span(1))] if choices is ANY else (flag[1] or "").lower()
            if choices and choices is not ANY and found[name] not in choices:
                raise ArgumentError(
                    f"--{name} is one of {', '.join(choices)}, not "
                    f"{shorten(found[name]) or 'nothing'}"
                )
            text = text[: flag.start()] + " " * len(flag[0]) + text[flag.end() :]
    return text, found
