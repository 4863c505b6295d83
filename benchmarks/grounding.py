"""Loading a schema, beside the same rules written out and clingo's grounder, in CPU seconds."""

from __future__ import annotations

import argparse
import gc
import tempfile
from collections.abc import Callable
from itertools import product
from pathlib import Path
from time import process_time

import clingo

from benchmarks.harness import Scorecard
from kb import KnowledgeBase

_COLUMNS = 300
_RULE = "Lit[{x},{y}] & Open[{x},{y}] => Warm[{x},{y}] | Safe[{x},{y}]"
# The choice keeps the atoms open, so that clingo cannot simplify the constraint away.
_PROGRAM = """
{ lit(X,Y); open(X,Y); warm(X,Y); safe(X,Y) } :- X = 1..rows, Y = 1..columns.
:- lit(X,Y), open(X,Y), not warm(X,Y), not safe(X,Y).
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="report the best of this many")
    rounds, score = parser.parse_args().rounds, Scorecard()
    small, written_out = _measure(300, rounds)
    score.at_most("schema / written out", small / written_out, 2)
    large, _ = _measure(3000, 1)
    score.at_most("ten times the instances, time", large / small, 15)
    score.finish()


def _measure(rows: int, rounds: int) -> tuple[float, float]:
    """The times to the first answer from the schema, and from its instances written out."""
    with tempfile.TemporaryDirectory() as folder:
        schema, plain = Path(folder, "schema.kb"), Path(folder, "plain.kb")
        rule = _RULE.format(x="x", y="y")
        schema.write_text(f"rule: for x in 1..{rows}, y in 1..{_COLUMNS}: {rule}\n")
        squares = product(range(1, rows + 1), range(1, _COLUMNS + 1))
        # Without labels, which is the faster way to read them.
        plain.write_text("".join(f"{_RULE.format(x=x, y=y)}\n" for x, y in squares))
        works = [lambda: _load(schema, rows), lambda: _load(plain, rows), lambda: _ground(rows)]
        runs = [[_cpu_seconds(work) for work in works] for _ in range(rounds)]
    ours, written_out, peer = map(min, zip(*runs, strict=True))
    print(
        f"{rows * _COLUMNS:,} instances: schema {ours:.2f} s, written out {written_out:.2f} s, "
        f"clingo {peer:.2f} s",
        flush=True,
    )
    return ours, written_out


def _load(path: Path, rows: int) -> None:
    """With a query, since loading leaves some of its work for the first one."""
    if not KnowledgeBase.load(path).ask(_RULE.format(x=rows, y=_COLUMNS)):
        raise SystemExit(f"the last rule of {path.name} is not entailed")


def _ground(rows: int) -> None:
    control = clingo.Control(["-c", f"rows={rows}", "-c", f"columns={_COLUMNS}"])
    control.add("base", [], _PROGRAM)
    control.ground([("base", [])])


def _cpu_seconds(work: Callable[[], None]) -> float:
    gc.collect()
    started = process_time()
    work()
    return process_time() - started


if __name__ == "__main__":
    main()
