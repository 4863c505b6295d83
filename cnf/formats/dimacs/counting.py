"""What a DIMACS file asks to have counted, in the lines of the Model Counting Competition (2020,
and since 2021), ApproxMC and Arjun, miniC2D, and Cachet.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

from cnf.errors import AmbiguityWarning, ArgumentError, printable, shorten, warn, warn_about
from cnf.formats.dimacs.reader import DimacsFile
from cnf.formats.dimacs.weights import (
    Pair,
    complete_pair,
    read_multiplier,
    spell_ratio,
    weight_lines,
)
from cnf.formats.document import Counting
from cnf.formats.unused import Unused
from cnf.text.numbers import exact

_NUMBER = r"[-+.0-9][-+./0-9eE]*(?!\S)"
# Each kind of line, up to its arguments. The first that fits is taken, and any other line is prose.
_KINDS = {
    "show": r"c\s+p\s+show\b|c\s+ind(?=\s+[0-9])|vp\b",
    "optshow": r"c\s+p\s+optshow\b",
    "weight": r"c\s+p\s+weight\b",
    "w": r"w\b",
    "weights": rf"c\s+weights(?=(?:\s+{_NUMBER})+\s*$)",
    "multiplier": r"c\s+(?:MUST\s+MULTIPLY\s+BY\b|(?i:must\s+multiply\s+by)(?=\s+[-+.0-9]))",
    "task": r"c\s+t(?=\s+[a-z][-\w]*\s*$)",
    "auxiliary": r"c(?=\s+[0-9]{1,10}\$(?!\S))",
    "unknown": (
        rf"c\s+(?:p\s+(?!(?:\w*cnf|edges?|col|sat)\s)[A-Za-z][-\w]*|ind|show|max|vp|w|weight)"
        rf"(?:\s+{_NUMBER}){{2,}}\s*$|c\s+weights\s+{_NUMBER}\s+{_NUMBER}"
    ),
}
_LINE = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
_TASKS = ("mc", "wmc", "pmc", "pwmc", "wpmc")

_Line = tuple[int, str]  # its number and its text


def read_counting(
    dimacs: DimacsFile, names: Sequence[str | None], file: str, unused: Unused
) -> Counting | None:
    """`names` has a name for each variable but those of our own encoding.

    A line that cannot be read is reported now, and kept as a fault that counting raises.
    """
    reader = _Reader(names, unused)
    comments = [(number, f"c{text}") for number, text in dimacs.scan.comments()]
    try:
        for line in sorted([*comments, *dimacs.counter_lines]):
            reader.read(line)
        counting = reader.finish()
    except ArgumentError as error:
        number, text = reader.line
        unused.add(number, _quoted(text), f"{error}; no count is given until it is corrected")
        return Counting(None, {}, (str(error), file, number, 1, text[:400]))
    if ambiguity := reader.ambiguity(dimacs.header_format):
        warn(f"{printable(file)}: {ambiguity}", AmbiguityWarning)
    return None if counting == Counting(None, {}) else counting


class _Reader:
    def __init__(self, names: Sequence[str | None], unused: Unused) -> None:
        self.line: _Line = (0, "")  # where an error is reported
        self._names, self._unused = names, unused
        self._shown: dict[str, None] | None = None
        self._given: dict[tuple[str, bool], Fraction] = {}  # by literal
        self._weighed_at: dict[str, _Line] = {}
        self._multiplier: Fraction | None = None
        self._auxiliary: dict[str, None] = {}
        self._w_lines: list[list[str]] = []
        # These are checked against the other lines, and so are read last.
        self._deferred: list[tuple[_Line, Callable[[list[str]], None], list[str]]] = []

    def read(self, line: _Line) -> None:
        if found := _LINE.match(line[1]):
            self.line, words = line, line[1][found.end() :].split()
            action = getattr(self, f"_read_{found.lastgroup}")
            if found.lastgroup in ("task", "optshow"):
                self._deferred.append((line, action, words))
            else:
                action(words)

    def finish(self) -> Counting:
        weights = {name: self._pair(name) for name in self._weighed_at}
        for line, action, words in self._deferred:
            self.line = line
            action(words)
        return Counting(
            None if self._shown is None else list(self._shown),
            weights,
            multiplier=1 if self._multiplier is None else self._multiplier,
            auxiliary=tuple(self._auxiliary),
        )

    def ambiguity(self, header_format: str) -> str | None:
        """Counters disagree on the weights that `w` lines leave out."""
        if self._w_lines and header_format != "cnf":
            if len(self._given) < 2 * len(self._weighed_at):
                return (
                    "where only one literal of a variable has a w line, the other weighs 1 less "
                    "that weight; some counters take 1, so give both"
                )
        elif self._w_lines and all(len(each) == 2 and each[0][0] != "-" for each in self._w_lines):
            counted = self._names if self._shown is None else self._shown
            if missing := [name for name in counted if name and name not in self._weighed_at]:
                return (
                    f"{len(missing):,} variable(s), such as {shorten(missing[0])}, have no w line, "
                    "so both literals weigh 1; Cachet takes 0.5, so give each a line"
                )
        return None

    def _read_show(self, words: list[str]) -> None:
        self._shown = self._shown or {}
        self._shown.update(dict.fromkeys(map(self._name, _without_closing_zero(words))))

    def _read_optshow(self, words: list[str]) -> None:
        """The shown variables define these, so they matter only if they have weights."""
        listed = [self._known(word) for word in words if self._shown is not None]
        if any(name in self._weighed_at and name not in (self._shown or ()) for name in listed):
            self._skip("only the weights of the variables in 'c p show' count, so list them there")

    def _read_weight(self, words: list[str], form: str = "c p weight") -> None:
        if len(words) < 2 or words[2:] not in ([], ["0"]):
            raise ArgumentError(f"this line must be '{form} LITERAL WEIGHT 0'")
        self._weigh(words[0], exact(words[1], "a weight"))

    def _read_w(self, words: list[str]) -> None:
        self._read_weight(words, "w")
        self._w_lines.append(words)

    def _read_weights(self, words: list[str]) -> None:
        """For each variable in turn, the weight of true and then of false."""
        needed = 2 * len(self._names)
        if len(words) < needed or words[needed:] not in ([], ["0"]):
            raise ArgumentError(
                f"'c weights' needs two numbers for each variable, {needed:,} in all, "
                f"not {len(words):,}"
            )
        for index, word in enumerate(words[:needed]):
            sign = "-" if index % 2 else ""
            self._weigh(f"{sign}{index // 2 + 1}", exact(word, "a weight"))

    def _read_multiplier(self, words: list[str]) -> None:
        if self._multiplier is not None:
            raise ArgumentError("a file has one multiplier, and this is a second")
        self._multiplier = read_multiplier(words)

    def _read_task(self, words: list[str]) -> None:
        is_projected = self._shown is not None and len(self._shown) < len(self._names)
        if words[0] not in _TASKS:
            self._skip("the tasks that can be counted are mc, wmc, pmc and pwmc")
        elif self._given and "w" not in words[0]:
            self._skip("the file has weights, and they are applied")
        elif is_projected and "p" not in words[0]:
            self._skip("the file has a projection, and it is applied")

    def _read_auxiliary(self, words: list[str]) -> None:
        if name := self._known(words[0].removesuffix("$")):
            self._auxiliary[name] = None

    def _read_unknown(self, _: list[str]) -> None:
        self._skip("for counting, write 'c p show VARIABLES 0' or 'c p weight LITERAL WEIGHT 0'")

    def _weigh(self, literal: str, weight: Fraction) -> None:
        name = self._name(literal.removeprefix("-"))
        if self._given.setdefault((name, literal[0] != "-"), weight) != weight:
            raise ArgumentError(f"{literal} has two weights")
        self._weighed_at[name] = self.line

    def _pair(self, name: str) -> Pair:
        self.line = self._weighed_at[name]
        false, true = self._given.get((name, False)), self._given.get((name, True))
        if false is None and true == -1 and self.line[1].startswith("w"):
            return Fraction(1), Fraction(1)  # Cachet's mark of an unweighted variable
        return complete_pair(name, false, true)

    def _known(self, word: str) -> str | None:
        is_variable = re.fullmatch("[0-9]{1,10}", word) and 0 < int(word) <= len(self._names)
        return self._names[int(word) - 1] if is_variable else None

    def _name(self, word: str) -> str:
        name = self._known(word)
        if name is None:
            raise ArgumentError(
                f"{shorten(word, 30)} is not one of the {len(self._names):,} variables, or is "
                "an auxiliary variable of the sentences"
            )
        return name

    def _skip(self, reason: str) -> None:
        self._unused.add(self.line[0], _quoted(self.line[1]), reason)


def _without_closing_zero(words: list[str]) -> list[str]:
    return words[:-1] if words[-1:] == ["0"] else words


def _quoted(text: str) -> str:
    return f"the line '{shorten(text.strip(), 40)}'"


def counting_lines(counting: Counting, names: Mapping[int, str]) -> Iterator[str]:
    """Whichever way they were read, they are written as the competition and Arjun write them."""
    if counting.fault:
        warn_about(counting.fault[1], "its lines for counting have an error, and are not written")
    numbers = {name: number for number, name in names.items()}
    if counting.shown is not None:
        yield " ".join(["c p show", *(str(numbers[name]) for name in counting.shown), "0\n"])
    for name, pair in counting.weights.items():
        yield from weight_lines(numbers[name], pair)
    if counting.multiplier != 1:
        yield f"c MUST MULTIPLY BY {spell_ratio(counting.multiplier)} 0\n"
