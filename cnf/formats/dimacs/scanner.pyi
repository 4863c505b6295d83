class Scan:
    literals: bytes
    clause_starts: bytes
    clause_lines: bytes
    highest: int
    remarks: list[tuple[int, int, int]]
    clauses: int
    lines_with_numbers: int
    line: int
    stopped_at: int
    too_large: bool
    unterminated: bool
    def __init__(
        self, data: bytes, largest: int, lines_end_clauses: bool, want_lines: bool
    ) -> None: ...
