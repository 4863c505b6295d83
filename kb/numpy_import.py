"""Makes Ctrl-C wait until numpy is imported, since half an import of it cannot be repeated.

A first answer needs no numpy, so it is imported by whichever question first does. Python forgets
a module whose import raised, so the loader keeps it, and gives it to the next import.
"""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, SourceFileLoader
from threading import current_thread, main_thread
from types import FrameType, ModuleType


def protect() -> None:
    if "numpy" not in sys.modules and _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)


class _Finder:
    """Finds numpy where the other finders do, and changes only its loader."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name != "numpy" or name in sys.modules:
            return None
        # Those before this one have had their turn, and one of them may be the caller.
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]
        specs = (each.find_spec(name, None) for each in later if hasattr(each, "find_spec"))
        spec = next(filter(None, specs), None)
        if spec and spec.origin and type(spec.loader) is SourceFileLoader:
            spec.loader = _Loader(name, spec.origin)
        return spec


class _Loader(SourceFileLoader):
    _imported: ModuleType | None = None

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return _Loader._imported

    def exec_module(self, module: ModuleType) -> None:
        if module is not _Loader._imported:
            with _interrupts_delayed():
                super().exec_module(module)
                _Loader._imported = module


@contextmanager
def _interrupts_delayed() -> Iterator[None]:
    handler = signal.getsignal(signal.SIGINT)
    if current_thread() is not main_thread() or not callable(handler):
        yield  # No Python handler can run here.
        return
    frames: list[FrameType | None] = []
    signal.signal(signal.SIGINT, lambda _, frame: frames.append(frame))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if frames:
            handler(signal.SIGINT, frames[0])


_FINDER = _Finder()
