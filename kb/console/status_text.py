"""The status line's text: the command's count, the library's stage, and a solver's gauge."""

from __future__ import annotations

from collections.abc import Iterator

from cnf.errors import printable
from cnf.support.progress import Board, Stage
from kb.console.screen import width_of
from solvers.budget import Gauge, Meter

_HINT = " (Ctrl-C stops it)"


def status_text(title: str, overall: Gauge | None, seconds: float, room: int, encoding: str) -> str:
    """At most `room` columns. The seconds are the last thing to be cut."""
    notes = ", ".join(progress_notes(overall, Board.stage, Meter.gauge))
    head = printable(f"{title}: {notes}" if notes else title)
    head, tail = head.encode(encoding, "replace").decode(encoding), f", {int(seconds)} s"
    if width_of(head + tail + _HINT) <= room:
        return head + tail + _HINT
    if width_of(head + tail) > room:
        head, tail = head[:room], f"...{tail}"
        while head and width_of(head + tail) > room:
            head = head[:-1]
    return head + tail if head else tail[max(0, len(tail) - room) :]


def progress_notes(
    overall: Gauge | None, stage: Stage | None, gauge: Gauge | None
) -> Iterator[str]:
    if overall:
        yield _reading(overall)
    is_searching = gauge is not None and gauge.done() > 0
    if stage:
        # A stage is never cleared. So it is hidden once it reaches its total or, if it has no
        # count, once a search starts.
        done = stage.done()
        if stage.total is not None:
            if done < stage.total:
                yield f"{stage.doing} {done:,} of {stage.total:,}"
        elif done:
            yield f"{stage.doing} {done:,}"
        elif not is_searching:
            yield stage.doing
    if gauge and is_searching:
        yield _reading(gauge)


def _reading(gauge: Gauge) -> str:
    share = "" if gauge.total is None else f" of {gauge.total:,}"
    return f"{gauge.done():,}{share} {gauge.unit}"
