"""How much room a terminal has, and how much of it a text takes."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import TextIO
from unicodedata import east_asian_width


def size_of(stream: TextIO) -> os.terminal_size:
    """A terminal that was never given a size reports zeros."""
    columns = lines = 0
    with suppress(OSError, ValueError):
        columns, lines = os.get_terminal_size(stream.fileno())
    return os.terminal_size((columns or 80, lines or 24))


def width_of(text: str) -> int:
    """In columns, and never too few."""
    if text.isascii():
        return len(text)
    return len(text) + sum(east_asian_width(character) in "WF" for character in text)
