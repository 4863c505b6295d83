"""Feature models: loading and the backbone beside flamapy, a step of configuring, and a diff."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import feature_model_file, rule_bases
from kb import KnowledgeBase, Sentence, Symbol

_PEER_LIMIT = 40  # seconds
# Each prints the best of some rounds, after its imports.
_ROUNDS = """
import sys, time
times = []
while len(times) < 3 and sum(times) < 5:
    start = time.perf_counter(); work(sys.argv[1]); times.append(time.perf_counter() - start)
print(min(times))
"""
_OURS = "from kb import KnowledgeBase\ndef work(path): KnowledgeBase.load(path).backbone()"
_FLAMAPY = """
from flamapy.metamodels.fm_metamodel.transformations import FeatureIDEReader, UVLReader
from flamapy.metamodels.pysat_metamodel.operations import PySATCoreFeatures, PySATDeadFeatures
from flamapy.metamodels.pysat_metamodel.transformations import FmToPysat
def work(path):
    reader = UVLReader if path.endswith(".uvl") else FeatureIDEReader
    clauses = FmToPysat(reader(path).transform()).transform()
    PySATCoreFeatures().execute(clauses); PySATDeadFeatures().execute(clauses)
"""


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--flamapy", help="the Python of a venv that has flamapy")
    arguments, score = parser.parse_args(), Scorecard()
    corpus = arguments.corpus
    real = sorted(corpus.glob("feature-models/[ux]*/*")) if corpus else []
    for path in real or [feature_model_file(2000)]:
        ours = _seconds(sys.executable, _OURS, path)
        theirs = _seconds(arguments.flamapy, _FLAMAPY, path) if arguments.flamapy else None
        if ours and theirs:
            score.at_least(f"{path.name}, flamapy {theirs:.3f} s / {ours:.3f} s", theirs / ours, 10)
        else:
            print(f"{path.name}: {ours:.3f} s; nothing from flamapy")
    small, large = (
        _seconds(sys.executable, _OURS, feature_model_file(size)) for size in (2000, 20_000)
    )
    assert small
    assert large
    score.at_most("ten times the features", large / small, 15)
    for path, _, _ in rule_bases(corpus):
        if path.stem in ("automotive01", "linux", "wumpus-30"):
            _configure(path)
    score.finish()


def _seconds(python: str, script: str, path: Path) -> float | None:
    command = [python, "-c", script + _ROUNDS, str(path)]
    try:
        return float(
            subprocess.check_output(command, timeout=_PEER_LIMIT, stderr=subprocess.DEVNULL)
        )
    except subprocess.SubprocessError:
        return None


def _configure(path: Path) -> None:
    kb, random = KnowledgeBase.load(path), Random(0)
    chosen: list[Sentence] = []

    def step() -> dict[str, bool]:
        with kb.assuming(*chosen):
            return kb.backbone()

    times = []
    for _ in range(21):
        seconds, forced = timed(step)
        times.append(seconds)
        symbol = Symbol(random.choice([name for name in kb.symbols if name not in forced]))
        chosen.append(random.choice([symbol, ~symbol]))
    print(f"{path.name}: first backbone {times[0]:.4f} s, median step {median(times[1:]):.4f} s")

    def compare() -> str:
        new = KnowledgeBase.load(path)
        new.tell(chosen[0] >> chosen[1])
        return KnowledgeBase.load(path).diff(new).relation

    print("  loading two versions and comparing them: {:.2f} s, {}".format(*timed(compare)))


if __name__ == "__main__":
    main()
