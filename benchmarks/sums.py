"""Budgets, rosters and public OPB files, beside CP-SAT with one worker and Exact."""

from __future__ import annotations

import json
import re
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from itertools import product
from math import comb, inf
from pathlib import Path
from random import Random
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.harness import Scorecard, argument_parser
from cnf import Entry, Symbol
from cnf.formats.document import Objective
from cnf.formats.kb_format.reader import parse_document
from cnf.formats.table import save_document

Run = tuple[str | None, float]  # the answer, if there was one in time, and the seconds

_PEERS = ("CP-SAT", "Exact")


def budget(n: int, seed: int = 0) -> str:
    """Rules for n options with unrelated prices, of which a quarter of the total can be paid."""
    random = Random(seed)
    options = [f"Option{number}" for number in range(n)]
    groups = [options[start : start + 4] for start in range(0, n * 3 // 5 - 3, 4)]
    lines = [
        f"group{number}: {'atmost' if number % 3 else 'exactly'}(1, {', '.join(group)})"
        for number, group in enumerate(groups)
    ]
    # Only options outside the groups are required, so that the rules stay consistent.
    free = options[4 * len(groups) :]
    for number in range(n // 4):
        needed = random.choice(free)
        option = random.choice([each for each in options if each != needed])
        lines.append(f"needs{number}: {option} => {needed}")
    prices = [random.randint(100, 9999) for _ in options]
    terms = ", ".join(f"{price}*{option}" for price, option in zip(prices, options, strict=True))
    return "\n".join([*lines, f"budget: atmost({sum(prices) // 4}, {terms})", ""])


def values(n: int, seed: int = 0) -> dict[str, int]:
    """The objective to maximize for `budget(n, seed)`."""
    random = Random(f"values {seed}")
    return {f"Option{number}": random.randint(100, 9999) for number in range(n)}


def roster(people: int, days: int, shifts: int, per_shift: int, short: bool = False) -> str:
    """Rules whose caps add up to just the shifts that are needed, or to one fewer."""
    staff, dates, slots = range(people), range(days), range(shifts)
    lines = [
        f"cover[{d},{s}]: atleast({per_shift}, {', '.join(f'On[{p},{d},{s}]' for p in staff)})"
        for d in dates
        for s in slots
    ]
    share, extra = divmod(days * shifts * per_shift - short, people)
    for p in staff:
        daily = [", ".join(f"On[{p},{d},{s}]" for s in slots) for d in dates]
        if shifts > 1:
            lines += [f"once[{p},{d}]: atmost(1, {daily[d]})" for d in dates]
            lines += [
                f"rest[{p},{d}]: On[{p},{d},{shifts - 1}] => ~On[{p},{d + 1},0]" for d in dates[:-1]
            ]
        lines.append(f"cap[{p}]: atmost({share + (p < extra)}, {', '.join(daily)})")
    return "\n".join([*lines, ""])


class Problem(NamedTuple):
    name: str
    question: str  # solve, which the peers get too, or a method of KnowledgeBase
    path: Path
    expected: str | None = None
    seconds: float | None = None  # our target


def generated(folder: Path, is_wanted: Callable[[str], object]) -> Iterator[Problem]:
    def problem(
        name: str, question: str, rules: str, target: float, answer: str | None = None
    ) -> Iterator[Problem]:
        if is_wanted(name):
            path = folder / f"{name}.{'opb' if question == 'solve' else 'kb'}"
            document = parse_document(rules, name)
            document.objective = objectives.get(name)
            if question == "solve":  # Without labels, every tool reads just the constraints.
                document.entries = [Entry(entry.sentence) for entry in document.entries]
            save_document(document, path)
            yield Problem(name, question, path, answer, target)

    objectives: dict[str, Objective] = {}
    for n, seed in product((40, 120, 200), (0, 1)):
        name = f"budget-{n}-{seed}"
        objectives[name] = Objective(tuple((Symbol(o), -v) for o, v in values(n, seed).items()))
        yield from problem(name, "solve", budget(n, seed), 2)
    for size, short in product(((8, 7, 3, 2), (15, 14, 3, 3), (30, 28, 3, 6)), (False, True)):
        name = f"roster-{size[0]}-{size[1]}-{'short' if short else 'enough'}"
        yield from problem(name, "solve", roster(*size, short), 2, "UNSAT" if short else "SAT")
    yield from problem("count-budget-60", "count", budget(60), 5)
    group = f"atmost(50, {', '.join(f'Feature{number}' for number in range(100))})"
    total = sum(comb(100, chosen) for chosen in range(51))
    yield from problem("count-50-of-100", "count", group, 0.5, str(total))
    for question in ("backbone", "check"):
        yield from problem(f"{question}-budget-200", question, budget(200), 2)


def public(corpus: Path | None) -> Iterator[Problem]:
    if corpus:
        folder = corpus / "pseudo-boolean"
        answers = dict(map(str.split, (folder / "ANSWERS.tsv").read_text("utf-8").splitlines()))
        for path in sorted(folder.glob("*.opb")):
            yield Problem(path.name, "solve", path, answers.get(path.name))


def run(python: str, tool: str, problem: Problem, limit: float) -> Run:
    command = [python, "-m", "benchmarks.sums_child", tool, problem.question, str(problem.path)]
    child = subprocess.run(
        [*command, str(limit)], stdout=subprocess.PIPE, cwd=Path(__file__).parents[1], check=False
    )
    if child.returncode == -signal.SIGPROF:
        return None, limit
    child.check_returncode()
    answer, seconds = json.loads(child.stdout.splitlines()[-1])
    return answer, limit if answer is None else seconds


def check_targets(problems: list[Problem], results: dict[str, dict[str, Run]]) -> None:
    score, wrong = Scorecard(), 0
    for problem in problems:
        runs = results.get(problem.name, {})
        wrong += len({problem.expected, *(answer for answer, _ in runs.values())} - {None}) > 1
        if problem.seconds and "entail" in runs:
            answer, seconds = runs["entail"]
            score.at_most(f"{problem.name}, seconds", seconds if answer else inf, problem.seconds)
    score.at_most("problems with answers that differ", wrong, 0)
    for peer in _PEERS:
        rows = [results.get(problem.name, {}) for problem in problems]
        if pairs := [(row["entail"], row[peer]) for row in rows if {"entail", peer} <= set(row)]:
            ours, theirs = (sum(bool(pair[side][0]) for pair in pairs) for side in (0, 1))
            score.at_least(f"decided of {len(pairs)}, beside {peer}'s {theirs}", ours, theirs + 1)
            ratio = geometric_mean(other[1] / own[1] for own, other in pairs)
            print(f"{peer}'s time / ours, with the limit for no answer: {ratio:.3g}")
    score.finish()


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--limit", type=float, default=10, help="CPU seconds for each run")
    parser.add_argument("--match", default="", help="a regular expression for problems' names")
    parser.add_argument("--only", choices=("entail", "peers"), help="run just these")
    parser.add_argument("--peers", default=sys.executable, metavar="PYTHON", help="has the peers")
    parser.add_argument("--results", type=Path, help="a JSON file that keeps runs for next time")
    arguments = parser.parse_args()
    kept, is_wanted = arguments.results, re.compile(arguments.match).search
    results = json.loads(kept.read_text("utf-8")) if kept and kept.exists() else {}
    pythons = {} if arguments.only == "peers" else {"entail": sys.executable}
    pythons |= {} if arguments.only == "entail" else dict.fromkeys(_PEERS, arguments.peers)
    with TemporaryDirectory() as folder:
        problems = list(generated(Path(folder), is_wanted))
        corpus = arguments.corpus and arguments.corpus.resolve()
        problems += [each for each in public(corpus) if is_wanted(each.name)]
        for problem in problems:
            runs = results.setdefault(problem.name, {})
            for tool, python in pythons.items():
                if tool == "entail" or problem.question == "solve":
                    runs[tool] = run(python, tool, problem, arguments.limit)
            shown = (f"{tool} {a or 'no answer'}, {s:.2f} s" for tool, (a, s) in runs.items())
            print(f"{problem.name}: {'; '.join(shown)}", flush=True)
            if kept:
                kept.write_text(json.dumps(results, indent=1), "utf-8")
    check_targets(problems, results)


if __name__ == "__main__":
    main()
