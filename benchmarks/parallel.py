"""What two cores gain on sweeps, batches and hard formulas, and what one task costs.

Each time includes starting the local workers. A Dask cluster is started beforehand.
"""

from __future__ import annotations

import logging
import subprocess
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from random import Random
from statistics import mean
from time import process_time
from typing import Any

from benchmarks.hard_formulas import family
from benchmarks.harness import ENTAIL, Scorecard, argument_parser, timed
from benchmarks.inputs import cave_file, scratch_folder
from cnf import And, EntailWarning, Formula, Implies, Sentence, Symbol
from kb import KnowledgeBase
from solvers import solve
from solvers.parallel.dispatcher import dispatching
from solvers.parallel.ordered import SECONDS_PER_TASK
from solvers.parallel.pool import LocalPool

_SWEEP = "phase --solver cdcl -n 150 --from 3 --to 6 --step 0.1 --formulas 100"
_QUERIES = 1_000_000
_COMMAND_QUERIES = 300_000
_ROUNDS = 3
_TASKS = 1000
_LIMIT = 30


def main() -> None:
    parts = {"sweep": _sweep, "batch": _batch, "split": _split, "portfolio": _race, "task": _task}
    parser = argument_parser(__doc__)
    parser.add_argument("--part", choices=parts, action="append")
    arguments, score = parser.parse_args(), Scorecard()
    warnings.simplefilter("ignore", EntailWarning)
    for name in arguments.part or parts:
        parts[name](arguments.corpus, score)
    score.finish()


def _sweep(_: Path | None, score: Scorecard) -> None:
    _compare("sweep", _command(_SWEEP), _command(_SWEEP, "--jobs", "2"), score)
    with _cluster() as client:
        print(f"sweep: {_command(_SWEEP, '--cluster', client.scheduler.address)():.1f} s on Dask")


def _batch(corpus: Path | None, score: Scorecard) -> None:
    path = corpus / "knowledge" / "linux.dimacs" if corpus else cave_file(None, 100)
    parsed = _distinct_queries(KnowledgeBase.load(path).symbols)
    texts, verdicts = list(map(str, parsed)), set()

    def seconds(queries: Sequence[Sentence | str], executor: Executor | None) -> float:
        kb = KnowledgeBase.load(path)

        def answer_all() -> float:
            started = process_time()
            verdicts.add(tuple(each.entailed for each in kb.ask_many(queries, executor=executor)))
            return process_time() - started

        spent, ours = timed(answer_all)
        if executor is not None:
            print(f"  the caller spends {ours / len(queries) * 1e6:.1f} µs on a query")
        return spent

    def on_two(queries: Sequence[Sentence | str]) -> float:
        with LocalPool(2) as pool:
            return seconds(queries, pool)

    for form, queries in (("text", texts), ("parsed", parsed)):
        _compare(
            f"ask_many, {form}", partial(seconds, queries, None), partial(on_two, queries), score
        )
        with _cluster() as client:
            print(f"ask_many, {form}: {seconds(queries, client):.1f} s on Dask")
    if len(verdicts) != 1:
        raise SystemExit("the answers depend on the workers")
    listed = scratch_folder() / "queries.kb"
    listed.write_text("\n".join(texts[:_COMMAND_QUERIES]), encoding="utf-8")
    ask = partial(_command, "ask", str(path), "--queries", str(listed))
    _compare("entail ask, with reading and printing", ask(), ask("--jobs", "2"), score)


def _compare(
    name: str, alone: Callable[[], float], on_two: Callable[[], float], score: Scorecard
) -> None:
    """They take turns, and every run counts: a best time would be one lucky run."""
    rounds = [(alone(), on_two()) for _ in range(_ROUNDS)]
    one, two = map(mean, zip(*rounds, strict=True))
    gains = ", ".join(f"{first / second:.2f}" for first, second in rounds)
    print(f"{name}: {one:.1f} s alone, {two:.1f} s on two; the rounds gain {gains}")
    score.at_least(f"{name}, gain from two cores", one / two, 1.6)


def _distinct_queries(names: Sequence[str]) -> list[Sentence]:
    """Implications like the corpus's: do one or two features force another, or rule it out?"""
    random, symbols = Random(0), list(map(Symbol, names))
    queries: dict[Sentence, None] = {}
    while len(queries) < _QUERIES:
        last, *chosen = random.sample(symbols, random.randint(2, 3))
        queries[Implies(And(*chosen), random.choice([last, ~last]))] = None
    return list(queries)


def _split(corpus: Path | None, _: Scorecard) -> None:
    formulas = list(family(corpus, "uuf250").values())
    totals = {"cdcl": _par2(formulas)}
    for jobs in (1, 2):
        with LocalPool(jobs) as pool:
            totals[f"split on {jobs}"] = _par2(formulas, split=True, executor=pool)
    for name, total in totals.items():
        print(f"uuf250, {name}: {total:.1f} s, a gain of {totals['cdcl'] / total:.2f}")


def _race(corpus: Path | None, score: Scorecard) -> None:
    for name in ("lran", "industrial") if corpus else ():
        formulas = list(family(corpus, name).values())
        totals = {each: _par2(formulas, solver=each) for each in ("cdcl", "walksat", "portfolio")}
        print(f"PAR-2 {name}:", ", ".join(f"{each} {total:.2f}" for each, total in totals.items()))
        ratio = totals["portfolio"] / min(totals["cdcl"], totals["walksat"])
        score.at_most(f"{name}, portfolio / the better single solver", ratio, 1.5)


def _task(_: Path | None, __: Scorecard) -> None:
    with LocalPool(2) as pool:
        _print_cost("a local task", pool)
    with _cluster() as client:
        _print_cost("a Dask task, scheduler included", client.get_executor())


def _print_cost(name: str, executor: Executor) -> None:
    """Of tasks that do nothing. This process's share is what no number of workers can divide."""
    with dispatching(executor, partial(partial, abs)) as dispatcher:

        def round_trips(count: int) -> None:
            for _ in range(count):
                dispatcher.start(None, 0)
                dispatcher.collect()

        round_trips(20)
        started = process_time()
        wall, _ = timed(lambda: round_trips(_TASKS))
        ours = (process_time() - started) / _TASKS
    print(
        f"{name}: {wall / _TASKS * 1e3:.2f} ms there and back, {ours * 1e3:.2f} ms of it here; "
        f"that can feed {SECONDS_PER_TASK / ours:.0f} workers"
    )


def _par2(formulas: list[Formula], **settings: Any) -> float:
    runs = [timed(partial(solve, formula, timeout=_LIMIT, **settings)) for formula in formulas]
    return sum(2 * _LIMIT if result.reason else seconds for seconds, result in runs)


def _command(words: str, *more: str) -> Callable[[], float]:
    def seconds() -> float:
        command = [ENTAIL, *words.split(), *more]
        spent, finished = timed(lambda: subprocess.run(command, stdout=subprocess.DEVNULL))
        if finished.returncode > 1:
            raise SystemExit(f"entail {words} failed")
        return spent

    return seconds


@contextmanager
def _cluster() -> Iterator[Any]:
    # Imported here, since each local worker imports this module as it starts.
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            silence_logs=logging.ERROR,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


if __name__ == "__main__":
    main()
