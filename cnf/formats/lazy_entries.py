"""Lazy entries: a file's sentences stay as text or flat clauses until an Entry is needed."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.encoding.flat import LITERAL_BYTES
from cnf.entry import Entry, Source
from cnf.parsing.fast_parser import fast_parse
from cnf.parsing.symbols import Spellings
from cnf.sentence import Not, Or, Sentence, Symbol


class LazyEntries:
    """Each entry is built once, so that every caller gets the same object."""

    def __init__(self, file: str, lines: Sequence[int]) -> None:
        self.labels: dict[int, str] = {}  # by index
        self.made: dict[int, Entry] = {}
        self._file, self._lines = file, lines

    def __len__(self) -> int:
        return len(self._lines)

    def entry(self, index: int) -> Entry:
        if index not in self.made:
            source = Source(self._file, self._lines[index])
            return self.made.setdefault(
                index, Entry(self._read(index, True), self.labels.get(index), source)
            )
        return self.made[index]

    def sentence(self, index: int) -> Sentence:
        """The sentence alone, which is not cached."""
        return self.made[index].sentence if index in self.made else self._read(index, False)

    def complete_spellings(self) -> None:
        """Add the one-word names to the file's spellings, which lack them until this is called."""

    def _read(self, index: int, is_kept: bool) -> Sentence:
        raise NotImplementedError


class LazyLines(LazyEntries):
    """Lines that the fast parser has checked. The others are in `made` from the start."""

    def __init__(
        self, file: str, lines: Sequence[int], texts: Sequence[str], spellings: Spellings
    ) -> None:
        super().__init__(file, lines)
        self._texts, self._spellings = texts, spellings

    def complete_spellings(self) -> None:
        for text in filter(None, self._texts):
            fast_parse(text, self._spellings)

    def _read(self, index: int, is_kept: bool) -> Sentence:
        sentence = fast_parse(self._texts[index], self._spellings, is_kept)
        assert sentence is not None
        return sentence


class LazyClauses(LazyEntries):
    """Flat clauses, in which variable v is `names[v - 1]`."""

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

    def span(self, index: int) -> slice:
        """Where a clause is in `clauses`."""
        end = self._starts[index + 1] * LITERAL_BYTES if index + 1 < len(self) else None
        return slice(self._starts[index] * LITERAL_BYTES, end)

    def _read(self, index: int, is_kept: bool) -> Sentence:
        numbers = memoryview(self.clauses)[self.span(index)].cast("i")[:-1]
        return Or(*map(self._literal, numbers))

    def _literal(self, number: int) -> Sentence:
        if number not in self._literals:
            self._literals[number] = (
                Symbol(self.names[number - 1]) if number > 0 else Not(self._literal(-number))
            )
        return self._literals[number]
