"""Makes Ctrl-C wait until the import of a large library is complete.

Such a library is imported by the first question that needs it. If that import is interrupted, a
compiled module may raise ImportError instead, and the library may fail to import again.
Python forgets a module whose import raised, so the loader keeps it for the next import.
"""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, SourceFileLoader
from threading import current_thread, main_thread
from types import FrameType, ModuleType

_PACKAGES = {"highspy", "matplotlib", "numpy", "sympy"}

# Modules that are complete, but whose import ended by raising the delayed interrupt.
_kept: dict[str, ModuleType] = {}
_is_delaying = False


def protect_imports() -> None:
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)


def module_named(name: str) -> ModuleType:
    """On Python 3.10, `import_module` locks even a loaded module, and Ctrl-C can leave it so."""
    __import__(name)
    return sys.modules[name]


class _Finder:
    """Finds a module where the other finders do, and changes only its loader."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, *_: object
    ) -> ModuleSpec | None:
        if name.partition(".")[0] not in _PACKAGES or name in sys.modules:
            return None
        if _is_delaying and name not in _kept:
            return None  # The import that needs this one covers it.
        # Those before this one have had their turn, and one of them may be the caller.
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]
        specs = (each.find_spec(name, path) for each in later if hasattr(each, "find_spec"))
        spec = next(filter(None, specs), None)
        if spec and spec.origin and type(spec.loader) is SourceFileLoader:
            spec.loader = _Loader(name, spec.origin)
        return spec


class _Loader(SourceFileLoader):
    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return _kept.get(self.name)

    def exec_module(self, module: ModuleType) -> None:
        if _kept.get(self.name) is not module:
            with _interrupts_delayed():
                super().exec_module(module)
                _kept[self.name] = module
        del _kept[self.name]


@contextmanager
def _interrupts_delayed() -> Iterator[None]:
    global _is_delaying
    handler = signal.getsignal(signal.SIGINT)
    if current_thread() is not main_thread() or not callable(handler) or _is_delaying:
        yield  # No handler that raises can run here.
        return
    frames: list[FrameType | None] = []
    signal.signal(signal.SIGINT, lambda _, frame: frames.append(frame))
    try:
        _is_delaying = True
        yield
    finally:
        _is_delaying = False
        signal.signal(signal.SIGINT, handler)
        if frames:
            handler(signal.SIGINT, frames[0])


_FINDER = _Finder()
