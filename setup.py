"""Builds the Cython parts. Everything else about the package is in pyproject.toml."""

import compileall
import os
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

PACKAGES = ("cnf", "solvers", "kb")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    # Each of these would add thousands of lines of C to every module.
    "binding": False,
    "auto_pickle": False,
    "emit_code_comments": False,
}
# Our flags come after CFLAGS, and would override a level of optimization that is given there.
OPTIMIZATION = [] if " -O" in f" {os.environ.get('CFLAGS', '')}" else ["-O2"]
# Fused multiply-add would make a seeded run differ from one processor to the next.
FLAGS = [] if os.name == "nt" else [*OPTIMIZATION, "-g0", "-ffp-contract=off"]
CORES = os.cpu_count() or 1


class Build(build_ext):
    """Runs Cython only to build: pip also runs this file twice to ask about the package."""

    def run(self) -> None:
        super().run()
        if self.inplace:
            # pip writes no bytecode for an editable install. Under PYTHONDONTWRITEBYTECODE nor
            # would Python, and every start would compile the sources again.
            for package in PACKAGES:
                compileall.compile_dir(package, quiet=1)

    def build_extensions(self) -> None:
        from Cython.Build import cythonize

        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            compiler_directives=DIRECTIVES,
            nthreads=min(CORES, len(self.extensions)) if sys.platform == "linux" else 0,
        )
        by_name = {extension.name: extension for extension in translated}
        for extension in self.extensions:
            extension.sources = by_name[extension.name].sources
        # The longest first, so that no core is left to finish it alone.
        self.extensions.sort(key=lambda extension: -os.path.getsize(extension.sources[0]))
        self.parallel = self.parallel or CORES
        super().build_extensions()


class BuildWithExamples(build_py):
    """The workbench offers the examples, so a wheel has a copy of them."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            for path in Path("examples").rglob("*"):
                if path.is_file() and path.suffix not in (".py", ".pyc"):
                    target = Path(self.build_lib, "kb", "web", path)
                    self.mkpath(str(target.parent))
                    self.copy_file(str(path), str(target))


def extension_of(source: Path) -> Extension:
    name = ".".join(source.with_suffix("").parts)
    return Extension(name, [source.as_posix()], extra_compile_args=FLAGS)


if __name__ == "__main__":  # Cython's workers may import this file
    sources = [path for package in PACKAGES for path in Path(package).rglob("*.pyx")]
    setup(
        ext_modules=[*map(extension_of, sorted(sources))],
        cmdclass={"build_ext": Build, "build_py": BuildWithExamples},
    )
