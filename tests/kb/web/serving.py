"""Runs `entail serve` in a process of its own."""

import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple

from tests.oracle import ROOT


class Server(NamedTuple):
    origin: str
    token: str

    @property
    def url(self):
        """The address that the command printed."""
        return f"{self.origin}/?token={self.token}"

    @property
    def headers(self):
        return {"Authorization": f"Bearer {self.token}"}


@contextmanager
def serving(*arguments):
    """A server on a free port, which Ctrl-C stops at the end."""
    command = [sys.executable, "-m", "kb", "serve", "--port", "0", "--no-browser"]
    command += map(str, arguments)
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            line = process.stdout.readline()
            found = re.search(r"(http://127\.0\.0\.1:\d+)/\?token=([\w-]+)", line)
            assert found, f"entail serve printed no address: {line!r}"
            yield Server(*found.groups())
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
