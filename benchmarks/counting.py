"""Compiling, every symbol's count and 1,000 samples, beside d4 and ddnnife; and larger inputs."""

from __future__ import annotations

import subprocess
import sys
from functools import partial
from itertools import combinations
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import feature_model_file, scratch_folder
from cnf import AtMost, Formula, Not, Sentence, Symbol, write_dimacs
from cnf.formats.table import load_formula
from cnf.rewriting.junctions import conjuncts, signed
from cnf.rewriting.normal_forms import clauses_of
from kb import KnowledgeBase

_ROUNDS = 3
_PEER = """
import sys, time, ddnnife, py_d4
path, marks = sys.argv[1], [time.perf_counter()]
if sys.argv[2] == "count":
    py_d4.Solver(path).count()
else:
    size = int(next(line for line in open(path) if line[0] == "p").split()[2])
    with open(path + ".nnf", "w") as file:
        file.write(py_d4.Solver(path).compile().getNNFString())
    circuit = ddnnife.Ddnnf.from_file(path + ".nnf", size).as_mut()
    marks.append(time.perf_counter())
    circuit.count_multiple([], list(range(1, size + 1)))
    marks.append(time.perf_counter())
    circuit.random([], 1000, 0)
marks.append(time.perf_counter())
print("\\n", *(later - earlier for earlier, later in zip(marks, marks[1:])))
"""


def main() -> None:
    corpus, score = argument_parser(__doc__).parse_args().corpus, Scorecard()
    generated = [_pairwise(feature_model_file(2500))]
    names = ("automotive01", "financial", "ecos")
    for path in (
        [corpus / "knowledge" / f"{name}.dimacs" for name in names] if corpus else generated
    ):
        rounds = [(*_ours(path, score), *_peers(path, "all")) for _ in range(_ROUNDS)]
        *ours, again, compiling, each, drawing = map(median, zip(*rounds, strict=True))
        print(
            f"{path.name}:",
            *(f"{seconds:.3f}" for seconds in ours),
            "s; peers",
            f"{compiling:.2f} {each:.2f} {drawing:.2f} s",
        )
        score.at_least("  the peers' time / ours", (compiling + each + drawing) / sum(ours), 2)
        score.at_most("  a count under new assumptions / compiling", again / ours[0], 0.01)
    model = corpus / "feature-models/uvl/automotive2_3.uvl" if corpus else feature_model_file(5000)
    clauses = _pairwise(model)
    theirs = median(_peers(clauses, "count")[0] for _ in range(_ROUNDS))
    for path in (model, clauses):
        seconds = median(timed(partial(_count, path))[0] for _ in range(_ROUNDS))
        score.at_most(f"{path.name}, {seconds:.1f} s / d4's {theirs:.1f} s", seconds / theirs, 1)
    chain = KnowledgeBase([f"x{link} => x{link + 1}" for link in range(50_000)])
    print("50,000 implications: {:.1f} s for {:,} models".format(*timed(chain.count)))
    score.finish()


def _count(path: Path) -> int:
    return KnowledgeBase.load(path).count()


def _ours(path: Path, score: Scorecard) -> tuple[float, ...]:
    loading, kb = timed(partial(KnowledgeBase.load, path))
    compiling, _ = timed(kb.count)
    each, counts = timed(kb.marginals)
    drawing, _ = timed(partial(kb.sample, 1000))
    if (known := path.with_suffix(".marginals")).exists():
        expected = [int(line.split()[1]) for line in known.read_text().splitlines()]
        if list(counts.values()) != expected:
            score.at_most("  wrong marginals", 1, 0)
    random = Random(0)

    def count_again(names: list[str]) -> int:
        with kb.assuming(Symbol(names[0]), Not(Symbol(names[1])), Not(Symbol(names[2]))):
            return kb.count()

    choices = [random.sample(list(counts), 3) for _ in range(200)]
    again = timed(lambda: list(map(count_again, choices)))[0] / len(choices)
    return loading + compiling, each, drawing, again


def _peers(path: Path, task: str) -> list[float]:
    """In a process of their own. d4solver crashes on tautologies and repeated literals."""
    formula, clean = load_formula(path), scratch_folder() / "clean.cnf"
    clauses = [sorted(set(each)) for each in formula if not any(-one in each for one in each)]
    write_dimacs(Formula(clauses, formula.num_vars), clean)
    command = [sys.executable, "-c", _PEER, str(clean), task]
    return list(map(float, subprocess.check_output(command).splitlines()[-1].split()))


def _pairwise(model: Path) -> Path:
    """As feature-model tools write DIMACS: no auxiliary variables, and a clause for each pair."""
    kb, clauses = KnowledgeBase.load(model), list[list[int]]()
    numbers: dict[Sentence, int] = {
        Symbol(name): number for number, name in enumerate(kb.symbols, 1)
    }
    for part, positive in (each for entry in kb for each in conjuncts(entry.sentence)):
        if isinstance(part, AtMost) and part.bound == 1 and positive:
            clauses += (
                [-numbers[one], -numbers[other]] for one, other in combinations(part.args, 2)
            )
        else:
            for clause in clauses_of(part if positive else Not(part)):
                clauses.append(
                    [
                        numbers[symbol] if sign else -numbers[symbol]
                        for symbol, sign in map(signed, clause)
                    ]
                )
    path = scratch_folder() / f"{model.stem}.dimacs"
    write_dimacs(Formula(clauses, len(numbers)), path)
    return path


if __name__ == "__main__":
    main()
