"""Two-level minimization: a DNF or a CNF with the fewest literals, and then the fewest terms.

A CNF is the negation of a DNF of the negation, so the search knows only covers by cubes. It starts
from an irredundant cover of prime implicants, and holds an equivalent form from then on.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import numpy as np

from cnf.errors import (
    AmbiguityWarning,
    ArgumentError,
    EntailWarning,
    LimitError,
    excerpt,
    shorten,
    warn,
)
from cnf.rewriting.covers import Cube, prime_implicants
from cnf.rewriting.junctions import conjuncts, disjuncts, negated
from cnf.rewriting.rows import every_row
from cnf.rewriting.shortening import rows_of
from cnf.sentence import And, Or, Sentence, Symbol, literal_sentence
from cnf.support.progress import announce
from kb.engine.snapshot import Snapshot
from kb.questions.gates import GatedOracle
from kb.questions.implicants import Implicants
from kb.questions.set_cover import cheapest_cover
from kb.questions.simplification import oracle_for, possible_rows
from kb.questions.truth_table import natural_order
from kb.results.karnaugh import MOST_MAPPED_SYMBOLS, KarnaughMap
from kb.results.minimal_form import MinimalForm
from solvers.budget import Budget, OutOfBudgetError
from solvers.method import Method

MOST_TABLED_SYMBOLS = 12
MOST_LITERALS = 50_000  # that the search may add to a cover
SECONDS_TO_IMPROVE = 10  # when the caller sets no timeout
_MINTERMS = re.compile(r"[ΣΠ]?[mMd]\(\d+(?:, ?\d+)+\)")


def minimal_form(
    snapshot: Snapshot, method: Method, budget: Budget, sentence: Sentence, form: str
) -> MinimalForm:
    if not isinstance(form, str) or form.lower() not in ("dnf", "cnf"):
        raise ArgumentError(f"a minimal form is 'dnf' or 'cnf', not {excerpt(form)}")
    form, names = form.lower(), sorted(sentence.symbols, key=natural_order)
    is_dnf = form == "dnf"
    for name in filter(_MINTERMS.fullmatch, names):
        advice = "write each minterm out, as in ~A & B | A & B"
        warn(f"{shorten(name)} is one symbol, not a list of minterms: {advice}", AmbiguityWarning)
    oracle = oracle_for(snapshot, method, budget, sentence)
    search = _Search(oracle, sentence if is_dnf else negated(sentence), names, method.seed)
    # The map's don't-cares come first, since the search may use up the time.
    possible = possible_rows(oracle, names) if 0 < len(names) <= MOST_MAPPED_SYMBOLS else None
    try:
        search.run(has_dont_cares=bool(snapshot.entries))
        reason = None
    except (OutOfBudgetError, LimitError) as error:
        if search.best is None:
            raise
        reason = str(error)
    assert search.best is not None
    ordered = (sorted(cube, key=abs) for cube in search.best)
    cubes = sorted(ordered, key=lambda cube: [(abs(one), (one > 0) != is_dnf) for one in cube])
    outer, inner = (Or, And) if is_dnf else (And, Or)
    terms = tuple(
        inner(literal_sentence((names[abs(one) - 1], (one > 0) == is_dnf)) for one in cube)
        for cube in cubes
    )
    karnaugh = _karnaugh_map(sentence, names, possible, terms, is_dnf) if possible else None
    return MinimalForm(outer(terms), form, reason is None, reason, terms, karnaugh)


def sentence_of(found: MinimalForm) -> Sentence:
    """For a caller who gets only the sentence: a warning says that it may not be minimal."""
    if not found.optimal:
        warn(f"the {found.form.upper()} is not proved minimal: {found.reason}", EntailWarning)
    return found.sentence


class _Search:
    def __init__(
        self, oracle: GatedOracle, sentence: Sentence, names: Sequence[str], seed: int
    ) -> None:
        self._oracle, self._sentence, self._names, self._seed = oracle, sentence, names, seed
        self._implicants = Implicants(oracle, sentence, names)
        self.best: list[Cube] | None = None

    def run(self, has_dont_cares: bool) -> None:
        """Returns once `best` is proved minimal."""
        written, is_all = _written_cubes(self._sentence, self._names)
        if is_all:
            self._offer(written)
        announce("literals left", lambda: _cost(self.best or [])[0])
        _, rows = self._complete([self._implicants.expanded(cube) for cube in written])
        if not self._oracle.budget.is_limited:
            self._oracle.budget = Budget(SECONDS_TO_IMPROVE)
        if len(self._names) > MOST_TABLED_SYMBOLS:
            self._by_row_generation(rows)
        elif has_dont_cares:
            self._by_table(possible_rows(self._oracle, self._names))
        else:
            self._by_table(every_row(len(self._names)))

    def _offer(self, cover: Iterable[Cube]) -> None:
        cubes = list(cover)
        if self.best is None or _cost(cubes) < _cost(self.best):
            self.best = cubes

    def _complete(self, cubes: list[Cube]) -> tuple[list[Cube], list[Cube]]:
        """Offers an irredundant cover that starts from these prime implicants.

        Returns the rows that they missed, and for each cube of the cover a row that needs it.
        """
        added = self._implicants.completion(cubes, MOST_LITERALS)
        if added is None:
            raise LimitError(
                f"no such form of at most {MOST_LITERALS:,} literals was found: "
                "try the other form, or simplify with none"
            )
        self._offer([*cubes, *added.values()])
        needed = self._implicants.irredundant([*cubes, *added.values()])
        self._offer(needed.values())
        return list(added), list(needed)

    def _cheapest(self, rows: Iterable[Sequence[Cube]], is_every_row: bool) -> list[Cube]:
        chosen, is_optimal = cheapest_cover(rows, self._oracle.budget, self._seed)
        if is_every_row:
            self._offer(chosen)
        if not is_optimal:
            raise self._oracle.budget.expired()
        return chosen

    def _by_table(self, possible: int) -> None:
        """Quine and McCluskey: all prime implicants, then the cheapest cover of the true rows."""
        budget, width = self._oracle.budget, len(self._names)
        true = rows_of(self._sentence, self._names)
        rows: dict[int, list[Cube]] = {}
        primes = prime_implicants(possible & true, possible & ~true, width, budget.check)
        for cube, covered in primes:
            budget.check()
            bits = np.frombuffer(covered.to_bytes(2**width // 8 + 1, "little"), np.uint8)
            for row in np.flatnonzero(np.unpackbits(bits, bitorder="little")).tolist():
                rows.setdefault(row, []).append(cube)
        self._cheapest(rows.values(), is_every_row=True)

    def _by_row_generation(self, rows: list[Cube]) -> None:
        """The cheapest cover of some rows is a lower bound. The rows that it misses are added,
        until the best cover meets the bound."""
        choices: dict[Cube, list[Cube]] = {}
        while True:
            choices |= {row: self._implicants.primes_of(row) for row in rows}
            chosen = self._cheapest(choices.values(), is_every_row=False)
            assert self.best is not None
            rows = self._complete(chosen)[0] if _cost(chosen) < _cost(self.best) else []
            if not rows:
                return


def _cost(cover: Sequence[Cube]) -> tuple[int, int]:
    return sum(map(len, cover)), len(cover)


def _written_cubes(sentence: Sentence, names: Sequence[str]) -> tuple[list[Cube], bool]:
    """The disjuncts that are cubes, and whether there is no other."""
    numbers = {name: number for number, name in enumerate(names, 1)}
    cubes, is_all = [], True
    for disjunct in disjuncts(sentence):
        parts = conjuncts(*disjunct)
        literals = [
            numbers[part.name] if sign else -numbers[part.name]
            for part, sign in parts
            if type(part) is Symbol
        ]
        if len(literals) < len(parts):
            is_all = False
        elif (cube := Cube(literals)).isdisjoint(-literal for literal in literals):
            cubes.append(cube)
    return cubes, is_all


def _karnaugh_map(
    sentence: Sentence, names: Sequence[str], possible: int, terms: Sequence[Sentence], is_dnf: bool
) -> KarnaughMap:
    # A minterm's number has the first symbol as its highest bit, and a table's row as its lowest.
    rows = [int(f"{cell:0{len(names)}b}"[::-1], 2) for cell in range(2 ** len(names))]
    true = rows_of(sentence, names)
    values = tuple(bool(true >> row & 1) if possible >> row & 1 else None for row in rows)
    tables = [rows_of(term if is_dnf else negated(term), names) for term in terms]
    cells = [tuple(at for at, row in enumerate(rows) if table >> row & 1) for table in tables]
    return KarnaughMap(tuple(names), values, tuple(zip(terms, cells, strict=True)))
