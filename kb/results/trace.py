"""DPLL's search as an indented tree, in the user's names."""

from __future__ import annotations

import numpy as np

from cnf.encoding.auxiliary import meanings_in
from cnf.formats.dimacs.naming import name_every_variable
from cnf.formula import Formula
from cnf.text.names import spell_label, spell_name
from kb.results.describe import indent
from solvers.dpll import TraceStep

_LITERALS_SHOWN = 8


class TraceWording:
    """Words each step as a comment line. The two values of a decision are siblings."""

    def __init__(self, formula: Formula) -> None:
        self._literals = formula.literals
        self._ends = np.flatnonzero(formula.literals == 0)
        names = name_every_variable(formula.names, formula.num_vars)
        # Only a formula that came from sentences has an origin, and its unnamed variables help.
        helpers, self._owners = meanings_in(formula) if formula._origin else ({}, [])
        self._words = [
            helpers.get(variable) or (f"~{spell_name(name)}", spell_name(name))
            for variable, name in enumerate(names, 1)
        ]

    def line(self, step: TraceStep) -> str:
        depth = step.depth - (step.kind in ("decision", "backtrack"))
        return f"c {indent(depth)}{self._describe(step)}"

    def _describe(self, step: TraceStep) -> str:
        if step.literal is None:
            return f"conflict: {self._clause(step)} is false"
        literal = self._literal(step.literal)
        if step.kind == "unit":
            return f"unit {literal}, from {self._clause(step)}"
        verbs = {"decision": "decide", "backtrack": "backtrack, try", "pure": "pure"}
        return f"{verbs[step.kind]} {literal}"

    def _clause(self, step: TraceStep) -> str:
        assert step.clause is not None
        start = self._ends[step.clause - 1] + 1 if step.clause else 0
        literals = self._literals[start : self._ends[step.clause]]
        shown = " | ".join(map(self._literal, literals[:_LITERALS_SHOWN].tolist()))
        label = self._owners[step.clause].label if step.clause < len(self._owners) else None
        rule = f" of {spell_label(label)}" if label else ""
        return (shown or "the empty clause") + " | ..." * (len(literals) > _LITERALS_SHOWN) + rule

    def _literal(self, literal: int) -> str:
        return self._words[abs(literal) - 1][literal > 0]
