def first_content(data: bytes, at: int = 0) -> int: ...
def counted_comments(comments: list[tuple[int, str]]) -> tuple[list[str], list[int], list[str]]: ...

class Scan:
    literals: bytes
    clause_starts: bytes
    clause_lines: bytes
    highest: int
    remarks: list[tuple[int, int, int]]
    comments: list[tuple[int, str]]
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
