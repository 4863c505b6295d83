"""Where a DRAT proof goes."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from cnf.formats.writing import Writable, replacing

ProofTarget = Writable


class _Unwanted(Exception):  # noqa: N818
    """Makes `replacing` discard what was written."""


@contextmanager
def proof_writer(
    target: ProofTarget | None, is_wanted: Callable[[], bool]
) -> Iterator[Callable[[bytes], object] | None]:
    """The function that takes the proof's text. A path is replaced only if `is_wanted()` at the
    end, so a run that refutes nothing leaves no file that looks like a proof."""
    if isinstance(target, str | os.PathLike):
        with suppress(_Unwanted), replacing(target) as stream:
            yield stream.write
            if not is_wanted():
                raise _Unwanted
    elif isinstance(target, io.TextIOBase):
        yield lambda text: target.write(text.decode())
    else:
        yield None if target is None else target.write
