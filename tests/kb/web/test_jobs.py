"""Long requests: progress, cancelling, the limits, and Ctrl-C."""

import json
import re
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from cnf.formats.dimacs.writer import dimacs_lines
from cnf.support.progress import Board
from solvers.generators import random_ksat
from tests.kb.web.in_process import Client, client_of
from tests.oracle import ROOT

HARD = "".join(dimacs_lines(random_ksat(900, 4200, 3, 0)))
SEARCH = {"text": HARD, "query": "false"}
GROUNDING = {"text": "for i in 1..1000, j in 1..1900: P[i,j] | Q[j,i]", "query": "false"}


def until(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.01)
    pytest.fail("it never happened")


def start(pool, api, body, word):
    """Returns once the request's progress has this word."""
    future = pool.submit(api.post, "/api/ask", json=body, headers={"X-Request-Id": "long"})
    until(lambda: word in api.get("/api/requests/long").json().get("text", ""))
    return future


@pytest.mark.parametrize(("body", "word"), [(SEARCH, "conflicts"), (GROUNDING, "grounding")])
def test_a_long_request_shows_progress_and_is_cancelled(body, word):
    with ThreadPoolExecutor() as pool, client_of(running=1) as api:
        future = start(pool, api, body, word)
        assert api.refusal("valid", sentence="P")["kind"] == "busy"
        api.delete("/api/requests/long")
        assert future.result().json()["error"]["kind"] == "cancelled"
        until(lambda: api.post("/api/valid", json={"sentence": "P"}).status_code == 200)


def test_a_long_question_does_not_block_another_on_its_base():
    with ThreadPoolExecutor() as pool, client_of() as api:
        base = api.call("bases", text=HARD)["id"]
        future = start(pool, api, {"base": base, "query": "Unheard & false"}, "conflicts")
        reply = api.call("ask", base=base, query="x2", assume=["x1", "~x1"])
        assert (reply["exit"], reply["warnings"], future.done()) == (0, [], False)


def test_a_closed_connection_cancels():
    with client_of() as api:
        body, port = json.dumps(SEARCH), api.base_url.port
        with socket.create_connection(("127.0.0.1", port)) as connection:
            head = f"POST /api/ask?token={api.token} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\n"
            connection.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode())
            until(lambda: Board.by_thread)
        until(lambda: not Board.by_thread)


def test_the_time_limit_stops_any_work():
    with client_of(seconds=0.2) as api:
        for body in SEARCH, GROUNDING:
            assert api.refusal("ask", **body)["kind"] == "time_limit"
        until(lambda: not Board.by_thread)


def test_ctrl_c_stops_a_busy_server_which_has_logged_nothing():
    command = [sys.executable, "-m", "kb", "serve", "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with ThreadPoolExecutor() as pool, subprocess.Popen(command, cwd=ROOT, **pipes) as process:
        try:
            origin, token = re.search(
                r"(http\S+)/\?token=(\S+)", process.stdout.readline()
            ).groups()
            with Client(
                base_url=origin, params={"token": token}, trust_env=False, timeout=60
            ) as api:
                future = start(pool, api, SEARCH, "conflicts")
                process.send_signal(signal.SIGINT)
                assert process.wait(30) == 0
                assert future.result().json()["error"]["kind"] == "cancelled"
            assert process.stdout.read() == "Ctrl-C stops it.\n"
        finally:
            process.kill()
