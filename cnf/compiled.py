"""Importing this tells the user of an unbuilt checkout how to build it."""

from importlib.util import find_spec

if find_spec("cnf.node") is None:
    raise ImportError(
        "entail's compiled part cnf.node is not built for this Python. "
        "In the checkout, run: python -m pip install -e .",
        name="cnf.node",
    )
