"""Where a DRAT proof goes, and its check by a checker that shares no code with the solver."""

from __future__ import annotations

import io
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, NamedTuple

from cnf.errors import FileError, printable
from cnf.formula import Formula

ProofTarget = str | os.PathLike[str] | IO[Any]


class Verdict(NamedTuple):
    verified: bool
    reason: str


def verify(formula: Formula, proof: str) -> Verdict:
    """Whether this DRAT text refutes the formula."""
    import dratify

    clauses = dratify.CNF(formula.num_vars)
    for clause in formula:
        clauses.add_dimacs(clause)
    try:
        result = dratify.check_proof(clauses, proof)
    except ValueError as error:
        return Verdict(False, str(error))
    place = f"step {result.failed_step}: " if result.failed_step > 0 else ""
    return Verdict(result.ok, place + result.reason)


@contextmanager
def proof_writer(
    target: ProofTarget | None, is_wanted: Callable[[], bool]
) -> Iterator[Callable[[bytes], object] | None]:
    """The function that takes the proof's text. A path is replaced only if `is_wanted()` at the
    end, so a run that refutes nothing leaves no file that looks like a proof."""
    if isinstance(target, str | os.PathLike):
        try:
            with _draft_of(os.fspath(target), is_wanted) as stream:
                yield stream.write
        except OSError as error:
            reason = (error.strerror or str(error)).lower()
            raise FileError(printable(f"cannot write {os.fspath(target)}: {reason}")) from error
    elif isinstance(target, io.TextIOBase):
        yield lambda text: target.write(text.decode())
    else:
        yield None if target is None else target.write


@contextmanager
def _draft_of(path: str, is_wanted: Callable[[], bool]) -> Iterator[IO[bytes]]:
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:
            yield stream
        return
    final = os.path.realpath(path)
    draft = f"{final}.{os.urandom(4).hex()}.tmp"
    try:
        with open(draft, "xb") as stream:
            with suppress(FileNotFoundError):
                shutil.copymode(final, draft)
            yield stream
        if is_wanted():
            os.replace(draft, final)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
