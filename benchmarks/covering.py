"""Pairwise test sets: their sizes beside SamplingCA's, with the coverage checked by PySAT."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from time import process_time

import numpy as np
from pysat.solvers import Solver

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import feature_model_file
from cnf.formats.table import load_formula
from kb import KnowledgeBase

_OTHERS = (
    "knowledge/automotive01.dimacs",
    "feature-models/uvl/ecos_aaed2000.uvl",
    "feature-models/uvl/financial_2018_03.uvl",
)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--limit", type=float, default=30, help="seconds for shrinking each set")
    arguments, score = parser.parse_args(), Scorecard()
    corpus, ratios = arguments.corpus, []
    published = _published(corpus / "pairwise") if corpus else {}
    others = [corpus / name for name in _OTHERS] if corpus else [feature_model_file(500)]
    for path in [*published, *others]:
        kb = KnowledgeBase.load(path)
        for timeout in (None, arguments.limit):
            started = process_time()
            seconds, found = timed(partial(kb.cover, 2, timeout))
            used = process_time() - started
            assert is_pairwise_cover(kb, found), path
            what = f"{path.name}, timeout {timeout}: {len(found)} models, {used:.1f} s of CPU, in"
            score.at_most(what, seconds, 5 if timeout is None else timeout + 0.5)
        if path in published:
            ratios.append(len(found) / published[path])
    if ratios:
        score.at_most("size over SamplingCA's, geometric mean", geometric_mean(ratios), 0.7)
    score.finish()


def _published(folder: Path) -> dict[Path, int]:
    _, *rows = csv.reader((folder / "PUBLISHED.tsv").read_text().splitlines(), delimiter="\t")
    return {folder / name: int(size) for name, size, *_ in rows}


def is_pairwise_cover(kb: KnowledgeBase, rows: Sequence[Mapping[str, bool]]) -> bool:
    """Each row is a model, and no model has a literal with one that it meets in no row."""
    formula = load_formula(io.StringIO(kb.to_dimacs()))
    number = {name: variable for variable, name in formula.names.items()}
    variables = np.array([number.get(name) or int(name[1:]) for name in kb.symbols])
    values = np.array([[row[name] for name in kb.symbols] for row in rows])
    literals, held = np.append(variables, -variables), np.hstack([values, ~values])
    with Solver(name="minisat22", bootstrap_with=formula) as solver:
        if not all(solver.solve(literals[row].tolist()) for row in held):
            return False
        for at, literal in enumerate(literals.tolist()):
            unmet, selector = literals[~held[held[:, at]].any(axis=0)], formula.num_vars + 1 + at
            solver.add_clause([-selector, *unmet.tolist()])
            if solver.solve([selector, literal]):
                return False
            solver.add_clause([-selector])
    return True


if __name__ == "__main__":
    main()
