"""The channel for processes on this machine: a private folder, whose removal stops them.

Requests and replies go through it too. In the pool's pipes, a worker that died in the middle of
a long message would leave the pool waiting for ever.
"""

from __future__ import annotations

import shutil
import tempfile
from concurrent.futures import Executor, Future
from contextlib import suppress
from itertools import count
from pathlib import Path
from threading import Thread
from time import sleep
from typing import Any

from solvers.parallel.channel import Channel
from solvers.parallel.payload import Payload

_PAYLOAD = "payload"
_SECONDS_BETWEEN_LOOKS = 0.2

_opened: dict[Path, Payload] = {}  # in a worker


class FolderChannel(Channel):
    def __init__(self, executor: Executor, payload: bytes) -> None:
        super().__init__(executor, payload)
        self._folder = Path(tempfile.mkdtemp(prefix="entail-")).absolute()
        self._numbers = count()

    def open(self) -> None:
        (self._folder / _PAYLOAD).write_bytes(self._payload)

    def send(self, request: bytes, again: bool) -> Future[Any]:
        if again:
            raise FileNotFoundError(f"the workers cannot see {self._folder}")
        message_file = self._folder / str(next(self._numbers))
        message_file.write_bytes(request)
        return self._executor.submit(_serve, message_file)

    def receive(self, result: Path | None) -> bytes | None:
        if result is None:
            return None
        reply = result.read_bytes()
        result.unlink()
        return reply

    def close(self) -> None:
        _remove(self._folder)


def remove_opened_folders() -> None:
    """For a worker whose parent may have been killed before it could."""
    for folder in list(_opened):
        _remove(folder)


def _remove(folder: Path) -> None:
    # Renamed first, so that no worker can add a file to it meanwhile.
    with suppress(OSError):
        folder = folder.rename(folder.with_suffix(".over"))
    shutil.rmtree(folder, ignore_errors=True)


def _serve(message_file: Path) -> Path | None:
    """Replaces the request in the file by its reply."""
    folder = message_file.parent
    try:
        payload = _opened.get(folder)
        if payload is None:
            payload = _opened[folder] = Payload((folder / _PAYLOAD).read_bytes())
            Thread(target=_drop_when_over, args=(folder,), daemon=True).start()
        reply = payload.serve(message_file.read_bytes(), lambda: not folder.exists())
        if reply is not None:
            message_file.write_bytes(reply)
            return message_file
    except FileNotFoundError:
        pass
    return None


def _drop_when_over(folder: Path) -> None:
    """A worker may outlive the job, and its handler holds memory and perhaps a child process."""
    while folder.exists():
        sleep(_SECONDS_BETWEEN_LOOKS)
    _opened.pop(folder, None)
