"""Uses the installed package as a newcomer would. The argument is the examples folder."""

import subprocess
import sys
import sysconfig
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import kb

wumpus, car, orders = (
    str(Path(sys.argv[1], name)) for name in ("wumpus.kb", "car.uvl", "car-orders.csv")
)


def entail(*arguments: str, exits: int, stdin: str = "") -> str:
    command = [str(Path(sysconfig.get_path("scripts"), "entail")), *arguments]
    finished = subprocess.run(command, input=stdin, capture_output=True, text=True)
    assert finished.returncode == exits, finished
    return finished.stdout


assert Path(kb.__file__).is_relative_to(sys.prefix), kb.__file__
assert kb.__version__ == version("entail-kb")
for shipped in ("cnf/py.typed", "kb/py.typed", "solvers/cdcl/state.pxd", "solvers/cdcl/solver.pyi"):
    package, path = shipped.split("/", 1)
    assert (files(package) / path).is_file(), shipped

assert kb.ask(kb.KnowledgeBase(["P => R", "R => Q"]), "P => Q")
assert entail("ask", wumpus, "~Pit[1,2]", exits=0) == "entailed: ~Pit[1,2]\n"
assert "not entailed" in entail("ask", wumpus, "--queries", "-", stdin="Pit[1,2]", exits=1)
refutation = entail("dimacs", wumpus, "--query", "~Pit[1,2]", exits=0)
assert "s UNSATISFIABLE" in entail("solve", "-", stdin=refutation, exits=20)
assert entail("ask", wumpus, *["~Pit[1,2]"] * 300, "--jobs", "2", exits=0).count("\n") == 300
pigeons = entail("generate", "pigeonhole", "-n", "8", exits=0)
assert "s UNSATISFIABLE" in entail("solve", "-", "--split", "--jobs", "2", stdin=pigeons, exits=20)
proof = entail("prove", "P -> Q, ~Q |- ~P", exits=0)
assert entail("grade", "-", stdin=proof, exits=0) == "-: correct: P -> Q, ~Q |- ~P\n"
assert "the fewest to take back: Electric" in entail("validate", car, orders, exits=1)
test_set = entail("cover", car, exits=0)
assert entail("cover", car, "--check", "-", stdin=test_set, exits=0).startswith("complete")
print("The installed package works.")
