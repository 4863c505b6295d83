"""What the benchmarks share: the corpus argument, timing, and targets."""

from __future__ import annotations

import argparse
import gc
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter
from typing import TypeVar

import numpy  # noqa: F401 (or the first question that is timed would include its import)

Value = TypeVar("Value")

ENTAIL = str(Path(sys.executable).with_name("entail"))
EXAMPLES = Path(__file__).parent.parent / "examples"


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpus", nargs="?", type=Path, help="without it, input is generated")
    return parser


def timed(work: Callable[[], Value]) -> tuple[float, Value]:
    gc.collect()
    started = perf_counter()
    value = work()
    return perf_counter() - started, value


def fastest(*works: Callable[[], object], repeats: int = 3) -> list[float]:
    """The best time of each. The runs are interleaved, so that noise affects them alike."""
    rounds = [[timed(work)[0] for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def resident_mebibytes() -> float:
    report = subprocess.check_output(["ps", "-o", "rss=", "-p", str(os.getpid())])
    return int(report) / 1024


class Scorecard:
    """Prints each figure beside its target, and exits 1 if any is missed."""

    def __init__(self) -> None:
        self._missed = False

    def at_most(self, what: str, value: float, target: float) -> None:
        self._record(what, value, f"at most {target:g}", value <= target)

    def at_least(self, what: str, value: float, target: float) -> None:
        self._record(what, value, f"at least {target:g}", value >= target)

    def finish(self) -> None:
        sys.exit(self._missed)

    def _record(self, what: str, value: float, target: str, met: bool) -> None:
        self._missed |= not met
        print(f"{what}: {value:.3g} ({target}: {'met' if met else 'MISSED'})", flush=True)
