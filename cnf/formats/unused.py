"""The one way in which a reader reports the parts of its input that it did not use.

Every reader uses all of its input, raises an error, or adds the rest to an `Unused`. Only comments
and layout, which the format defines to have no meaning, are left out in silence.
"""

from __future__ import annotations

from cnf.errors import UnusedInputWarning, printable, warn

_MOST_NAMED = 5  # for each reason; the others are counted


class Unused:
    """Collects the unused parts of one file. A reader calls `warn` once it has read the file."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._named: dict[str, list[tuple[int | None, str]]] = {}  # by reason
        self._totals: dict[str, int] = {}

    def add(self, line: int | None, part: str, reason: str) -> None:
        """Record one part, for the message "FILE:LINE: PART is not used: REASON".

        `part` is a singular noun phrase, such as "the column Weight". `reason` says why, and what
        to write instead. Parts with the same reason are counted together.
        """
        self._totals[reason] = self._totals.get(reason, 0) + 1
        if self._totals[reason] <= _MOST_NAMED:
            self._named.setdefault(reason, []).append((line, part))

    def warn(self) -> None:
        """Give an UnusedInputWarning for each recorded part, and forget them."""
        named, totals = self._named, self._totals
        self._named, self._totals = {}, {}
        for reason, parts in named.items():
            for number, (line, part) in enumerate(parts, 1):
                location = self._file if line is None else f"{self._file}:{line}"
                hidden = totals[reason] - len(parts) if number == len(parts) else 0
                others = f" (nor are {hidden:,} more like it)" if hidden else ""
                message = f"{location}: {part} is not used{others}: {reason}"
                warn(printable(message), UnusedInputWarning)
