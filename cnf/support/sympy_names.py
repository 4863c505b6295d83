"""Detects two different sympy symbols that have one name."""

from cnf.errors import ArgumentError, shorten

SympySymbols = dict[str, str]  # for each name, the identity of its sympy symbol


def register_symbol(seen: SympySymbols, name: str, identity: str) -> None:
    """Refuse a second symbol of this name, such as a Dummy, since the two would be merged."""
    if seen.setdefault(name, identity) != identity:
        raise ArgumentError(f"two different sympy symbols are called {shorten(name)}: rename one")
