"""Checks every answer that the corpus records. Without one, checks generated input with PySAT."""

from __future__ import annotations

import warnings

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import labelled_formulas, rule_bases
from benchmarks.peers import EncodedRuleBase
from cnf import EntailWarning, read_dimacs
from kb import KnowledgeBase
from solvers import solve

_RANDOM = [f"random/{kind}{size}" for kind in ("uf", "uuf") for size in (20, 50, 100, 150, 200)]


def main() -> None:
    corpus = argument_parser(__doc__).parse_args().corpus
    warnings.simplefilter("ignore", EntailWarning)
    score = Scorecard()
    for base in rule_bases(corpus):
        kb = KnowledgeBase.load(base.path)
        expected = base.answers or EncodedRuleBase(kb, base.queries).ask_pysat("glucose4")
        pairs = zip(base.queries, expected, strict=True)
        wrong = sum(kb.ask(query).entailed != answer for query, answer in pairs)
        score.at_most(f"{base.path.name}, wrong of {len(expected)}", wrong, 0)
    if corpus is not None:
        answers = labelled_formulas(corpus, "structured", "odd", *_RANDOM)
        seconds, wrong = timed(
            lambda: sum(solve(read_dimacs(path)).status.name != answers[path] for path in answers)
        )
        score.at_most(f"DIMACS files, wrong of {len(answers)} ({seconds:.0f} s)", wrong, 0)
    score.finish()


if __name__ == "__main__":
    main()
