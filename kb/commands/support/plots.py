"""The pictures. matplotlib is optional, and is imported only when one is asked for."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from textwrap import fill
from typing import TYPE_CHECKING

from cnf.errors import ArgumentError, missing_extra, printable
from cnf.formats.writing import check_writable, replacing
from solvers import Result
from solvers.experiments import THRESHOLD_3SAT, PhaseRow, Trial

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMATS = ("png", "svg", "pdf")
_HATCHES = {"SAT": "", "UNSAT": "", "UNKNOWN": "////", "TIMEOUT": "xxxx"}


def check(path: str | None) -> None:
    """Fail now, and not after the long work that comes before the plot."""
    if path is None:
        return
    if find_spec("matplotlib") is None:
        raise missing_extra("plots need matplotlib", "plot")
    if _format(path) not in _FORMATS:
        raise ArgumentError(f"a plot's name ends in .png, .svg or .pdf, unlike {printable(path)}")
    check_writable(path)


def plot_phase(rows: Sequence[PhaseRow], k: int, path: str) -> None:
    curves: dict[tuple[str, int], list[PhaseRow]] = {}
    for row in rows:
        curves.setdefault((row.solver, row.variables), []).append(row)
    with _panels(path, 3, (7.5, 8)) as (share, effort, seconds):
        for index, ((solver, variables), curve) in enumerate(curves.items()):
            ratios, colour = [row.ratio for row in curve], f"C{index}"
            name = f"{solver}, {variables} variables"
            lower = [row.share_sat for row in curve]
            share.plot(ratios, lower, marker="ox+sd"[index % 5], ms=4, color=colour, label=name)
            if any(row.unknown or row.timeouts for row in curve):
                upper = [1 - row.unsat / row.formulas for row in curve]
                label = f"{name}: unknown or timed out"
                share.fill_between(ratios, lower, upper, color=colour, alpha=0.15, label=label)
            efforts = [row.mean_effort for row in curve]
            effort.plot(ratios, efforts, color=colour, label=f"{name} ({curve[0].effort_unit})")
            seconds.plot(ratios, [1000 * row.mean_seconds for row in curve], color=colour)
        share.set(title=f"Random {k}-SAT", ylabel="share satisfiable", ylim=(-0.03, 1.03))
        effort.set(ylabel="mean effort")
        seconds.set(ylabel="mean time (ms)", xlabel="clauses per variable")
        if len(curves) > 1:
            effort.set_yscale("symlog", linthresh=1)
            seconds.set_yscale("log")
        effort.set_ylim(
            0.8 * min(row.mean_effort for row in rows),
            1 + 1.3 * max(row.mean_effort for row in rows),
        )
        for axes in (share, effort, seconds) if k == 3 else ():
            label = str(THRESHOLD_3SAT) if axes is share else ""
            axes.axvline(THRESHOLD_3SAT, color="black", linestyle="--", linewidth=1, label=label)
        share.legend(fontsize="small")
        effort.legend(fontsize="small")


def plot_comparison(rows: Sequence[tuple[str, Trial]], solvers: Sequence[str], path: str) -> None:
    """`rows` has each file's trials in the order of `solvers`."""
    from matplotlib.patches import Patch

    files = [printable(os.path.basename(file))[-40:] for file, _ in rows[:: len(solvers)]]
    height = min(2 + 0.24 * (len(rows) + len(files)), 100)
    with _panels(path, 1, (8.5, height)) as (axes,):
        for index, (_, trial) in enumerate(rows):
            group, member = divmod(index, len(solvers))
            place = group * (len(solvers) + 1) + member
            hatch = _HATCHES[trial.answer]
            bar = axes.barh(
                place, trial.seconds, color=f"C{member}", edgecolor="white", hatch=hatch
            )
            axes.bar_label(bar, [trial.answer], padding=3, fontsize="x-small")
        middles = [n * (len(solvers) + 1) + (len(solvers) - 1) / 2 for n in range(len(files))]
        axes.set_yticks(middles, files)
        times = [trial.seconds for _, trial in rows]
        axes.set(xscale="log", xlabel="seconds", xlim=(min(times) / 3, max(times) * 8))
        axes.set_title("Time to answer (hatched: no answer)")
        axes.invert_yaxis()
        keys = [Patch(color=f"C{index}", label=name) for index, name in enumerate(solvers)]
        axes.legend(handles=keys, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))


def plot_fitness(result: Result, solver: str, unit: str, clauses: int, path: str) -> None:
    steps = [point.step for point in result.history]
    fitness = [point.true_clauses for point in result.history]
    with _panels(path, 1, (7.5, 4.5)) as (axes,):
        axes.step([*steps, result.stats[unit]], [*fitness, fitness[-1]], where="post", label="best")
        axes.plot(result.stats[unit], fitness[-1], "o", color="C0")
        axes.axhline(clauses, color="black", linestyle="--", linewidth=1, label="all clauses")
        if unit == "flips":
            axes.set_xscale("symlog", linthresh=1)
            axes.set_xlim(left=0)
        else:
            axes.locator_params(axis="x", integer=True)
        axes.locator_params(axis="y", integer=True)
        axes.set(title=f"{solver}: {result.status.name}", xlabel=unit, ylabel="true clauses")
        axes.legend(loc="lower right")
        if len(result.history) == 1:
            axes.set_xticks([result.stats[unit]])
            remark = fill(f"One point: {why_one_point(result, solver)}.", 60)
            axes.text(0.5, 0.3, remark, ha="center", transform=axes.transAxes)


def why_one_point(result: Result, solver: str) -> str:
    if solver != "ga" or result.model is None:
        return "the search ended with no better assignment than its first"
    if not result.stats["flips"]:
        return "generation 0 already had a model; try a larger formula"
    return (
        f"the local search in generation 0 found a model, within {result.stats['flips']:,} flips. "
        "To watch evolution alone, use --preset elitist or --local-flips 0"
    )


@contextmanager
def _panels(path: str, count: int, inches: tuple[float, float]) -> Iterator[list[Axes]]:
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.ticker import FuncFormatter

    # File names may hold dollar signs, which must not be typeset.
    with matplotlib.rc_context({"text.parse_math": False, "axes.axisbelow": True}):
        figure = Figure(figsize=inches, layout="constrained")
        panels = list(figure.subplots(count, sharex=True, squeeze=False)[:, 0])
        yield panels
        for axes in panels:
            axes.grid(alpha=0.3)
            for axis in (axes.xaxis, axes.yaxis):
                if axis.get_scale() != "linear":
                    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
                    axis.set_minor_formatter("")
        with replacing(path) as stream:
            figure.savefig(stream, format=_format(path), dpi=110)


def _format(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()
