"""The status line and the screenful, on a real pseudo-terminal.

No test waits for a time. Work that must be seen never ends, and the test waits for the text.
"""

import re
import shlex
import sys

import pexpect
import pytest

from tests.oracle import EXAMPLES, ROOT, as_text, hidden_pigeons

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")

SOME = r"[1-9][\d,]*"
HARD = "\n".join(f"Hard => {line}" for line in as_text(hidden_pigeons(16)).split("\n"))
EAGER = """
import sys
from kb.cli import main
from kb.console import status_line
status_line.SECONDS_UNSEEN, status_line._SECONDS_BETWEEN_DRAWS = {unseen}, 0.001
{setup}
sys.exit(main())
"""


class Terminal:
    def __init__(self, *arguments, size=(24, 100), unseen=0, setup="", shell=""):
        script = EAGER.format(unseen=unseen, setup=setup)
        command = shlex.join([sys.executable, "-c", script, *map(str, arguments)])
        self.child = pexpect.spawn(
            "sh", ["-c", f"exec {command} {shell}"], cwd=ROOT, dimensions=size, encoding="utf-8"
        )
        self.child.timeout, self.child.logfile_read, self.raw = 60, self, ""

    def write(self, text):
        self.raw += text

    def flush(self):
        pass

    def rows(self):
        """What is left on the screen at the end."""
        self.child.expect(pexpect.EOF)
        self.child.close()
        rows = []
        for written in self.raw.replace("^C", "").split("\n"):
            row = ""
            for part in re.sub(r"\x1b\[\d*m", "", written).split("\r"):
                row = part + row[len(part) :]
            rows.append(row.rstrip())
        assert rows.pop() == ""
        return rows

    def shows(self, pattern):
        self.child.expect(rf"\r{pattern}[^\r]*, \d+ s")
        self.child.sendintr()
        return self.rows()


@pytest.fixture
def hard(file):
    clauses = hidden_pigeons(16)
    lines = (" ".join(map(str, [*clause, 0])) for clause in clauses)
    return file("\n".join([f"p cnf {16 * 17} {len(clauses)}", *lines]), "hard.cnf")


@pytest.mark.parametrize(
    ("arguments", "pattern"),
    [
        ("solve", f"solving: {SOME} conflicts"),
        ("solve --solver dpll", f"solving: {SOME} conflicts"),
        ("solve --solver portfolio", f"solving: {SOME} conflicts"),
        ("solve --solver walksat --max-tries 999999", f"solving: {SOME} flips"),
        ("solve --solver ga --max-tries 999999", f"solving: {SOME} generations"),
        ("solve --split", f"solving: {SOME} cubes tried"),
        ("count", f"counting models: {SOME} conflicts"),
        ("ask x1", f"asking: 0 of 1 answered, {SOME} conflicts"),
        ("check", f"checking[^\r]* {SOME} conflicts"),
        ("why x1", f"explaining[^\r]* {SOME} conflicts"),
        ("models", "listing models: 0 found"),
        ("abduce x1", "abducing: 0 found"),
        ("compare --timeout 999", f"comparing: 0 of 5 runs, {SOME} conflicts"),
    ],
)
def test_long_work_shows_its_measure_and_leaves_nothing(hard, arguments, pattern):
    command, *rest = arguments.split()
    assert Terminal(command, hard, *rest).shows(pattern) == ["error: interrupted"]


def test_a_sweep_counts_its_rows():
    sweep = Terminal("phase", "-n", 2000, "--from", 4.3, "--to", 4.5)
    assert sweep.shows("sweeping: 0 of 3 rows") == ["error: interrupted"]


def test_a_backbone_counts_symbols(file):
    terminal = Terminal("backbone", file(f"A; B\n{HARD}"))
    assert terminal.shows(r"finding the backbone: symbols decided \d+ of 275")


def test_answers_and_warnings_come_whole_between_the_draws(file, entail):
    path = file(f"Raining; A\n{HARD}")
    queries = ["A", "Rainning | A"] + [f"A | x{1 + number % 200}" for number in range(1000)]
    expected = entail("ask", path, *queries)
    assert "warning" in expected.err
    rows = Terminal("ask", path, *queries, "~Hard").shows("asking: 1,002 of 1,003 answered")
    assert sorted(rows) == sorted(f"{expected.out}{expected.err}error: interrupted".split("\n"))


@pytest.mark.parametrize("target", [[], ["-o", "/dev/stdout"], ["-o", "/dev/tty"]])
def test_a_file_written_to_the_screen_comes_whole(entail, target):
    arguments = "generate", "random", "-n", 5000
    assert Terminal(*arguments, *target).rows() == entail(*arguments).out.splitlines()


@pytest.mark.parametrize("name", ["-", "/dev/stdin"])
def test_nothing_is_drawn_over_typing(name):
    # The read stays open until the drawing thread has had its chances, or is held at the lock.
    setup = """
from cnf.formats import reading
import os, time
def read(*arguments, usual=reading._read_file):
    os.write(1, b"<")
    time.sleep(0.1)
    data = usual(*arguments)
    os.write(1, b">\\n")
    return data
reading._read_file = read
"""
    terminal = Terminal("count", name, setup=setup)
    terminal.child.expect_exact("<")
    terminal.child.send("A | B\n\x04\x04")
    assert terminal.rows() == ["<A | B", ">", "3"]
    assert "<A | B\r\n>" in terminal.raw


def test_a_narrow_terminal_keeps_the_seconds(hard):
    terminal = Terminal("count", hard, size=(24, 20))
    assert terminal.shows(r"counting[^\r]*\.\.\.") == ["error: interrupted"]
    assert max(map(len, terminal.raw.split("\r")[:-2])) < 20


def test_quick_work_shows_nothing():
    terminal = Terminal("count", EXAMPLES / "knights.kb", unseen=999)
    terminal.rows()
    assert terminal.raw == "1\r\n"


@pytest.mark.parametrize("command", [["models"], ["abduce", "Q"], ["models", "--json"]])
def test_a_listing_stops_at_a_screenful(file, command):
    path = file("\n".join(f"A{number} => Q" for number in range(9)))
    terminal = Terminal(command[0], path, *command[1:], size=(8, 200))
    *listed, note = terminal.rows()
    assert len(listed) == 5
    assert note == "stopped after 5; --limit N shows more, and a pipe gets them all"


def test_a_screenful_counts_wrapped_rows_and_shows_at_least_one(file):
    path = file(" | ".join(f"Symbol{number}" for number in range(40)))
    assert len(Terminal("models", path, size=(5, 70)).rows()) == 2


def test_a_limit_or_a_file_gets_past_the_screenful(file, tmp_path):
    path, out = file("A | B | C | D | E"), tmp_path / "out"
    assert len(Terminal("models", path, "--limit", 99, size=(8, 80)).rows()) == 31
    assert Terminal("models", path, size=(8, 80), shell=f"> {shlex.quote(str(out))}").rows() == []
    assert len(out.read_text().splitlines()) == 31
