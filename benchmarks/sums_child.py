"""One run for `sums.py`: sums_child.py TOOL QUESTION FILE LIMIT prints the answer and the seconds.

Each tool is imported only in its own process, since ortools and highspy cannot share one. The clock
starts after that import, and counts CPU time to read the file and to answer.
"""

from __future__ import annotations

import json
import re
import signal
import sys
from importlib import import_module
from pathlib import Path
from time import process_time
from typing import Any

Terms = list[tuple[int, str]]


def linear_opb(text: str) -> tuple[list[str], Terms | None, list[tuple[Terms, bool, int]]]:
    """The variables, the sum to minimize, and each constraint with whether it is an equality.

    The peers' packages read no files. This takes only the competition's strict linear form.
    """
    text = re.sub(r"(?m)^\*.*", "", text)
    objective, rows = None, []
    for statement in text.split(";")[:-1]:
        left, _, bound = statement.replace("min:", "").partition("=")
        words = left.rstrip(">").split()
        terms = list(zip(map(int, words[::2]), words[1::2], strict=True))
        if "min:" in statement:
            objective = terms
        else:
            rows.append((terms, not left.endswith(">"), int(bound)))
    return list(dict.fromkeys(re.findall(r"x[0-9]+", text))), objective, rows


def entail(package: Any, question: str, path: Path) -> object:
    kb = package.KnowledgeBase.load(path)
    if question == "count":
        return kb.count()
    if question != "solve":
        getattr(kb, question)()
        return "done"
    if kb.objective is None:
        return "UNSAT" if kb.model() is None else "SAT"
    try:
        best = kb.minimize()
    except package.InconsistentError:
        return "UNSAT"
    return best.cost if best.optimal else None


def cp_sat(package: Any, _: str, path: Path) -> object:
    names, objective, rows = linear_opb(path.read_text("utf-8"))
    if any(sum(abs(weight) for weight, _ in terms) >= 2**62 for terms, _, _ in rows):
        return None  # CP-SAT has 64-bit integers
    model, solver = package.CpModel(), package.CpSolver()
    variables = {name: model.new_bool_var(name) for name in names}

    def total(terms: Terms) -> Any:
        chosen = [variables[name] for _, name in terms]
        return package.LinearExpr.weighted_sum(chosen, [weight for weight, _ in terms])

    for terms, is_equality, bound in rows:
        model.add(total(terms) == bound if is_equality else total(terms) >= bound)
    if objective:
        model.minimize(total(objective))
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status == package.OPTIMAL:
        return solver.value(total(objective)) if objective else "SAT"
    return "UNSAT" if status == package.INFEASIBLE else None


def exact(package: Any, _: str, path: Path) -> object:
    names, objective, rows = linear_opb(path.read_text("utf-8"))
    solver = package.Exact([("verbosity", "0")])
    for name in names:
        solver.addVariable(name)
    for terms, is_equality, bound in rows:
        solver.addConstraint(terms, True, bound, is_equality, bound)
    if objective:
        solver.setObjective(objective)
    solver.runFull(bool(objective))
    if not solver.hasSolution():
        return "UNSAT"
    return solver.getBestSoFar() if objective else "SAT"


TOOLS = {
    "entail": ("kb", entail),
    "CP-SAT": ("ortools.sat.python.cp_model", cp_sat),
    "Exact": ("exact", exact),
}


def main() -> None:
    tool, question, file, limit = sys.argv[1:]
    module, answer = TOOLS[tool]
    if tool == "entail":
        import_module("numpy")  # as ortools does on its own import
    package, started = import_module(module), process_time()
    signal.setitimer(signal.ITIMER_PROF, float(limit))  # its signal ends the process
    found = answer(package, question, Path(file))
    signal.setitimer(signal.ITIMER_PROF, 0)
    print(json.dumps([None if found is None else str(found), process_time() - started]))


if __name__ == "__main__":
    main()
