"""The definition of entailment: lark parses, sympy converts to CNF, and DPLL refutes KB ∧ ¬α.

This is the specification of `ask`, which reaches the same verdicts by faster means.
`why(method="dpll")` shows its last two steps.
"""

from __future__ import annotations

from collections.abc import Iterable

from cnf.coercion.sympy_bridge import write_sympy
from cnf.formula import Formula
from cnf.parsing.grammar import run_grammar
from cnf.sentence import And, NamedLiteral, Not, Sentence
from solvers import Status, solve


def entails(knowledge: Iterable[str], query: str) -> bool:
    """KB ⊨ α if and only if KB ∧ ¬α has no model.

    >>> entails(["P => Q", "P"], "Q"), entails(["P => Q"], "Q")
    (True, False)
    """
    sentences = [*map(run_grammar, knowledge), Not(run_grammar(query))]  # 1. lark
    clauses = [clause for each in sentences for clause in to_clauses(each)]  # 2. sympy
    formula = numbered(clauses, And(sentences).symbols)
    return solve(formula, "dpll").status is Status.UNSAT  # 3. DPLL


def to_clauses(sentence: Sentence) -> list[list[NamedLiteral]]:
    """sympy's CNF. It adds no variables, so its size can be exponential in the sentence's."""
    from sympy.logic.boolalg import conjuncts, disjuncts, false, to_cnf, true

    clauses = []
    for clause in conjuncts(to_cnf(write_sympy(sentence))) - {true}:
        literals = disjuncts(clause) - {false}
        clauses.append(sorted((each.atoms().pop().name, each.is_Symbol) for each in literals))
    return sorted(clauses)  # sympy's sets come in an order that depends on the hash seed


def numbered(clauses: Iterable[list[NamedLiteral]], names: Iterable[str]) -> Formula:
    """The clauses as a solver takes them, with the names as variables 1, 2, ..."""
    variables = {name: number for number, name in enumerate(names, 1)}
    return Formula(
        [[variables[name] * (1 if sign else -1) for name, sign in each] for each in clauses],
        num_vars=len(variables),
        names={number: name for name, number in variables.items()},
    )
