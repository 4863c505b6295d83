"""Truth tables as the bits of an integer, by which the search skips goals that do not follow."""

from __future__ import annotations

from cnf.sentence import And, Iff, Implies, Not, Or
from kb.proofs.search.formulas import Formula, Formulas

MOST_SYMBOLS = 14


class Tables:
    """With too many symbols no table is made, and nothing is known to follow."""

    def __init__(self, formulas: Formulas) -> None:
        symbols = formulas.symbols()
        self._formulas = formulas
        self._is_exact = len(symbols) <= MOST_SYMBOLS
        self._symbols: dict[Formula, int] = {}
        self._tables: list[int] = []
        height = 1
        for symbol in symbols if self._is_exact else ():
            self._symbols = {each: rows | rows << height for each, rows in self._symbols.items()}
            self._symbols[symbol] = (1 << height) - 1
            height *= 2
        self.every_row = (1 << height) - 1

    def restricted(self, rows: int, formula: Formula) -> int:
        """Those of the rows in which the formula is true."""
        return rows & self._table(formula) if self._is_exact else rows

    def follows(self, rows: int, formula: Formula) -> bool:
        """Whether the formula is known to be true in all of these rows."""
        return self._is_exact and rows & self._table(formula) == rows

    def _table(self, formula: Formula) -> int:
        while len(self._tables) <= formula:
            self._tables.append(self._computed(len(self._tables)))
        return self._tables[formula]

    def _computed(self, formula: Formula) -> int:
        kind = self._formulas.kinds[formula]
        parts = [self._tables[each] for each in self._formulas.operands[formula]]
        if kind is Not:
            return self.every_row ^ parts[0]
        if kind is And:
            return parts[0] & parts[1]
        if kind is Or:
            return parts[0] | parts[1]
        if kind is Implies:
            return self.every_row ^ parts[0] | parts[1]
        if kind is Iff:
            return self.every_row ^ parts[0] ^ parts[1]
        return self._symbols.get(formula, 0)
