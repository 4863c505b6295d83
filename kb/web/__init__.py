"""The workbench and the JSON API: a front end to the table of commands, over HTTP."""

from __future__ import annotations

from collections.abc import Callable
from importlib.util import find_spec

from cnf.errors import missing_extra
from kb.commands.support.result import Exit


def serve(
    file: str | None, port: int | None, opens_browser: bool, say: Callable[[str], None]
) -> Exit:
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise missing_extra("serve needs Starlette and uvicorn", "web")
    from kb.web.server import run

    return run(file, port, opens_browser, say)
