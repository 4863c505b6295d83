"""Clauses of integers in, a result out."""

from solvers.catalog import SOLVERS
from solvers.dispatch import solve
from solvers.result import Result, Status

__all__ = ["SOLVERS", "Result", "Status", "solve"]
