"""Families of hard formulas: the corpus's, shuffled copies of them, circuits, and cnfgen's."""

from __future__ import annotations

import io
import subprocess
import sys
from pathlib import Path

import numpy as np

from benchmarks import circuits
from benchmarks.inputs import labelled_formulas
from cnf import Formula, read_dimacs
from solvers.generators import random_ksat

FAMILIES = ("industrial", "shuffled", "circuits", "structured", "uuf250", "cnfgen")

_RECIPES = (
    "php 10 9",
    "op 30",
    "parity 13",
    "count 11 3",
    "tseitin 30 4",
    "kcolor 3 gnm 500 1150",
    "kclique 9 gnp 60 0.5",
    "vdw 97 3 10",
    "ram 4 4 17",
    "randkcnf 4 90 900",
    "peb pyramid 40 -T xor 3",
    "subsetcard 22",
)


def family(corpus: Path | None, name: str, copies: int = 1) -> dict[str, Formula]:
    """Empty for a family that only the corpus has, when there is none."""
    if name == "cnfgen":
        return {recipe: _from_cnfgen(recipe) for recipe in _RECIPES}
    if name == "shuffled":
        return {
            f"{title}, copy {copy}": shuffled(each, copy)
            for title, each in family(corpus, "industrial").items()
            for copy in range(copies)
        }
    if name == "circuits":
        return {title: make() for title, make in circuits.RECIPES.items()}
    if corpus is None:
        seeds = range(10 if name == "uuf250" else 0)
        return {f"seed {seed}": random_ksat(250, 1100, seed=seed) for seed in seeds}
    folder = f"random/{name}" if name in ("uuf250", "lran") else name
    return {path.stem: read_dimacs(path) for path in labelled_formulas(corpus, folder)}


def shuffled(formula: Formula, seed: int) -> Formula:
    """With new variable numbers, signs, and order of clauses and literals."""
    random, size = np.random.default_rng(seed), formula.num_vars
    images = (random.permutation(size) + 1) * random.choice([-1, 1], size)
    renamed = [0, *images.tolist(), *(-images[::-1]).tolist()]
    clauses = [[renamed[literal] for literal in clause] for clause in formula]
    random.shuffle(clauses)
    for clause in clauses:
        random.shuffle(clause)
    return Formula(clauses, size)


def _from_cnfgen(recipe: str) -> Formula:
    # cnfgen draws a random graph before it applies --seed.
    script = "import random; from cnfgen.clitools.cnfgen import main; random.seed(1); main()"
    command = [sys.executable, "-c", script, "-q", "--seed", "1", *recipe.split()]
    return read_dimacs(io.BytesIO(subprocess.check_output(command)))
