import gc
import signal
import threading
from contextlib import contextmanager

import pytest


@contextmanager
def interrupted_after(seconds):
    """Sends Ctrl-C, and requires that it ends the block.

    The cycle collector is off meanwhile. Python discards an interrupt that arrives in one of the
    collector's callbacks, and Hypothesis and Dask each install one.
    """
    timer = threading.Timer(seconds, signal.raise_signal, [signal.SIGINT])
    gc.disable()
    try:
        with pytest.raises(KeyboardInterrupt):  # noqa: PT012
            timer.start()
            yield
    finally:
        timer.cancel()
        timer.join()
        gc.enable()
