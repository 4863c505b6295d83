"""The `entail` command. It imports nothing new until it is ready for Ctrl-C."""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_INTERRUPTED = 130


def main(arguments: "Sequence[str] | None" = None) -> int:
    try:
        _import_all()
        from kb.cli.app import app
        from kb.cli.running import run

        return run(app, sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        return _INTERRUPTED


def _import_all() -> None:
    """An import may swallow KeyboardInterrupt, or turn it into an error of its own."""
    import signal
    from importlib import import_module
    from threading import current_thread, main_thread

    usual = signal.default_int_handler
    is_ours = current_thread() is main_thread() and signal.getsignal(signal.SIGINT) is usual
    try:
        if is_ours:
            signal.signal(signal.SIGINT, _leave_at_once)
        import_module("kb.cli.app")
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, usual)


def _leave_at_once(*_: object) -> None:
    try:
        os.write(2, b"error: interrupted\n")
    finally:
        os._exit(_INTERRUPTED)
