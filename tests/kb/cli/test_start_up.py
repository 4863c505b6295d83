"""A command loads only what it needs."""

import pytest

from kb.cli.app import app
from tests.marks import needs_fast_paths
from tests.oracle import EXAMPLES
from tests.processes import output_of

KNIGHTS = str(EXAMPLES / "knights.kb")
OF_OTHER_COMMANDS = {
    "kb.commands.support.plots",
    "kb.repl",
    "solvers.checker",
    "solvers.experiments",
}
NOT_FOR_ASK = {
    *("csv", "difflib", "glob", "json", "numpy", "pathlib", "string", "zlib"),
    "cnf.formats.dimacs.origin",
    "cnf.formats.spreadsheet.reader",
    "cnf.parsing.tables",
}


def after(arguments, expression, **environment):
    script = f"import os, sys; from kb.cli import main; main({arguments!r}); print({expression})"
    return output_of("-c", script, **environment).splitlines()[-1]


@pytest.mark.parametrize(
    "words", [["ask", KNIGHTS, "A"], ["check", KNIGHTS], ["why", KNIGHTS, "B"]]
)
def test_a_question_imports_no_other_command_and_no_status_line(words):
    loaded = set(after(words, "*sys.modules").split())
    assert "kb.knowledge_base" in loaded
    assert {name for name in app.commands if f"kb.commands.{name}" in loaded} == {words[0]}
    assert loaded & {*OF_OTHER_COMMANDS, "kb.console.status_line"} == set()


@needs_fast_paths
@pytest.mark.parametrize("text", ["c 1 A\nc 2 B\np cnf 2 1\n-1 2 0\n", "A => B\n"])
@pytest.mark.parametrize(
    "call",
    [
        "from kb.cli import main; main(['ask', sys.argv[1], 'B'])",
        "from kb import KnowledgeBase; KnowledgeBase.load(sys.argv[1]).ask('B')",
    ],
)
def test_a_first_answer_imports_only_what_it_uses(file, text, call):
    """What click or Python's own start has imported is not counted."""
    script = (
        f"import sys, click; before = {{*sys.modules}}; {call}; print(*{{*sys.modules}} - before)"
    )
    loaded = set(output_of("-c", script, str(file(text))).splitlines()[-1].split())
    assert "kb.knowledge_base" in loaded
    assert loaded & NOT_FOR_ASK == set()


def test_every_command_is_found_under_its_own_name(entail):
    assert [command.name for command in app.commands.values()] == list(app.commands)
    listed = entail("--help").out
    assert all(f"\n  {name} " in listed for name in app.commands)
    assert entail("bakbone").code == 2


@pytest.mark.parametrize(
    ("chosen", "expected"),
    [({}, "'1'"), ({"OPENBLAS_NUM_THREADS": "3"}, "'3'"), ({"OMP_NUM_THREADS": "3"}, "''")],
)
def test_blas_gets_one_thread_unless_the_user_chose(chosen, expected):
    unset = dict.fromkeys(["OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"], "")
    setting = "repr(os.environ['OPENBLAS_NUM_THREADS'])"
    assert after(["count", KNIGHTS], setting, **unset | chosen) == expected
