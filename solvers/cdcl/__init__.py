"""CDCL: DPLL with clause learning. Each part is one `.pxd`; `loop.pxd` has the loop."""

from __future__ import annotations

from typing import Any

from cnf.formula import Formula
from solvers.budget import Budget, measure_conflicts
from solvers.cdcl.solver import Solver
from solvers.proofs import ProofTarget, proof_writer
from solvers.result import RunState, Status


def run(
    formula: Formula,
    run: RunState,
    budget: Budget,
    seed: int,
    proof: ProofTarget | None = None,
    **options: Any,
) -> Status:
    if formula._gates and proof is None:
        return _run_with_sums(formula, run, budget, seed, options)
    solver = Solver(seed, one_shot=True, **options)
    measure_conflicts(solver)
    with proof_writer(proof, lambda: run.values is None) as write:
        try:
            if write is not None:
                solver.log_proof(write)
            solver.add(formula.literals, formula.num_vars, budget)
            solver.add_gates(formula._gates, formula.num_vars, budget)
            # A counting argument writes no proof.
            found = solver.solve([], budget, solver.first_elimination if write is None else 0)
            if found is None:
                from solvers.linear.hybrid import counting_core

                is_refuted = counting_core(formula, [], solver, budget) is not None
                found = not is_refuted and solver.solve([], budget)
            run.values = solver.values() if found else None
        finally:
            run.stats.update(solver.stats())
    return Status.UNSAT if run.values is None else Status.SAT


def _run_with_sums(
    formula: Formula, run: RunState, budget: Budget, seed: int, options: dict[str, Any]
) -> Status:
    """It eliminates no variables, since a solver that has done so cannot pause."""
    from solvers.linear.hybrid import HybridSolver

    solver = HybridSolver(seed, **options)
    measure_conflicts(solver)
    try:
        solver.add(formula.literals, formula.num_vars, budget)
        solver.add_gates(formula._gates, formula.num_vars, budget)
        run.values = solver.values() if solver.solve([], budget) else None
    finally:
        run.stats.update(solver.stats())
    return Status.UNSAT if run.values is None else Status.SAT
