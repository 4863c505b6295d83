"""Importing this loads the first compiled part, or tells the user how to build it."""

import sys
import warnings
from importlib import import_module
from importlib.util import find_spec

from cnf.support.imports import protect_imports

protect_imports()

if find_spec("cnf.support.node") is None:
    raise ImportError(
        "entail's compiled part cnf.support.node is not built for this Python. "
        "In the checkout, run: python -m pip install -e .",
        name="cnf.support.node",
    )

# The compiled parts need the GIL, and so does `kb.engine.interrupts.at_once`. A free-threaded
# Python turns it on for the first of them, and warns only then. docs/installing.md says so instead.
if not getattr(sys, "_is_gil_enabled", lambda: True)():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The global interpreter lock", RuntimeWarning)
        import_module("cnf.support.node")
