import io
import signal
import sys
from typing import NamedTuple

import pytest
from hypothesis import settings

from kb.cli import main

pytest_plugins = ["tests.browser", "tests.workers"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A shell's background job starts with Ctrl-C ignored, and hands that on to its children.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_make_parametrize_id(val, argname):
    """Keeps bytes out of test ids: gzip's hold the time, and xdist's workers must agree on ids."""
    return argname if isinstance(val, bytes) else None


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def entail(capsys, monkeypatch):
    """Runs the command in this process."""

    def run(*arguments, stdin=""):
        buffer = io.BytesIO(stdin.encode())
        buffer.name = "<stdin>"
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(buffer, encoding="utf-8"))
        code = main([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture
def file(tmp_path):
    """Writes text or bytes, and returns the path."""

    def write(content, name="input.kb"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
