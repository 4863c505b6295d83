"""The entries of a large file, kept as they came. Each is made when someone looks at it."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.encoding.flat import LITERAL_BYTES
from cnf.entry import Entry, Source
from cnf.parsing.fast_parser import fast_parse
from cnf.parsing.symbols import Spellings
from cnf.sentence import Not, Or, Sentence, Symbol


class LazyEntries:
    """An entry is made once, so that it is the same object for all who look."""

    def __init__(self, file: str, lines: Sequence[int]) -> None:
        self.labels: dict[int, str] = {}  # by place
        self.made: dict[int, Entry] = {}
        self._file, self._lines = file, lines

    def __len__(self) -> int:
        return len(self._lines)

    def entry(self, place: int) -> Entry:
        if place not in self.made:
            source = Source(self._file, self._lines[place])
            return self.made.setdefault(
                place, Entry(self._read(place, True), self.labels.get(place), source)
            )
        return self.made[place]

    def sentence(self, place: int) -> Sentence:
        """Without keeping it."""
        return self.made[place].sentence if place in self.made else self._read(place, False)

    def complete_spellings(self) -> None:
        """Until then, the file's spellings may lack the names that are one plain word."""

    def _read(self, place: int, is_kept: bool) -> Sentence:
        raise NotImplementedError


class LazyLines(LazyEntries):
    """Lines that are sure to parse. The others are in `made` from the start."""

    def __init__(
        self, file: str, lines: Sequence[int], texts: Sequence[str], spellings: Spellings
    ) -> None:
        super().__init__(file, lines)
        self._texts, self._spellings = texts, spellings

    def complete_spellings(self) -> None:
        for text in self._texts:
            fast_parse(text, self._spellings)

    def _read(self, place: int, is_kept: bool) -> Sentence:
        sentence = fast_parse(self._texts[place], self._spellings, is_kept)
        assert sentence is not None
        return sentence


class LazyClauses(LazyEntries):
    """Packed clauses, in which variable v is `names[v - 1]`."""

    def __init__(
        self,
        file: str,
        lines: Sequence[int],
        clauses: bytes,
        starts: Sequence[int],
        names: Sequence[str],
    ) -> None:
        super().__init__(file, lines)
        self.clauses, self.names, self._starts = clauses, names, starts
        self._literals: dict[int, Sentence] = {}

    def span(self, place: int) -> slice:
        """Where a clause is in `clauses`."""
        end = self._starts[place + 1] * LITERAL_BYTES if place + 1 < len(self) else None
        return slice(self._starts[place] * LITERAL_BYTES, end)

    def _read(self, place: int, is_kept: bool) -> Sentence:
        numbers = memoryview(self.clauses)[self.span(place)].cast("i")[:-1]
        return Or(*map(self._literal, numbers))

    def _literal(self, number: int) -> Sentence:
        if number not in self._literals:
            self._literals[number] = (
                Symbol(self.names[number - 1]) if number > 0 else Not(self._literal(-number))
            )
        return self._literals[number]
