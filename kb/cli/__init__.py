"""The `entail` command. It imports next to nothing until it is ready for Ctrl-C."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Sequence

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    # An import may swallow KeyboardInterrupt, or turn it into an error of its own.
    guards_imports = _swap_handler(signal.default_int_handler, _leave_at_once)
    try:
        try:
            from kb.cli.app import app
            from kb.cli.running import run
            from solvers.garbage import collect_seldom
        finally:
            if guards_imports:
                _swap_handler(_leave_at_once, signal.default_int_handler)
        collect_seldom()
        return run(app, sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        return _INTERRUPTED


def _swap_handler(old: object, new: Callable[..., object]) -> bool:
    try:
        return signal.getsignal(signal.SIGINT) is old and bool(signal.signal(signal.SIGINT, new))
    except ValueError:  # not the main thread
        return False


def _leave_at_once(*_: object) -> None:
    try:
        os.write(2, b"error: interrupted\n")
    finally:
        os._exit(_INTERRUPTED)
