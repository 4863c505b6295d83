"""Runs Python in a child process, for what cannot be tested in this one."""

import os
import subprocess
import sys
import time
from contextlib import suppress

import psutil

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


def eventually(condition, seconds=60):
    """The first true value of `condition`. The limit is only there to end a failing test."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def children():
    return set(psutil.Process().children(recursive=True))


def busy_children(parent, cpu_seconds):
    busy = []
    for child in parent.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            busy += [child] * (child.cpu_times().user > cpu_seconds)
    return busy


def have_ended(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                return False
    return True
