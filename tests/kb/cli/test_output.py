"""Where the command's output goes, and what a signal leaves behind."""

import gzip
import json
import os
import signal
import subprocess
import sys

import pytest

from cnf import parse
from cnf.text.names import respell
from kb.cli import context
from solvers.parallel import pool
from tests.oracle import EXAMPLES, as_text, hidden_pigeons, pigeonhole
from tests.processes import eventually, python

KNIGHTS = EXAMPLES / "knights.kb"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdout and signals")


def command(*arguments):
    return [sys.executable, "-m", "kb", *map(str, arguments)]


@posix_only
@pytest.mark.parametrize("target", ["/dev/stdout", "/dev/fd/1", "/dev/fd/{}", "log"])
def test_output_to_an_open_stream_adds_to_it(entail, file, target):
    log = file("earlier\n", "log")
    with log.open("ab") as stream:
        subprocess.run(
            command("dimacs", KNIGHTS, "-o", target.format(stream.fileno())),
            stdout=stream,
            pass_fds=[stream.fileno()],
            cwd=log.parent,
            check=True,
        )
    assert log.read_text() == "earlier\n" + entail("dimacs", KNIGHTS).out


@posix_only
def test_a_proof_on_standard_output_comes_before_the_answer(file):
    out = file("", "out")
    with out.open("wb") as stream:
        subprocess.run(command("solve", file("A; ~A"), "--proof", "/dev/stdout"), stdout=stream)
    lines = out.read_text().splitlines()
    assert (lines[0], lines[-1]) == ("0", "s UNSATISFIABLE")
    assert python("-m", "kb", "ask", KNIGHTS, "B", "--proof", "/dev/stdout").returncode == 2


def test_a_proof_is_packed_and_checked_packed(entail, file, tmp_path):
    formula, proof = file(as_text(pigeonhole(4))), tmp_path / "p.drat.gz"
    assert entail("solve", formula, "--proof", proof).code == 20
    assert gzip.decompress(proof.read_bytes()).endswith(b"\n0\n")
    assert entail("verify", formula, proof).out.endswith("s VERIFIED\n")


@pytest.mark.parametrize(
    ("clauses", "proof", "code"),
    [
        ("1 0\n-1 2 0", b"d -1 2 0\n-2 0\n0\n", 1),
        ("1 2 0 1 -2 0 -1 2 0 -1 -2 0", b"a\x02\0a\0", 0),
        ("1 2 0 1 -2 0 -1 2 0 -1 -2 0", gzip.compress(b"a\x02\0a\0", mtime=0), 0),
        ("1 2 0 1 -2 0 -1 2 0 -1 -2 0", "1 0\r\n0\r\n".encode("utf-16"), 0),
    ],
)
def test_verify(entail, file, clauses, proof, code):
    assert entail("verify", file(clauses), file(proof, "proof")).code == code


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_leaves_no_temporary_file(file, name):
    formula, number = file(as_text(hidden_pigeons(16))), getattr(signal, name)
    with subprocess.Popen(
        command("solve", formula, "--proof", formula.with_name("p")),
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        eventually(lambda: any(path.stat().st_size for path in formula.parent.glob(".*")))
        process.send_signal(number)
    assert (process.returncode, os.listdir(formula.parent)) == (128 + number, [formula.name])


@posix_only
@pytest.mark.parametrize("module", ["cnf", "click", "solvers", "kb.engine"])
def test_ctrl_c_during_start_up_is_one_line(module):
    script = f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Tripwire:
    def find_spec(name, *_):
        if name == {module!r}:
            signal.raise_signal(signal.SIGINT)
sys.meta_path.insert(0, Tripwire)
from kb.cli import main
sys.exit(main(["ask", {str(KNIGHTS)!r}, "A"]))
"""
    finished = python("-c", script)
    assert (finished.returncode, finished.stderr) == (130, "error: interrupted\n")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii", "cp437"])
def test_a_name_that_the_stream_lacks_reads_back_as_itself(file, encoding):
    text = '~π & Größe & f(ж,x.y)[1] & "a \\" 😀" & exactly(1, ж, ~(ж1 | b))'
    assert parse(respell(str(parse(text)), encoding).encode(encoding).decode(encoding)) == parse(
        text
    )
    finished = python("-m", "kb", "backbone", file("ж; ~x[1,ж]"), PYTHONIOENCODING=encoding)
    assert [parse(line) for line in finished.stdout.splitlines()] == [parse("ж"), parse("~x[1,ж]")]
    assert finished.stderr == ""


def test_a_count_comes_as_a_string_too(entail, file):
    out = entail("count", file("p cnf 60 1\n1 2 0\n"), "--json").out
    assert json.loads(out) == {"count": 3 * 2**58, "exact": str(3 * 2**58)}


def test_shell_completion():
    words = {"_ENTAIL_COMPLETE": "bash_complete", "COMP_WORDS": "entail ba", "COMP_CWORD": "1"}
    assert python("-m", "kb", **words).stdout == "plain,backbone\n"


def test_on_windows_files_are_globbed_and_queries_are_not(entail, file, monkeypatch):
    monkeypatch.chdir(file("~root", "a.kb").parent)
    file("B", "b.kb")
    monkeypatch.setattr(context, "sys", type("Windows", (), {"platform": "win32"}))
    assert entail("ask", "a*.kb", "~root") == (0, "entailed: ~root\n", "")
    assert "matches 2 files" in entail("ask", "*.kb", "A").err
    assert entail("compare", "*.kb", "--solver", "cdcl", "--json").out.count("\n") == 2


def test_on_windows_a_pool_has_no_more_workers_than_it_can_wait_for(monkeypatch):
    monkeypatch.setattr(pool, "sys", type("Windows", (), {"platform": "win32"}))
    with pool.LocalPool(62) as workers:
        assert workers._max_workers == 61
