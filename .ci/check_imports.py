"""Checks the import contracts of pyproject.toml on Python and Cython alike.

import-linter reads only .py files. So it is run on a scratch copy of the packages, in which each
Cython file is replaced by a .py file that has just its imports, on the same lines.

Usage: python .ci/check_imports.py [CHECKOUT]
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

STRING_OR_COMMENT = re.compile(
    r"""#[^\n]*|("{3}|'{3})(?:\\.|.)*?\1|(["'])(?:\\.|[^\\\n])*?\2""", re.DOTALL
)
IMPORT = re.compile(
    r"""
    (?:^|(?<=[:;])) [ \t]*
    (?P<source> from [ \t]+ [\w.]+ [ \t]+ )?
    c?import \b
    (?P<names> [ \t]* \( [^)]* \) | (?: \\\n | [^\n;] )+ )
    """,
    re.MULTILINE | re.VERBOSE,
)


def imports_as_python(cython: str) -> list[str]:
    """One line of Python for each line of Cython: its imports and cimports, or nothing."""
    code = STRING_OR_COMMENT.sub(lambda match: "\n" * match[0].count("\n"), cython)
    lines = [""] * (code.count("\n") + 1)
    for match in IMPORT.finditer(code):
        names = " ".join(match["names"].replace("\\", " ").split())
        lines[code.count("\n", 0, match.start())] += f"{match['source'] or ''}import {names}; "
    return lines


def copy_as_python(package: Path, target: Path) -> None:
    for source in package.rglob("*"):
        copy = target / source.relative_to(package)
        if source.suffix == ".py":
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
    # A .pyx file and its .pxd file are one module, so their imports share a file.
    modules: dict[Path, dict[int, str]] = {}
    for source in package.rglob("*"):
        if source.suffix in (".pyx", ".pxd", ".pxi"):
            copy = target / source.relative_to(package).with_suffix(".py")
            if copy not in modules:
                python = copy.read_text("utf-8") if copy.exists() else ""
                modules[copy] = dict(enumerate(imports_as_python(python)))
            for index, line in enumerate(imports_as_python(source.read_text("utf-8"))):
                modules[copy][index] = modules[copy].get(index, "") + line
    for copy, lines in modules.items():
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text("\n".join(lines.values()), "utf-8")


def main(checkout: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        for package in ("cnf", "solvers", "kb"):
            copy_as_python(checkout / package, Path(scratch, package))
        linter = Path(sysconfig.get_path("scripts"), "lint-imports")
        shutil.copy(checkout / "pyproject.toml", scratch)
        environment = {**os.environ, "PYTHONPATH": scratch}
        return subprocess.run([linter, "--no-cache"], cwd=scratch, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1] if sys.argv[1:] else Path(__file__).parents[1]).resolve()))
