"""Loading beside lark's bare parse, its growth with size, and start-up beside importing sympy."""

from __future__ import annotations

import subprocess
import sys
from importlib.resources import files

from lark import Lark

from benchmarks.harness import ENTAIL, EXAMPLES, Scorecard, argument_parser, fastest
from benchmarks.inputs import cave, cave_file
from kb import KnowledgeBase


def main() -> None:
    path = cave_file(argument_parser(__doc__).parse_args().corpus, 100)
    score = Scorecard()

    bare = Lark((files("cnf.parsing") / "grammar.lark").read_text(encoding="utf-8"), parser="lalr")
    lines = path.read_text().splitlines()
    ours, larks = fastest(
        lambda: KnowledgeBase.load(path).ask("true"),
        lambda: sum(bare.parse(line) is not None for line in lines),
    )
    print(f"{path.name}: {ours:.2f} s to load and answer once, {larks:.2f} s for lark alone")
    score.at_most("load / lark's bare parse", ours / larks, 2)

    small, large = cave(32), cave(101)
    short, long = fastest(lambda: KnowledgeBase(small), lambda: KnowledgeBase(large))
    growth = large.count("\n") / small.count("\n")
    score.at_most("time for ten times the sentences", long / short * 10 / growth, 13)

    ask = [ENTAIL, "ask", str(EXAMPLES / "wumpus.kb"), "~Pit[1,2]"]
    ours, sympys = fastest(
        lambda: subprocess.run(ask, check=True, capture_output=True),
        lambda: subprocess.run([sys.executable, "-c", "import sympy"], check=True),
        repeats=10,
    )
    print(f"entail ask: {ours:.2f} s, import sympy: {sympys:.2f} s")
    score.at_most("small entail ask / import sympy", ours / sympys, 2)
    score.finish()


if __name__ == "__main__":
    main()
