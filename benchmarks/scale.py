"""Very large input: reading DIMACS, peak memory, and growth at ten times the size."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

import numpy as np
from pysat.formula import CNF

from benchmarks.harness import Scorecard, argument_parser, fastest
from benchmarks.inputs import scratch_folder
from cnf import read_dimacs

_VARIABLES = 2_000_000
_OURS = """
from cnf import read_dimacs
from solvers import solve
assert solve(read_dimacs(sys.argv[1])).model
"""
# Clause by clause, so that no Python list of them counts against the peer.
_CADICAL = """
from pysat.solvers import Cadical300
solver = Cadical300()
for line in open(sys.argv[1]):
    if line[0] != "p":
        solver.add_clause(list(map(int, line.split()[:-1])))
assert solver.solve()
"""
_MEASURED = """
import sys, time
started = time.perf_counter()
{}
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(time.perf_counter() - started, int(peak.split()[1]) / 1024)
"""


def main() -> None:
    argument_parser(__doc__).parse_args()
    small, large, score = _easy_formula(_VARIABLES // 10), _easy_formula(_VARIABLES), Scorecard()
    ours, theirs = fastest(lambda: read_dimacs(small), lambda: CNF(from_file=str(small)))
    print(f"reading {_VARIABLES * 4 // 10:,} clauses: {ours:.3f} s, PySAT {theirs:.2f} s")
    score.at_least("reading, PySAT / ours", theirs / ours, 5)
    costs = {
        "a tenth": _cost(_OURS, small),
        "ours": _cost(_OURS, large),
        "a tenth, CaDiCaL": _cost(_CADICAL, small),
        "CaDiCaL": _cost(_CADICAL, large),
    }
    for name, (seconds, mebibytes) in costs.items():
        print(f"read and solve, {name}: {seconds:.1f} s, {mebibytes:.0f} MiB")
    score.at_most("peak memory / CaDiCaL's", costs["ours"][1] / costs["CaDiCaL"][1], 1.5)
    for index, what in enumerate(("time", "memory")):
        growth = costs["ours"][index] / costs["a tenth"][index]
        score.at_most(f"{what} at ten times the size", growth, 15)
    score.finish()


def _easy_formula(variables: int) -> Path:
    """Four clauses for each variable, of three to five random literals."""
    random, path = np.random.default_rng(0), scratch_folder() / f"easy-{variables}.cnf"
    with path.open("w") as file:
        file.write(f"p cnf {variables} {4 * variables}\n")
        for width in (3, 4, 4, 5):
            shape = (variables, width)
            clauses = random.integers(1, variables + 1, shape) * random.choice([-1, 1], shape)
            np.savetxt(file, clauses, "%d", newline=" 0\n")
    return path


def _cost(script: str, path: Path) -> tuple[float, float]:
    report = subprocess.check_output([sys.executable, "-c", _MEASURED.format(script), path])
    seconds, mebibytes = map(float, report.split())
    return seconds, mebibytes


if __name__ == "__main__":
    main()
