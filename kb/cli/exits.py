"""The command's exit codes."""

from enum import IntEnum


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    SATISFIABLE = 10
    UNSATISFIABLE = 20
    OPTIMUM = 30
    BUG = 70
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def of_verdict(verdict: bool | None) -> Exit:
    return Exit.UNKNOWN if verdict is None else Exit.YES if verdict else Exit.NO
