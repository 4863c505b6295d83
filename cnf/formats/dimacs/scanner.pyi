def first_content(data: bytes, at: int = 0) -> int: ...

class Scan:
    literals: bytes
    clause_starts: bytes
    clause_lines: bytes
    highest: int
    remarks: list[tuple[int, int, int]]
    unnumbered: list[bytes]
    clauses: int
    lines_with_numbers: int
    line: int
    stopped_at: int
    too_large: bool
    unterminated: bool
    def __init__(
        self, data: bytes, largest: int, lines_end_clauses: bool, want_lines: bool
    ) -> None: ...
    def comments(self) -> list[tuple[int, str]]: ...
    def counted_comments(self) -> tuple[list[str], list[int], list[str]]: ...
