"""The first answer from a cold start: CPU seconds and peak memory of the whole process."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.harness import ENTAIL, EXAMPLES, Scorecard, argument_parser
from benchmarks.inputs import cave_file
from cnf import write_dimacs
from solvers.generators import planted_ksat

_ROUNDS = 7
_NUMPY = [sys.executable, "-c", "import numpy"]
_PYSAT = (
    "import sys; from pysat.formula import CNF; from pysat.solvers import Minisat22;"
    "Minisat22(bootstrap_with=CNF(from_file=sys.argv[1]).clauses).solve()"
)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--earlier", help="another entail command, to load a million rules beside")
    arguments, score = parser.parse_args(), Scorecard()
    corpus = arguments.corpus
    with tempfile.TemporaryDirectory() as folder:
        formulas = [Path(folder, "planted.cnf")]
        if corpus:
            formulas = [corpus / "knowledge" / f"{name}.dimacs" for name in ("linux", "freetz")]
        else:
            write_dimacs(planted_ksat(60_000, 150_000), formulas[0])
        for path in formulas:
            time, memory = _ratios(path, [sys.executable, "-c", _PYSAT, str(path)])
            score.at_most(f"{path.name}, time / PySAT's", time, 2)
            score.at_most(f"{path.name}, memory / PySAT's", memory, 2)
        large = [
            cave_file(corpus, 100),
            *([corpus / "knowledge" / "rules-nested.kb"] if corpus else []),
        ]
        for path, most in [(EXAMPLES / "wumpus.kb", 2), *((each, 8) for each in large)]:
            score.at_most(f"{path.name}, time / importing numpy", _ratios(path, _NUMPY)[0], most)
        million = _million_rules(Path(folder, "million.kb"))
        if arguments.earlier:
            time, memory = _ratios(million, [arguments.earlier, "ask", str(million), "false"], 2)
            score.at_most("a million rules, time / earlier", time, 0.25)
            score.at_most("a million rules, memory / earlier", memory, 0.5)
        else:
            _ratios(million, _NUMPY, 2)
    score.finish()


def _ratios(path: Path, peer: list[str], rounds: int = _ROUNDS) -> tuple[float, float]:
    """Of the medians. The runs are interleaved, so that noise affects both alike."""
    runs = [(*_cost([ENTAIL, "ask", str(path), "false"]), *_cost(peer)) for _ in range(rounds)]
    seconds, size, peers_seconds, peers_size = map(median, zip(*runs, strict=True))
    print(
        f"{path.name}: {seconds:.2f} s, {size:.0f} MiB; peer {peers_seconds:.2f} s, "
        f"{peers_size:.0f} MiB"
    )
    return seconds / peers_seconds, size / peers_size


def _cost(command: list[str]) -> tuple[float, float]:
    """Through a small launcher, since a child's peak memory starts from its parent's."""
    launcher = (
        "import os, sys; child = os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]);"
        "_, status, used = os.wait4(child, 0);"
        "print(os.waitstatus_to_exitcode(status), used.ru_utime + used.ru_stime, used.ru_maxrss)"
    )
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    report = subprocess.check_output(
        [sys.executable, "-S", "-c", launcher, *command], env=environment
    )
    code, seconds, kibibytes = map(float, report.splitlines()[-1].split())
    if code not in (0, 1):
        raise SystemExit(f"{command} failed")
    return seconds, kibibytes / 1024


def _million_rules(path: Path) -> Path:
    random = Random(0)
    forms = ["{} & {} => {}", "{} => {} | ~{}", "{} => {} & {}", "~{} | ~{} | {}"]
    with path.open("w") as file:
        for _ in range(10**6):
            names = (f"x{random.randrange(300_000)}" for _ in range(3))
            print(random.choice(forms).format(*names), file=file)
    return path


if __name__ == "__main__":
    main()
