"""Reasoning by adding inequalities, for the problems on which clause learning is exponential.

HiGHS and a local search only propose. Every refutation, bound and model is checked in integers.
Effort is counted in units of about a microsecond's work, never in seconds, so that runs repeat.
"""

from solvers.linear.farkas import Certificate, Inequality, certificate

__all__ = ["Certificate", "Inequality", "certificate"]
