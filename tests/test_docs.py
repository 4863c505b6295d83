"""Runs the examples in the README and the docs. In their output, ... stands for any text."""

import doctest
import re
import runpy
import shlex
import shutil

import pytest

from kb.repl.shell import Shell
from solvers import SOLVERS
from tests.oracle import EXAMPLES, ROOT

ALL_PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
GENERATED = [page for page in ALL_PAGES if page.read_text("utf-8").startswith("<!-- Do not edit")]
PAGES = [page for page in ALL_PAGES if page not in GENERATED]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)
FILE_TO_SAVE = re.compile(r"Save\s+this\s+as\s+`(\S+)`:\n\n```text\n(.*?)^```", re.M | re.S)


def exchanges(block, prompt):
    return [part.split("\n", 1) for part in re.split(rf"(?m)^{re.escape(prompt)}", block)[1:]]


def check(expected, got):
    assert doctest.OutputChecker().check_output(expected, got, doctest.ELLIPSIS), got


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search(r">>> |\$ entail|entail> ", page.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_examples(page, entail, capsys, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for name, text in FILE_TO_SAVE.findall(page.read_text("utf-8")):
        (tmp_path / name).write_text(text, "utf-8")
    shell, names = Shell(), {}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        for line, expected in exchanges(block, "entail> "):
            shell.run_lines([line], "<input>")
            check(expected, capsys.readouterr().out)
        for line, expected in exchanges(block, "$ entail "):
            command, redirected, _ = line.removesuffix("< /dev/null").partition(" > ")
            output = entail(*shlex.split(command)).out
            if redirected:
                assert output, line
            else:
                check(expected, output)
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert (
                doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
                .run(test, clear_globs=False)
                .failed
                == 0
            )
            names = test.globs


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_reference_is_current():
    generated = runpy.run_path(str(ROOT / ".ci" / "reference.py"))["pages"]()
    committed = {page.name: page.read_text("utf-8") for page in GENERATED}
    assert committed == generated, "run python .ci/reference.py"


def test_every_solver_and_option_is_documented():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    options = [option.name for info in SOLVERS.values() for option in info.options]
    assert {*SOLVERS, *options} <= set(re.findall(r"`(\w+)", text))
