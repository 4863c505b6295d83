"""Tells the user of an unbuilt checkout how to build it."""

from importlib.util import find_spec


def require_built(module: str) -> None:
    if find_spec(module) is None:
        raise ImportError(
            f"entail's compiled part {module} is not built for this Python. "
            "In the checkout, run: python -m pip install -e .",
            name=module,
        )
