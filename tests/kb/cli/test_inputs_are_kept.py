"""No command writes over a file that it has read, under whichever name."""

import os
import subprocess
import sys

import pytest

FILES = {
    "main.uvl": "imports\n part as x\nfeatures\n R\n  mandatory\n   x.Out\n",
    "part.uvl": "features\n Out\n",
    "in.kb": "rule: A => B\nA\n",
    "in.cnf": "p cnf 1 2\n1 0\n-1 0\n",
    "costs.csv": "A,1\nB,2\n",
    "script": "A\nsave script\n",
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    os.symlink("in.kb", "soft.kb")
    os.symlink("nowhere/../in.kb", "dangling.kb")
    os.link("in.kb", "hard.kb")
    yield tmp_path
    assert {name: (tmp_path / name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize(
    "line",
    [
        "cnf main.uvl -o part.uvl",
        "ask main.uvl R --proof part.uvl",
        "solve main.uvl --tell ~R --proof part.uvl",
        "compare main.uvl --solver cdcl --csv part.uvl",
        "cnf in.kb -o soft.kb",
        "cnf soft.kb -o hard.kb",
        "ask in.cnf x1 --proof in",
        "dimacs in.kb -o nowhere/../in.kb",
        "dimacs in.kb -o dangling.kb",
    ],
)
def test_a_command(line, folder, entail):
    code, out, err = entail(*line.split())
    assert (code, out) == (2, "")
    assert "is an input" in err or "no such file" in err


@pytest.mark.parametrize(
    "line",
    [
        "dimacs - -o in.kb < in.kb",
        "dimacs /dev/stdin -o in.kb < in.kb",
        "dimacs in.kb >> in.kb",
        "dimacs in.kb -o /dev/fd/3 3>> in.kb",
        "< script",
    ],
)
def test_a_redirected_stream(line, folder):
    command = f"'{sys.executable}' -m kb {line}"
    done = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
    assert (done.returncode, "is an input" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    "lines",
    [
        "load main.uvl\nsave part.uvl",
        "load main.uvl\ndimacs part.uvl",
        "load in.kb\ndimacs soft.kb",
        "A\ndiff main.uvl\nsave main.uvl",
        "A\ndiff in.kb\ndimacs in.kb",
        "load in.kb\noptimize --costs costs.csv\nsave costs.csv",
    ],
)
def test_the_repl(lines, folder, entail):
    code, _, err = entail(stdin=lines)
    assert (code, "write to another file" in err) == (2, True)


def test_the_repl_saves_a_file_that_it_holds_whole(entail, file):
    path = file("A\n")
    assert entail("repl", path, stdin=f"B\ndiff {path}\nsave").code == 0
    assert path.read_text() == "A\nB\n"


@pytest.mark.parametrize(
    "line",
    [
        "save out.kb --force",
        "save --all",
        "save > a.kb",
        "save as a.kb",
        "dimacs -x out.cnf",
        'save "a b.kb" --x=1',
    ],
)
def test_an_unknown_flag_is_no_part_of_a_name(line, entail, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, _, err = entail(stdin=f"A\n{line}")
    assert (code, "there is no flag" in err, os.listdir()) == (2, True, [])
    assert entail(stdin='A\nsave "--odd.kb"\nsave my - rules.kb').code == 0
    assert sorted(os.listdir()) == ["--odd.kb", "my - rules.kb"]


def test_saving_over_a_loaded_table_says_what_may_be_lost(entail, file):
    path = file("id,rule,owner\nr1,A => B,Al Smith\n", "rules.csv")
    assert entail(stdin=f"load {path}\nsave {path}\nsave {path}").err.count("may be lost") == 1
