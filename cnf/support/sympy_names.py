"""Detects two different sympy symbols that have one name."""

from cnf.errors import ArgumentError, shorten

SympySymbols = dict[str, str]  # for each name, what tells its symbol from others of that name


def meet(met: SympySymbols, name: str, identity: str) -> None:
    """sympy keeps symbols of one name apart, as with Dummy. Here they would become one."""
    if met.setdefault(name, identity) != identity:
        raise ArgumentError(f"two different sympy symbols are called {shorten(name)}: rename one")
