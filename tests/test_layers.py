"""The check of import contracts, on a small project with one Cython file."""

import pytest

from tests.oracle import ROOT
from tests.processes import python

pytest.importorskip("importlinter", reason="it is in the lint extra")
pytestmark = pytest.mark.slow

CONTRACT = """
[tool.importlinter]
root_packages = ["cnf", "solvers", "kb"]

[[tool.importlinter.contracts]]
name = "Layers"
type = "layers"
layers = ["kb", "solvers", "cnf"]
"""


def check(folder, name, text):
    files = {f"{package}/__init__.py": "" for package in ("cnf", "solvers", "kb")}
    files |= {"kb/cli.py": "", "kb/fields.pxd": "", "cnf/node.pxd": "", "solvers/search.pyx": ""}
    files |= {"pyproject.toml": CONTRACT, name: text}
    for path, content in files.items():
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).write_text(content)
    return python(str(ROOT / ".ci" / "check_imports.py"), str(folder))


@pytest.mark.parametrize(
    ("suffix", "text", "found"),
    [
        ("pyx", "import kb.cli", "kb.cli (l.1)"),
        ("pyx", 'cdef int f():\n    """Two\n    lines."""\n    from kb import cli', "kb.cli (l.4)"),
        ("pxd", "from kb.fields cimport (\n    A,  # a) comment\n    B,\n)", "kb.fields (l.1)"),
        ("pxi", "cimport cython, \\\n    kb.fields as fields", "kb.fields (l.1)"),
        ("pyx", "if True: import cnf; import kb.cli", "kb.cli (l.1)"),
    ],
)
def test_an_upward_import_is_reported_with_its_line(tmp_path, suffix, text, found):
    finished = check(tmp_path, f"solvers/search.{suffix}", text)
    assert finished.returncode == 1
    assert f"solvers.search -> {found}" in finished.stdout


def test_downward_imports_comments_and_strings_pass(tmp_path):
    text = '"""\nimport kb\n"""\nfrom cnf.node cimport Node\n# note: import kb\nimported = 1'
    finished = check(tmp_path, "solvers/search.pyx", text)
    assert finished.returncode == 0, finished.stdout
