"""Limits on a rewritten sentence, which can grow exponentially without auxiliary variables."""

from cnf.errors import LimitError
from cnf.support.limits import MAX_EXPANDED_CLAUSES, MAX_REWRITTEN_NODES


class ExpansionError(LimitError):
    """There are too many clauses, or they are too long. For a DNF they are called terms."""

    def __init__(self, is_too_long: bool) -> None:
        super().__init__(is_too_long)
        self._is_too_long = is_too_long

    def reason(self, parts: str) -> str:
        if self._is_too_long:
            return f"its {parts} are too long"
        return f"it has more than {MAX_EXPANDED_CLAUSES:,} {parts}"

    def __str__(self) -> str:
        return f"{self.reason('clauses')} without auxiliary variables"


def check_clauses(count: int) -> None:
    if count > MAX_EXPANDED_CLAUSES:
        raise ExpansionError(is_too_long=False)


def check_nodes(count: int) -> None:
    if count > MAX_REWRITTEN_NODES:
        raise LimitError(f"it has more than {MAX_REWRITTEN_NODES:,} parts")
