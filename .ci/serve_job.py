"""Tries `entail serve` from a wheel installed without extras. It installs the web extra."""

import json
import re
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

STATIC = Path(__file__).parent.parent / "kb" / "web" / "static"
ENTAIL = Path(sysconfig.get_path("scripts"), "entail")
COMMAND = [sys.executable, "-I", str(ENTAIL), "serve", "--port", "0", "--no-browser"]


def without_extra() -> None:
    finished = subprocess.run(COMMAND, capture_output=True, text=True, timeout=60)
    assert finished.returncode == 2, finished
    advice = re.fullmatch(r".*uvicorn: (.* pip install .*\[web\].*)\n", finished.stderr)
    assert advice, finished
    subprocess.run([*shlex.split(advice[1]), "--quiet"], check=True)
    print("Without the extra, entail serve gives a command that installs it.")


def with_extra() -> None:
    with subprocess.Popen(COMMAND, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            line = server.stdout.readline()
            address = re.search(r"(http://127\.0\.0\.1:\d+)/\?token=([\w-]+)", line)
            assert address, line
            use(*address.groups())
        finally:
            server.terminate()
    print("The installed workbench works.")


def use(origin: str, token: str) -> None:
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def fetch(path: str, **body: Any) -> bytes:
        request = Request(origin + path, json.dumps(body).encode() if body else None, headers)
        with build_opener(ProxyHandler({})).open(request, timeout=60) as reply:
            if path.endswith(".js"):
                assert "javascript" in reply.headers["Content-Type"], path
            return bytes(reply.read())

    assert fetch(f"/?token={token}") == (STATIC / "index.html").read_bytes()
    for file in STATIC.rglob("[!.]*.*"):
        assert fetch(f"/static/{file.relative_to(STATIC).as_posix()}") == file.read_bytes(), file
    wumpus = json.loads(fetch("/api/examples/wumpus.kb"))["text"]
    assert json.loads(fetch("/api/ask", text=wumpus, query="~Pit[1,2]"))["exit"] == 0
    assert "/api/ask" in json.loads(fetch("/openapi.json"))["paths"]


without_extra()
with_extra()
