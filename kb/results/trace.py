"""DPLL's search as an indented tree, in the user's names."""

from __future__ import annotations

import numpy as np

from cnf.encoding.auxiliary import meanings_in
from cnf.formats.dimacs.naming import name_every_variable
from cnf.formula import Formula
from cnf.text.names import spell_label, spell_name
from kb.results.describe import indent
from kb.results.search_steps import LITERALS_SHOWN, clause_text, step_level, step_text
from solvers.dpll import TraceStep


class TraceWording:
    """Words each step as a comment line."""

    def __init__(self, formula: Formula) -> None:
        self._literals = formula.literals
        self._ends = np.flatnonzero(formula.literals == 0)
        names = name_every_variable(formula.names, formula.num_vars)
        # Only a formula that came from sentences has an origin and auxiliary variables.
        auxiliaries, self._owners = meanings_in(formula) if formula._origin else ({}, [])
        self._words = [
            auxiliaries.get(variable) or (f"~{spell_name(name)}", spell_name(name))
            for variable, name in enumerate(names, 1)
        ]

    def line(self, step: TraceStep) -> str:
        literal = None if step.literal is None else self._literal(step.literal)
        clause = None if step.clause is None else self._clause(step.clause)
        margin = indent(step_level(step.kind, step.depth))
        return f"c {margin}{step_text(step.kind, literal, clause)}"

    def _clause(self, index: int) -> str:
        start = self._ends[index - 1] + 1 if index else 0
        # One literal more than is shown, so that a longer clause gets its "...".
        literals = self._literals[start : self._ends[index]][: LITERALS_SHOWN + 1]
        text = clause_text(list(map(self._literal, literals.tolist())))
        label = self._owners[index].label if index < len(self._owners) else None
        return f"{text} of {spell_label(label)}" if label else text

    def _literal(self, literal: int) -> str:
        return self._words[abs(literal) - 1][literal > 0]
