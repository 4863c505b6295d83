"""WalkSAT: flip a variable of a false clause, until none is false or the tries run out."""

from __future__ import annotations

from typing import NamedTuple

from cnf.errors import ArgumentError
from cnf.formula import Formula
from solvers.budget import Budget
from solvers.local.walking import make_walker, report
from solvers.result import RunState, Status


class Preset(NamedTuple):
    rule: str
    noise: float
    max_flips: int
    max_tries: int


def presets(num_vars: int) -> dict[str, Preset]:
    # Enough for hard random formulas, yet about a second on a small one that has no model.
    ample = max(min(50_000 * (num_vars + 1), 150_000_000), 3000 * num_vars)
    return {
        "textbook": Preset("most true", 0.5, 10_000, 1),
        "scaled": Preset("most true", 0.35, 3 * num_vars, 100),
        "restarts": Preset("most true of all", 0.5, 1000, 100),
        "skc": Preset("fewest breaks", 0.567, ample, 2),
        "probsat": Preset("probsat", 0, ample, 2),
    }


def run(
    formula: Formula,
    run: RunState,
    budget: Budget,
    seed: int,
    preset: str | None = None,
    noise: float | None = None,
    max_flips: int | None = None,
    max_tries: int | None = None,
    cb: float | None = None,
    eps: float | None = None,
) -> Status:
    chosen = presets(formula.num_vars)[preset or "probsat"]
    # probSAT has no noise, so noise without a preset asks for the textbook's rule.
    rule = "most true" if preset is None and noise is not None else chosen.rule
    if rule == "probsat" and noise is not None:
        raise ArgumentError("the probsat preset has no noise: set cb and eps, or pick another")
    if rule != "probsat" and (cb or eps):
        raise ArgumentError("cb and eps belong to the probsat preset, and do not go with noise")
    noise = chosen.noise if noise is None else noise
    walker = make_walker(formula, budget, seed, rule, noise, cb, eps)
    for attempt in range(1, (max_tries or chosen.max_tries) + 1):
        try:
            walker.restart()
            if walker.walk(chosen.max_flips if max_flips is None else max_flips):
                break
        finally:
            report(run, walker, attempt)
        budget.check()
    return run.finder_status(len(formula))
