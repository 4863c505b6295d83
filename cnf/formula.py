"""Clauses of integers in one flat array."""

from __future__ import annotations

import operator
import unicodedata
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from cnf.entry import Entry
from cnf.errors import ArgumentError, ArgumentTypeError, LimitError, excerpt
from cnf.linear import LinearGate
from cnf.support.limits import MAX_UNUSED_VARIABLES, MAX_VARIABLES

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# numpy is imported only where it is used, since a first answer does not need it.
Literals: TypeAlias = "NDArray[np.int32]"

_CHUNK = 2**18
_Flat = TypeVar("_Flat", "Literals", memoryview)


class Formula:
    """A formula in conjunctive normal form, as clauses of integers.

    Variables count from 1, and -3 is the negation of 3. `len` gives the number of clauses, and
    iteration gives each clause as a list.

    Args:
        clauses: The clauses, each an iterable of literals with no closing 0.
        num_vars: The number of variables. By default it is the highest in `clauses` or `names`.
        names: Distinct names for some or all of the variables.

    Attributes:
        names: The name of each variable that has one.

    Raises:
        ArgumentError: If a literal is 0, `num_vars` is too small, or a name is empty or repeated.
        ArgumentTypeError: If the clauses are not iterables of integers.
        LimitError: If there are too many variables.

    Examples:
        >>> formula = Formula([[1, -2], [2]], names={1: "wet", 2: "rain"})
        >>> formula.num_vars, len(formula), list(formula)
        (2, 2, [[1, -2], [2]])
    """

    __slots__ = ("_gates", "_literals", "_num_clauses", "_num_vars", "_origin", "names")

    def __init__(
        self,
        clauses: Iterable[Iterable[int]] = (),
        num_vars: int | None = None,
        names: Mapping[int, str] | None = None,
    ) -> None:
        if isinstance(clauses, Formula):
            num_vars = clauses.num_vars if num_vars is None else num_vars
            names = clauses.names if names is None else names
        literals = _flatten(clauses)
        names = _checked_names(names or {})
        needed = max([highest_variable(literals), *names])
        if num_vars is not None and _whole_number(num_vars, "num_vars") < needed:
            raise ArgumentError(
                f"num_vars must be at least {excerpt(needed)}, not {excerpt(num_vars)}"
            )
        self._adopt(literals, needed if num_vars is None else int(num_vars), names)

    @classmethod
    def _from_flat(
        cls,
        literals: Literals | Sequence[int],
        num_vars: int,
        names: dict[int, str] | None = None,
        origin: Sequence[Entry] = (),
        gates: Sequence[LinearGate] = (),
    ) -> Formula:
        """Without a copy or a check: each clause ends in 0, and no variable is above num_vars.

        A formula with `gates` is internal: users get only formulas that are all clauses.
        """
        import numpy as np

        formula = cls.__new__(cls)
        formula._adopt(np.asarray(literals, dtype=np.int32), num_vars, names or {}, origin)
        formula._gates = tuple(gates)
        return formula

    def _adopt(
        self, literals: Literals, num_vars: int, names: dict[int, str], origin: Sequence[Entry] = ()
    ) -> None:
        import numpy as np

        check_variable_count(num_vars, len(literals) + len(names))
        literals.flags.writeable = False
        self._literals = literals
        self._num_vars = num_vars
        self._num_clauses = len(literals) - int(np.count_nonzero(literals))
        self.names = names
        # The original entries, if they cannot be recovered from the clauses alone.
        self._origin = origin
        self._gates: tuple[LinearGate, ...] = ()  # they must hold, beside the clauses

    @property
    def num_vars(self) -> int:
        """The number of variables, including any that are in no clause."""
        return self._num_vars

    @property
    def literals(self) -> Literals:
        """The clauses as one flat, read-only numpy array, in which each clause ends with 0."""
        return self._literals

    def __len__(self) -> int:
        return self._num_clauses

    def __iter__(self) -> Iterator[list[int]]:
        import numpy as np

        for chunk in whole_clause_chunks(self._literals):
            flat, start = chunk.tolist(), 0
            for end in np.flatnonzero(chunk == 0).tolist():
                yield flat[start:end]
                start = end + 1

    def count_true(self, model: Iterable[int]) -> int:
        """Count the clauses that an assignment satisfies.

        Args:
            model: The literals that are true. It need not cover every variable.

        Returns:
            The number of clauses that contain at least one of these literals.

        Examples:
            >>> Formula([[1, -2], [2]]).count_true([1, -2])
            1
        """
        import numpy as np

        chosen = model if isinstance(model, np.ndarray) else np.fromiter(model, np.int64)
        # Negative literals index from the end of the table.
        holds = np.zeros(2 * self._num_vars + 1, dtype=np.bool_)
        holds[chosen[(np.abs(chosen) <= self._num_vars) & (chosen != 0)]] = True
        total = 0
        for chunk in whole_clause_chunks(self._literals):
            starts = np.concatenate(([0], np.flatnonzero(chunk[:-1] == 0) + 1))
            total += int(np.count_nonzero(np.logical_or.reduceat(holds[chunk], starts)))
        return total

    def __eq__(self, other: object) -> bool:
        import numpy as np

        if not isinstance(other, Formula):
            return NotImplemented
        same_variables = self._num_vars == other._num_vars and self.names == other.names
        same_gates = self._gates == other._gates
        return same_variables and same_gates and np.array_equal(self._literals, other._literals)

    def __repr__(self) -> str:
        return f"<Formula: {self._num_vars} variables, {len(self)} clauses>"

    def _is_model(self, literals: Literals) -> bool:
        """Whether these literals, one for each variable, satisfy the clauses and the gates."""
        is_true = set(literals.tolist() if self._gates else ()).__contains__
        return self.count_true(literals) == len(self) and all(
            gate.is_reached(is_true) == is_true(gate.output) for gate in self._gates
        )

    def __reduce__(self) -> tuple[Any, ...]:
        parts = self._literals, self._num_vars, self.names, self._origin
        return Formula._from_flat, (*parts, self._gates) if self._gates else parts


def whole_clause_chunks(literals: _Flat, size: int | None = None) -> Iterator[_Flat]:
    """Views of about `size` literals that each hold whole clauses, to bound the cost of a step."""
    start = 0
    while start < len(literals):
        end = min(start + (size or _CHUNK), len(literals))
        while literals[end - 1]:
            end += 1
        yield literals[start:end]
        start = end


def highest_variable(literals: Literals) -> int:
    return max(int(literals.max(initial=0)), -int(literals.min(initial=0)))


def check_variable_count(num_vars: int, mentions: int) -> None:
    if num_vars > MAX_VARIABLES:
        many = f"{num_vars:,}" if num_vars < 10**30 else "so many"
        raise LimitError(f"{many} variables are past the limit of {MAX_VARIABLES:,}")
    if num_vars - mentions > MAX_UNUSED_VARIABLES:
        raise LimitError(
            f"variables go up to {num_vars:,}, and more than the limit of "
            f"{MAX_UNUSED_VARIABLES:,} of them are in no clause: number them without gaps"
        )


def _flatten(clauses: Iterable[Iterable[int]]) -> Literals:
    import numpy as np

    if isinstance(clauses, str | bytes):
        raise ArgumentTypeError(
            "clauses are lists of integers: see read_dimacs and to_cnf for text"
        )
    flat, count = array("i"), 0
    try:
        for clause in clauses:
            flat.extend(iter(clause))
            flat.append(0)
            count += 1
    except OverflowError:
        raise LimitError(f"a variable is past the limit of {MAX_VARIABLES:,}") from None
    except TypeError as error:
        raise ArgumentTypeError(
            f"clauses are lists of integers, as in [[1, -2], [2]] ({error})"
        ) from error
    literals = np.array(flat, dtype=np.int32)
    if len(literals) - np.count_nonzero(literals) != count:
        raise ArgumentError(
            "0 is not a literal: variables count from 1, and clauses need no end mark"
        )
    return literals


def _checked_names(names: Mapping[int, str]) -> dict[int, str]:
    if not isinstance(names, Mapping):
        raise ArgumentTypeError("names maps variables to strings, as in {1: 'rain'}")
    checked = {}
    for variable, name in names.items():
        if _whole_number(variable, "a key of names") < 1 or not isinstance(name, str) or not name:
            raise ArgumentError(
                f"names maps variables to strings, not {excerpt(variable)} to {excerpt(name)}"
            )
        checked[int(variable)] = unicodedata.normalize("NFC", name)
    if len(set(checked.values())) < len(checked):
        raise ArgumentError("two variables have the same name")
    return checked


def _whole_number(value: int, what: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise ArgumentTypeError(f"{what} is a whole number, not {excerpt(value)}") from None
