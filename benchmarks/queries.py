"""Streams of queries beside PySAT's incremental solvers and Z3, in microseconds a query.

Peers get each query already encoded as assumptions, and their loading is not timed. Our time
starts from a loaded knowledge base that has not yet been asked anything. The contenders take
turns, so that noise on the machine affects them alike, and the best round of each counts.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

import z3
from pysat.solvers import Solver

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import RuleBase, rule_bases
from benchmarks.peers import EncodedRuleBase
from cnf import EntailWarning, Sentence
from kb import KnowledgeBase, ask, parse

_PEERS = ("minisat22", "glucose4", "cadical195", "cadical300")
_TRIAL_QUERIES = 500  # for Z3, and to find the peers that are worth the full stream
_ROUNDS = 5


def main() -> None:
    corpus = argument_parser(__doc__).parse_args().corpus
    warnings.simplefilter("ignore", EntailWarning)
    print("| rule base | load, s | parsed | from text | best PySAT | Z3 | speed-up |")
    gains = [_compare(base) for base in rule_bases(corpus)]
    score = Scorecard()
    parsed, text = zip(*gains, strict=True)
    score.at_least("speed-up parsed, geometric mean", geometric_mean(parsed), 15)
    score.at_least("speed-up from text, geometric mean", geometric_mean(text), 8)
    score.at_least("speed-up from text, the smallest", min(text), 1.5)
    score.finish()


def _compare(base: RuleBase) -> tuple[float, float]:
    encoded = EncodedRuleBase(KnowledgeBase.load(base.path), base.queries)
    trials = {name: _pysat(encoded, name, _TRIAL_QUERIES)[0] for name in _PEERS}
    close = [name for name in _PEERS if trials[name] < 1.5 * min(trials.values())]
    sentences, rounds = list(map(parse, base.queries)), []
    for _ in range(_ROUNDS):
        peer, answers = min(_pysat(encoded, name, len(base.queries)) for name in close)
        parsed, load = _ours(base.path, sentences, answers)
        rounds.append((peer, parsed, _ours(base.path, base.queries, answers)[0], load))
    peer, parsed, text, load = map(min, zip(*rounds, strict=True))
    cells = [f"{figure * 1e6:.1f}" for figure in (parsed, text)]
    cells += [f"{figure * 1e6:.0f}" for figure in (peer, _z3(encoded))]
    print(
        f"| {base.path.stem} | {load:.2f} | {' | '.join(cells)} | {peer / parsed:.1f} |", flush=True
    )
    return peer / parsed, peer / text


def _ours(path: Path, queries: Sequence[str | Sentence], right: list[bool]) -> tuple[float, float]:
    load, kb = timed(lambda: KnowledgeBase.load(path))
    seconds, answers = timed(lambda: [ask(kb, query).entailed for query in queries])
    if answers != right:
        raise SystemExit(f"{path.name}: our answers differ from PySAT's")
    return seconds / len(queries), load


def _pysat(encoded: EncodedRuleBase, name: str, count: int) -> tuple[float, list[bool]]:
    negations = encoded.negations[:count]
    with Solver(name, bootstrap_with=encoded.clauses) as solver:
        seconds, answers = timed(lambda: [not solver.solve(negation) for negation in negations])
    return seconds / len(negations), answers


def _z3(encoded: EncodedRuleBase) -> float:
    solver = z3.SolverFor("QF_FD")
    lines = [" ".join(map(str, [*clause, 0])) for clause in encoded.clauses]
    solver.from_string("\n".join([f"p cnf {encoded.formula.num_vars} {len(lines)}", *lines, ""]))
    # Z3's DIMACS reader names each variable by its number.
    negations = [
        [z3.Bool(literal) if literal > 0 else z3.Not(z3.Bool(-literal)) for literal in negation]
        for negation in encoded.negations[:_TRIAL_QUERIES]
    ]
    solver.check()
    seconds, answers = timed(
        lambda: [solver.check(*negation) == z3.unsat for negation in negations]
    )
    if answers != _pysat(encoded, _PEERS[0], _TRIAL_QUERIES)[1]:
        raise SystemExit("Z3's answers differ from PySAT's")
    return seconds / len(negations)


if __name__ == "__main__":
    main()
