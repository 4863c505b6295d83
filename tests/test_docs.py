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

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = sorted((ROOT / "docs" / "reference").glob("*.md"))
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)


def exchanges(block, prompt):
    return [part.split("\n", 1) for part in re.split(rf"(?m)^{re.escape(prompt)}", block)[1:]]


def check(expected, got):
    assert doctest.OutputChecker().check_output(expected, got, doctest.ELLIPSIS), got


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search(r">>> |\$ entail", page.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_examples(page, entail, capsys, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    shell, names = Shell(), {}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        for line, expected in exchanges(block, "entail> "):
            shell.run_lines([line], "<input>")
            check(expected, capsys.readouterr().out)
        for line, expected in exchanges(block, "$ entail "):
            check(expected, entail(*shlex.split(line.removesuffix("< /dev/null"))).out)
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert (
                doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
                .run(test, clear_globs=False)
                .failed
                == 0
            )
            names = test.globs


@pytest.mark.parametrize("page", PAGES + REFERENCE, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_reference_is_current():
    generated = runpy.run_path(str(ROOT / ".ci" / "reference.py"))["pages"]()
    committed = {page.name: page.read_text("utf-8") for page in REFERENCE}
    assert committed == generated, "run python .ci/reference.py"


def test_every_solver_and_option_is_documented():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    options = [option.name for info in SOLVERS.values() for option in info.options]
    assert {*SOLVERS, *options} <= set(re.findall(r"`(\w+)", text))
