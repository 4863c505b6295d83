"""What a newcomer meets between the checkout and the first answer."""

import re
import shutil
from importlib.metadata import version

import pytest

import kb
from tests.oracle import ROOT
from tests.processes import output_of, python

FIRST_USES = {
    "name": ("-c", "from kb import KnowledgeBase"),
    "attribute": ("-c", "import kb; kb.ask"),
    "command": ("-m", "kb", "--version"),
}


def last_error(*arguments, cwd):
    return python(*arguments, cwd=cwd, PYTHONPATH=str(ROOT)).stderr.strip().rpartition("\n")[2]


@pytest.mark.parametrize("use", FIRST_USES)
@pytest.mark.parametrize("name", ["cnf", "solvers"])
@pytest.mark.parametrize("layout", ["{}.py", "{}/__init__.py"])
def test_a_shadow_is_named_and_not_run(tmp_path, use, name, layout):
    shadow = tmp_path / layout.format(name)
    shadow.parent.mkdir(exist_ok=True)
    shadow.write_text("raise SystemExit('it ran')")
    assert f"{shadow} shadows entail's package '{name}'" in last_error(
        *FIRST_USES[use], cwd=tmp_path
    )


@pytest.mark.parametrize("script", ["from kb import ask", "from solvers import solve"])
def test_the_running_script_may_be_the_shadow(tmp_path, script):
    (tmp_path / "cnf.py").write_text(script)
    assert f"{tmp_path / 'cnf.py'} shadows" in last_error("cnf.py", cwd=tmp_path)


def test_a_shadow_that_is_already_imported_is_named(tmp_path):
    (tmp_path / "solvers.py").touch()
    script = "import sys, solvers; del sys.path[0]; from kb import ask"
    assert f"{tmp_path / 'solvers.py'} shadows" in last_error("-c", script, cwd=tmp_path)


def test_a_folder_of_data_is_no_shadow(tmp_path):
    for name in ("cnf", "solvers", "kb"):
        (tmp_path / name).mkdir()
    # No PYTHONPATH, since the answer depends on how the package was installed.
    script = "from kb import KnowledgeBase; print(KnowledgeBase(['P | Q']).count())"
    assert output_of("-c", script, cwd=tmp_path, PYTHONPATH="") == "3\n"


@pytest.mark.parametrize(
    "module", ["cnf", "solvers", "kb.knowledge_base", "kb.results.answer", "kb.cli.app"]
)
def test_the_gil_is_on_without_a_warning(module):
    """It matters on a free-threaded build: bash .ci/versions 3.14t."""
    script = f"import sys, {module}; print(getattr(sys, '_is_gil_enabled', lambda: True)())"
    finished = python("-W", "always::RuntimeWarning", "-c", script)
    assert (finished.stdout, finished.stderr) == ("True\n", "")


def test_the_version_is_that_of_the_distribution():
    assert kb.__version__ == version("entail-kb")


def test_the_version_imports_nothing():
    script = (
        "import os, sys; before = {*sys.modules}; import kb; kb.__version__; "
        "print(*sorted({*sys.modules} - before))"
    )
    assert output_of("-S", "-c", script) == "kb kb.compat\n"


def test_the_first_command_builds_in_the_checkout():
    """Python looks there first, so a build that went only to the venv would not be found."""
    command = re.search(r"^python3 -m venv .*", (ROOT / "README.md").read_text("utf-8"), re.M)
    assert " -e . " in command[0]


def test_no_typed_memoryview_slows_the_build():
    """See solvers/native/buffers.pxd."""
    patterns = [f"{name}/**/*.{end}" for name in ("cnf", "solvers") for end in ("pyx", "px[di]")]
    sources = [path for pattern in patterns for path in ROOT.glob(pattern)]
    view = re.compile(r"\w\[(:, *)*:(:1)?\] +(?!(if|else|for|in|or|and)\b)\w")
    found = [path.name for path in sources if view.search(path.read_text("utf-8"))]
    assert found == []


def test_an_unbuilt_checkout_says_how_to_build(tmp_path):
    compiled = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    for package in ("cnf", "solvers", "kb"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=compiled)
    # An editable install adds a finder that would supply the real checkout's compiled parts.
    script = "import sys; sys.meta_path[:] = [f for f in sys.meta_path if 'edit' not in repr(f)]"
    finished = python("-c", f"{script}; from kb import ask", cwd=tmp_path)
    assert "pip install -e ." in finished.stderr.splitlines()[-1]


def test_the_command_takes_a_shadow_for_bad_input_and_not_for_a_no(tmp_path):
    (tmp_path / "cnf.py").touch()
    assert python("-m", "kb", "ask", "-", "A", cwd=tmp_path, PYTHONPATH=str(ROOT)).returncode == 2
