"""Projected counts of DIMACS files with `c ind` lines, beside Ganak, as whole processes."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random
from statistics import mean
from time import perf_counter

from benchmarks.harness import ENTAIL, Scorecard, argument_parser
from benchmarks.inputs import scratch_folder

_PEER = """
import sys, pyganak
counter, shown = pyganak.Counter(), set()
for words in map(str.split, open(sys.argv[1])):
    if words[:2] == ["c", "ind"]:
        shown.update(map(int, words[2:-1]))
    elif words[:1] == ["p"]:
        counter.new_vars(int(words[2]))
    elif words and words[0] != "c":
        counter.add_clause(list(map(int, words[:-1])))
counter.set_sampling_set(sorted(shown))
print(counter.count())
"""


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--limit", type=float, default=10, help="seconds for each file")
    arguments, score = parser.parse_args(), Scorecard()
    limit, wrong = arguments.limit, 0
    ours, theirs = list[float](), list[float]()
    for path, known in _recorded(arguments.corpus) if arguments.corpus else _generated():
        our_count, our_time = _run([ENTAIL, "count", str(path)], limit)
        their_count, their_time = _run([sys.executable, "-c", _PEER, str(path)], limit)
        wrong += our_count is not None and our_count != (known or their_count or our_count)
        ours.append(our_time)
        theirs.append(their_time)
        print(f"{path.name}: {our_time:.2f} s, Ganak {their_time:.2f} s", flush=True)
    score.at_most("wrong counts", wrong, 0)
    what = f"PAR-2, {mean(ours):.2f} s / Ganak's {mean(theirs):.2f} s"
    score.at_most(what, mean(ours) / mean(theirs), 1)
    score.finish()


def _run(command: list[str], limit: float) -> tuple[str | None, float]:
    """The count that it prints, and its seconds. No count costs twice the limit."""
    started = perf_counter()
    try:
        output = subprocess.run(command, capture_output=True, text=True, timeout=limit).stdout
    except subprocess.TimeoutExpired:
        return None, 2 * limit
    counts = [line for line in output.splitlines() if line.isdigit()]
    return (counts[-1], perf_counter() - started) if counts else (None, 2 * limit)


def _recorded(corpus: Path) -> Iterator[tuple[Path, str | None]]:
    folder = corpus / "projected"
    for line in (folder / "ANSWERS.tsv").read_text().splitlines()[1:]:
        name, count = line.split("\t")
        yield folder / name, count


def _generated() -> Iterator[tuple[Path, str | None]]:
    for seed, (inputs, gates, is_whole) in enumerate(product((30, 60), (200, 500), (True, False))):
        clauses = _circuit(Random(seed), inputs, gates)
        shown = range(1, inputs + 1, 1 if is_whole else 2)
        lines = [f"p cnf {inputs + gates} {len(clauses)}", f"c ind {' '.join(map(str, shown))} 0"]
        lines += (f"{' '.join(map(str, clause))} 0" for clause in clauses)
        path = scratch_folder() / f"circuit-{len(shown)}-of-{inputs}-{gates}.cnf"
        path.write_text("\n".join(lines) + "\n")
        yield path, None


def _circuit(random: Random, inputs: int, gates: int) -> list[list[int]]:
    """Gates over inputs and recent gates, with some wires held to their values in one run."""
    values = [False, *(random.random() < 0.5 for _ in range(inputs))]
    clauses: list[list[int]] = []
    for gate in range(inputs + 1, inputs + gates + 1):
        centre = (gate - inputs) * inputs // gates
        near = {(centre + step) % inputs + 1 for step in range(8)}
        wires = random.sample(sorted({*near, *range(max(inputs + 1, gate - 25), gate)}), 2)
        one, other = (random.choice([wire, -wire]) for wire in wires)
        first, second = (values[abs(each)] == (each > 0) for each in (one, other))
        if random.random() < 0.25:
            clauses += ([-a * b * gate, a * one, b * other] for a in (1, -1) for b in (1, -1))
            values.append(first != second)
        else:
            clauses += [gate, -one, -other], [-gate, one], [-gate, other]
            values.append(first and second)
    held = random.sample(range(inputs + gates // 2, len(values)), 7)
    return clauses + [[wire if values[wire] else -wire] for wire in held]


if __name__ == "__main__":
    main()
