from collections.abc import Mapping, Sequence
from typing import Any

from cnf.entry import Entry

class LiteralTable:
    def __init__(self, variables: dict[str, int], num_vars: int) -> None: ...
    def of_mapping(self, choices: dict[Any, Any]) -> bytes | None: ...
    def of_names(self, names: list[Any]) -> bytes | None: ...
    def assumptions(self, flat: bytes, complete: bool) -> list[int]: ...

def entries_of_mapping(
    choices: dict[Any, Any],
    variables: dict[str, int],
    off: Mapping[str, Entry],
    on: Mapping[str, Entry],
) -> list[Entry] | None: ...
def leading_literals(
    entries: Sequence[Entry], start: int, variables: dict[str, int]
) -> list[int]: ...
