import pytest

from cnf.support.progress import Board, Stage
from kb.console.screen import width_of
from kb.console.status_text import status_text
from solvers.budget import Gauge, Meter


def text(room=50, encoding="utf-8"):
    return status_text("asking", None, 2.9, room, encoding).removesuffix(" (Ctrl-C stops it)")


@pytest.mark.parametrize(
    ("stage", "conflicts", "expected"),
    [
        (Stage("parsing", lambda: 1000, 2000), 0, "asking: parsing 1,000 of 2,000, 2 s"),
        (Stage("parsing", lambda: 2000, 2000), 0, "asking, 2 s"),
        (Stage("reading", int, None), 0, "asking: reading, 2 s"),
        (Stage("reading", int, None), 7, "asking: 7 conflicts, 2 s"),
        (Stage("tried", lambda: 3, None), 7, "asking: tried 3, 7 conflicts, 2 s"),
    ],
)
def test_a_stage_shows_until_it_is_over(monkeypatch, stage, conflicts, expected):
    monkeypatch.setattr(Board, "stage", stage)
    monkeypatch.setattr(Meter, "gauge", Gauge("conflicts", lambda: conflicts))
    assert text() == expected


def test_a_name_can_neither_steer_the_terminal_nor_wrap(monkeypatch):
    monkeypatch.setattr(Board, "stage", Stage("reading \x1b[2J\n" + "規則" * 20, int, None))
    assert width_of("規則") == 4
    for room in range(130):
        assert text(room).isprintable()
        assert width_of(text(room)) <= room
        assert text(room, "ascii").isascii()
