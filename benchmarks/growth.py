"""Costs at ten times the size: `why`, `conflict`, `redundant`, and telling a new symbol."""

from __future__ import annotations

import gc
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path
from random import Random
from time import process_time

from pysat.solvers import Minisat22

from benchmarks.harness import Scorecard, argument_parser
from benchmarks.inputs import scratch_folder
from cnf import Formula, read_dimacs, to_cnf
from kb import KnowledgeBase

_LINEAR = 20  # at ten times the size, with room for the caches of the processor
_NEW_SYMBOLS = 50
_NEW_QUERIES = {"it": "new{}", "one that was never told": "unheard{}"}


def _chain(link: str, size: int) -> list[str]:
    return ["x0", "y0", *(link.format(n, n + 1) for n in range(size)), f"x{size} => goal"]


def _horn_tree(size: int) -> list[str]:
    rules = [f"x{2 * n} & x{2 * n + 1} => x{n}" for n in range(1, size // 2)]
    return [*rules, *(f"x{n}" for n in range(size // 2, size)), "x1 => goal"]


def _shuffled_chain(size: int) -> list[str]:
    rules = _implications(size)
    return Random(0).sample(rules, len(rules))


_implications = partial(_chain, "x{0} => x{1}")
_DERIVATIONS: dict[str, Callable[[int], list[str]]] = {
    "implications": _implications,
    "shuffled implications": _shuffled_chain,
    "equivalences": partial(_chain, "x{0} <=> x{1}"),
    "compound rules": partial(_chain, "x{0} & y{0} => x{1} & y{1}"),
    "a Horn tree": _horn_tree,
}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--size", type=int, default=8000, help="rules in the smaller derivation")
    parser.add_argument("--repeats", type=int, default=3, help="runs, of which the best counts")
    arguments = parser.parse_args()
    score, sizes = Scorecard(), (arguments.size, 10 * arguments.size)

    def compare(what: str, measures: list[Callable[[], float]], target: float) -> None:
        """The runs are interleaved, so that noise affects them alike."""
        rounds = [[measure() for measure in measures] for _ in range(arguments.repeats)]
        base, other = map(min, zip(*rounds, strict=True))
        score.at_most(f"{what}, {other:.3g} s / {base:.3g} s", other / base, target)

    for name, rules in _DERIVATIONS.items():
        measures = [partial(_asking, rules(size), _why) for size in sizes]
        compare(f"why on {name}, ten times the size", [*measures], _LINEAR)
    small, large = (_peak_mebibytes(_implications(size)) for size in sizes)
    score.at_most(f"memory for why, {large:.0f} MiB / {small:.0f} MiB", large / small, 12)
    conflicting = [[*_implications(size), "~goal"] for size in sizes]
    compare(
        "conflict, ten times the size",
        [partial(_asking, rules, KnowledgeBase.conflict) for rules in conflicting],
        _LINEAR,
    )
    if arguments.corpus:
        model = read_dimacs(arguments.corpus / "knowledge" / "automotive01.dimacs")
    else:
        model = to_cnf(_horn_tree(arguments.size))
    once, tenfold = (partial(_asking, _copies(model, n), _redundant) for n in (1, 10))
    compare("redundant / Minisat with selectors", [partial(_minisat_redundant, model), once], 0.1)
    compare("redundant, ten times the size", [once, tenfold], _LINEAR)
    warnings.filterwarnings("ignore", "the knowledge base never mentions")
    for name, query in _NEW_QUERIES.items():
        streams = [_telling_new_symbols(size, query) for size in (10_000, 100_000)]
        compare(f"telling a new symbol and asking for {name}, ten times the size", streams, 1.5)
    score.finish()


def _cpu_seconds(work: Callable[[], object]) -> float:
    gc.collect()
    started = process_time()
    work()
    return process_time() - started


def _asking(told: list[str] | Path, question: Callable[[KnowledgeBase], object]) -> float:
    """On a new knowledge base, so that nothing is kept from an earlier run."""
    kb = KnowledgeBase.load(told) if isinstance(told, Path) else KnowledgeBase("\n".join(told))
    return _cpu_seconds(partial(question, kb))


def _why(kb: KnowledgeBase) -> None:
    explanation = kb.why("goal")
    if not explanation or explanation.cut_short:
        raise AssertionError(f"no derivation: {explanation.cut_short}")


def _redundant(kb: KnowledgeBase) -> None:
    list(kb.redundant())


def _peak_mebibytes(rules: list[str]) -> float:
    """What Python and numpy allocate. The solvers' own arrays are not seen."""
    kb = KnowledgeBase("\n".join(rules))
    tracemalloc.start()
    _why(kb)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def _copies(formula: Formula, times: int) -> Path:
    """Side by side, each with variables of its own."""
    path, width = scratch_folder() / f"copies-{times}.cnf", formula.num_vars
    with path.open("w") as file:
        print("p cnf", times * width, times * len(formula), file=file)
        for shift in range(0, times * width, width):
            for clause in formula:
                print(*(each + (shift if each > 0 else -shift) for each in clause), 0, file=file)
    return path


def _minisat_redundant(formula: Formula) -> float:
    """The textbook's way: each clause is negated while all the others are assumed."""
    clauses, first = list(formula), formula.num_vars + 1
    selectors = list(range(first, first + len(clauses)))

    def work() -> None:
        guarded = [[*clause, -first - index] for index, clause in enumerate(clauses)]
        with Minisat22(bootstrap_with=guarded) as solver:
            for index, clause in enumerate(clauses):
                solver.solve(
                    [-each for each in clause] + selectors[:index] + selectors[index + 1 :]
                )

    return _cpu_seconds(work)


def _telling_new_symbols(size: int, query: str) -> Callable[[], float]:
    """Each call gives the mean cost of telling a rule with a new symbol and then asking."""
    kb, numbers = KnowledgeBase("\n".join(_implications(size))), count()
    kb.ask("goal")

    def work() -> None:
        for _ in range(_NEW_SYMBOLS):
            number = next(numbers)
            kb.tell(f"x{size // 2} => new{number}")
            kb.ask(query.format(number))

    return lambda: _cpu_seconds(work) / _NEW_SYMBOLS


if __name__ == "__main__":
    main()
