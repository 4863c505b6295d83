"""Runs Python in a child process, for what cannot be tested in this one."""

import os
import subprocess
import sys

from tests.oracle import ROOT


def python(*arguments, cwd=ROOT, **environment):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, **environment},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )


def output_of(*arguments, **environment):
    finished = python(*arguments, **environment)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout
