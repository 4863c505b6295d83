"""SAT solvers for clauses of integers. `solve` runs one, and `SOLVERS` lists them."""

from importlib.util import find_spec
from os.path import dirname, join, realpath

# kb makes the same check. They cannot share it, since any home for it may be the one shadowed.
if (_cnf := find_spec("cnf")) and _cnf.origin:  # noqa: SIM102
    if realpath(dirname(_cnf.origin)) != realpath(join(dirname(dirname(__file__)), "cnf")):
        raise ImportError(
            f"{_cnf.origin} shadows entail's package 'cnf'. "
            "Rename it, or move it off Python's path.",
            name="cnf",
            path=_cnf.origin,
        )

from solvers.catalog import SOLVERS, SolverInfo
from solvers.dispatch import solve
from solvers.options import Option
from solvers.result import Progress, Result, Status, TraceStep

__all__ = ["SOLVERS", "Option", "Progress", "Result", "SolverInfo", "Status", "TraceStep", "solve"]
