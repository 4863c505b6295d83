"""The REPL on a real pseudo-terminal."""

import os
import sys

import pexpect
import pytest

from tests.oracle import EXAMPLES, as_text, hidden_pigeons

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
# prompt_toolkit switches bracketed paste on for each new prompt, once it reads keys.
READY = "\x1b[?2004h"


@pytest.fixture
def start(tmp_path):
    children = []

    def spawn(*files):
        settings = {"XDG_STATE_HOME": str(tmp_path), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        arguments = ["-m", "kb", "repl", *map(str, files)]
        environment = {**os.environ, **settings}
        children.append(
            pexpect.spawn(sys.executable, arguments, env=environment, encoding="utf-8", timeout=60)
        )
        children[-1].expect_exact(READY)
        return children[-1]

    yield spawn
    for child in children:
        child.close(force=True)


def exchange(child, keys, *expected):
    child.send(keys)
    for text in (*expected, READY):
        child.expect_exact(text)


def leave(child, keys):
    child.send(keys)
    child.expect(pexpect.EOF)
    child.close()
    assert child.exitstatus == 0


def test_completion_continuation_and_history(start):
    child = start(EXAMPLES / "bicycle.kb")
    child.send("(Motor =>\r")
    child.expect_exact("...>")
    child.send("Bat\t")
    child.expect_exact("tery")
    exchange(child, ")?\r", "entailed", ": Motor => Battery")
    leave(child, "\x04")
    exchange(start(), "\x1b[A\r", "not entailed", ": Motor => Battery")


def test_ctrl_c_stops_long_work_and_keeps_the_knowledge(start, file):
    child = start(
        file(
            "P\n" + "\n".join(f"Hard => {line}" for line in as_text(hidden_pigeons(16)).split("\n"))
        )
    )
    child.send("~Hard?\r")
    child.expect(r"\rask[:,] [^\r]*\d s")
    exchange(child, "\x03", "interrupted")
    exchange(child, "half a line\x03")
    exchange(child, "P?\r", "entailed", ": P")
    leave(child, "quit\r")


def test_leaving_with_unsaved_changes_asks_first(start):
    child = start()
    exchange(child, "P\r", "told: P")
    child.send("quit\r")
    child.expect_exact("unsaved")
    exchange(child, "\r")
    exchange(child, "list\r", "1. P")
    child.send("\x04")
    child.expect_exact("unsaved")
    leave(child, "y\r")
