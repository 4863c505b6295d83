"""The `entail` command. It imports nothing new until it is ready for Ctrl-C."""

import os
import sys

from kb import refuse_shadows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from types import ModuleType

_BAD_INPUT = 2
_INTERRUPTED = 130
_BLAS_SETTINGS = ("OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS")


def main(arguments: "Sequence[str] | None" = None) -> int:
    try:
        try:
            refuse_shadows()
        except ImportError as error:
            print(f"error: {error}", file=sys.stderr)
            return _BAD_INPUT
        _keep_blas_to_one_thread()
        _collect_seldom()
        import_whole("kb.cli.app")
        from kb.cli.app import app
        from kb.cli.running import run

        return run(app, sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        print("error: interrupted", file=sys.stderr)
        return _INTERRUPTED


def _keep_blas_to_one_thread() -> None:
    """numpy's BLAS would start a thread for each core, and we multiply no matrices."""
    if "numpy" not in sys.modules and not any(map(os.environ.get, _BLAS_SETTINGS)):
        os.environ["OPENBLAS_NUM_THREADS"] = "1"


def _collect_seldom() -> None:
    """Spares the cycle collector its searches of the modules, as they load and again at exit."""
    import atexit
    import gc

    gc.set_threshold(200_000, 50, 100)
    atexit.unregister(gc.freeze)
    atexit.register(gc.freeze)


def import_whole(name: str) -> "ModuleType":
    """An import may swallow KeyboardInterrupt, or turn it into an error of its own."""
    import signal
    from importlib import import_module
    from threading import current_thread, main_thread

    usual = signal.default_int_handler
    is_ours = current_thread() is main_thread() and signal.getsignal(signal.SIGINT) is usual
    try:
        if is_ours:
            signal.signal(signal.SIGINT, _leave_at_once)
        return import_module(name)
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, usual)


def _leave_at_once(*_: object) -> None:
    try:
        os.write(2, b"error: interrupted\n")
    finally:
        os._exit(_INTERRUPTED)
