from cnf.formula import Literals

class Scan:
    literals: Literals
    clause_lines: Literals | None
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
