from collections.abc import Callable
from threading import RLock

class Held:
    def __init__(self, lock: RLock) -> None: ...
    def __enter__(self) -> None: ...
    def __exit__(self, *_: object) -> None: ...

class Undoable:
    _undo: Callable[[], object] | None
    _is_used: bool

class ExitMethod:
    def __get__(self, block: object, owner: object) -> Callable[..., None]: ...
