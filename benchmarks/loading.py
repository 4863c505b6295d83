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
from kb import KnowledgeBase
from solvers.generators import planted_ksat

_ROUNDS = 7
_NUMPY = [sys.executable, "-c", "import numpy"]
_LIBRARY = "import sys, kb; kb.KnowledgeBase.load(sys.argv[1]).ask(sys.argv[2])"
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
            symbol = KnowledgeBase.load(path).symbols[0]
            peer, query = [sys.executable, "-c", _PYSAT, str(path)], f'"{symbol}"'
            for name, ours in [
                (f"{path.name}, false", _ask(path)),
                (f"{path.name}, a symbol", _ask(path, query)),
                (f"{path.name}, from Python", [sys.executable, "-c", _LIBRARY, str(path), query]),
            ]:
                time, memory = _ratios(name, ours, peer)
                score.at_most(f"{name}, time / PySAT's", time, 1.2)
                score.at_most(f"{name}, memory / PySAT's", memory, 2)
        large = [
            cave_file(corpus, 100),
            *([corpus / "knowledge" / "rules-nested.kb"] if corpus else []),
        ]
        for path, most in [(EXAMPLES / "wumpus.kb", 1), *((each, 4) for each in large)]:
            time, _ = _ratios(path.name, _ask(path), _NUMPY)
            score.at_most(f"{path.name}, time / importing numpy", time, most)
        million = _million_rules(Path(folder, "million.kb"))
        if arguments.earlier:
            time, memory = _ratios(
                million.name, _ask(million), [arguments.earlier, *_ask(million)[1:]], 2
            )
            score.at_most("a million rules, time / earlier", time, 0.25)
            score.at_most("a million rules, memory / earlier", memory, 0.5)
        else:
            _ratios(million.name, _ask(million), _NUMPY, 2)
    score.finish()


def _ask(path: Path, query: str = "false") -> list[str]:
    return [ENTAIL, "ask", str(path), query]


def _ratios(
    name: str, ours: list[str], peer: list[str], rounds: int = _ROUNDS
) -> tuple[float, float]:
    """Of the medians. The runs are interleaved, so that noise affects both alike."""
    runs = [(*_cost(ours), *_cost(peer)) for _ in range(rounds)]
    seconds, size, peers_seconds, peers_size = map(median, zip(*runs, strict=True))
    print(
        f"{name}: {seconds:.2f} s, {size:.0f} MiB; peer {peers_seconds:.2f} s, {peers_size:.0f} MiB"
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
