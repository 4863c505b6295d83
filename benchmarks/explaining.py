"""`why` beside PySAT's musx and Z3's minimised cores; `backbone` beside bbscan and Z3."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from statistics import median
from time import perf_counter

import z3
from pysat.examples.bbscan import BBScan
from pysat.examples.musx import MUSX
from pysat.formula import CNF, WCNF

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import rule_bases
from benchmarks.peers import EncodedRuleBase, seconds_in_child
from cnf import parse
from kb import KnowledgeBase

_WHY_TARGETS = {"automotive01": 0.05, "rules-1": 0.05, "linux": 1, "wumpus-100": 1}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--queries", type=int, default=5, help="how many entailed ones to explain")
    parser.add_argument("--peer-limit", type=float, default=20, help="seconds for a peer's task")
    arguments = parser.parse_args()
    score, limit = Scorecard(), arguments.peer_limit
    for base in rule_bases(arguments.corpus):
        name, kb = base.path.stem, KnowledgeBase.load(base.path)
        ours, forced = timed(kb.backbone)
        entailed = [query for query in base.queries[:200] if kb.ask(query)][: arguments.queries]
        encoded = EncodedRuleBase(kb, entailed)
        peers = [
            seconds_in_child(partial(task, encoded), limit)
            for task in (partial(_bbscan, expected=len(forced)), _z3_backbone)
        ]
        print(f"{name}: backbone {ours:.3f} s, bbscan {peers[0]:.3f} s, Z3 {peers[1]:.3f} s")
        score.at_most(f"{name}: backbone / best peer", ours / min(peers), 1)
        if name in _WHY_TARGETS:
            ours = _median_seconds([partial(kb.why, parse(query)) for query in entailed])
            peers = [seconds_in_child(partial(task, encoded), limit) for task in (_musx, _z3_cores)]
            print(f"{name}: why {ours:.4f} s, musx {peers[0]:.4f} s, Z3 {peers[1]:.4f} s")
            score.at_most(f"{name}: median seconds for why", ours, _WHY_TARGETS[name])
    print(f"A peer that shows {limit:g} s did not finish. Peers explain by clause, with no steps.")
    score.finish()


def _median_seconds(tasks: list[Callable[[], object]]) -> float:
    def seconds(task: Callable[[], object]) -> float:
        started = perf_counter()
        task()
        return perf_counter() - started

    return median(map(seconds, tasks))


def _bbscan(encoded: EncodedRuleBase, expected: int) -> float:
    formula = CNF(from_clauses=encoded.clauses)
    literals = [sign * variable for variable in encoded.formula.names for sign in (1, -1)]

    def scan() -> None:
        found = BBScan(formula).compute(focus_on=literals)
        if len(found) != expected:
            raise AssertionError(f"bbscan finds {len(found)} forced symbols, and we {expected}")

    return _median_seconds([scan])


def _musx(encoded: EncodedRuleBase) -> float:
    def task(negation: list[int]) -> Callable[[], object]:
        formula = WCNF()
        formula.soft, formula.wght = encoded.clauses, [1] * len(encoded.clauses)
        formula.hard, formula.nv = [[literal] for literal in negation], encoded.formula.num_vars
        return lambda: MUSX(formula, verbosity=0).compute()

    return _median_seconds(list(map(task, encoded.negations)))


def _z3_solver(encoded: EncodedRuleBase, selective: bool) -> z3.Solver:
    lines = [f"(declare-const x{n} Bool)" for n in range(1, encoded.formula.num_vars + 1)]
    for index, clause in enumerate(encoded.clauses):
        body = " ".join(f"x{each}" if each > 0 else f"(not x{-each})" for each in clause)
        if selective:
            lines.append(f"(declare-const s{index} Bool)")
            body += f" (not s{index})"
        lines.append(f"(assert (or {body}))")
    solver = z3.SolverFor("QF_FD")
    solver.from_string("\n".join(lines))
    return solver


def _z3_backbone(encoded: EncodedRuleBase) -> float:
    solver, symbols = _z3_solver(encoded, False), [z3.Bool(f"x{n}") for n in encoded.formula.names]
    return _median_seconds([lambda: solver.consequences([], symbols)])


def _z3_cores(encoded: EncodedRuleBase) -> float:
    solver = _z3_solver(encoded, True)
    solver.set("core.minimize", True)
    selectors = [z3.Bool(f"s{index}") for index in range(len(encoded.clauses))]

    def explain(negation: list[int]) -> None:
        solver.check(*selectors, *(z3.Bool(f"x{abs(each)}") == (each > 0) for each in negation))
        solver.unsat_core()

    return _median_seconds([partial(explain, negation) for negation in encoded.negations])


if __name__ == "__main__":
    main()
