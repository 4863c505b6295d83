import json
import pickle
from itertools import product
from random import Random

import pytest

from kb import ArgumentError, ArgumentTypeError, Assignment, KnowledgeBase, LimitError, Symbol


def true(*names):
    return Assignment(dict.fromkeys(names, True))


@pytest.mark.parametrize("form", ["Q[{},{}]", "Q({},{})", "Q[{}][{}]"])
def test_a_board_has_each_value_in_its_place(form):
    random, numbers = Random(0), range(-2, 12)
    squares = random.sample(list(product(numbers, numbers)), len(numbers) ** 2)
    values = {square: random.random() < 0.1 for square in squares}
    told = [("" if value else "~") + form.format(*square) for square, value in values.items()]
    grid = KnowledgeBase([*told, "QQ[50,50]", "Q"]).model().grid(Symbol("Q"))
    assert grid.rows == grid.columns == tuple(numbers)
    assert grid.cells == tuple(tuple(values[r, c] for c in numbers) for r in numbers)
    assert pickle.loads(pickle.dumps(grid)) == grid


def test_a_third_index_goes_in_the_cell_and_names_keep_their_order():
    kb = KnowledgeBase("On[cy,mon,10]; On[cy,mon,9]; ~On[ann,fri,9]; ~On[cy,mon,8]")
    assert str(kb.model().grid("On")).splitlines() == [
        "On    mon  fri",
        "cy   9,10    .",
        "ann     .    .",
    ]


def test_indices_are_kept_apart():
    grid = true("Q[b,f(a,b)]", "Q[1,0]", "Q[01,0]", "Q[0.5,0]", "Q[7,7].x").grid("Q")
    assert (grid.rows, grid.columns) == (("0.5", 1, "01", "b"), (0, "f(a,b)"))


@pytest.mark.parametrize(
    ("symbols", "name", "message"),
    [
        (["Queen[1,2]", "Rook[1,2]"], "Quen", "did you mean Queen"),
        (["Q[1,2]", "R[1,2]"], "q", "did you mean Q"),
        (["Q[1,2]", "R[1,2]"], "Q[1,2]", "did you mean Q"),
        (["Q"], "Q", "two or three indices$"),
        (["Q[1]"], "Q", r"Q\[1\] has 1"),
        (["Q[1,2,3,4]"], "Q", "has 4"),
        (["Q[1,2]", "Q[1,2,3]"], "Q", "do not fit"),
        (["Q[1,2]", "Q(1,2)"], "Q", "do not fit"),
    ],
)
def test_a_name_without_a_grid_is_refused(symbols, name, message):
    with pytest.raises(ArgumentError, match=message):
        true(*symbols).grid(name)


def test_counts_and_huge_grids_are_refused():
    with pytest.raises(ArgumentTypeError):
        Assignment({"Q[1,1]": 3}).grid("Q")
    with pytest.raises(LimitError):
        true(*(f"Q[{i},{i}]" for i in range(2000))).grid("Q")


def test_user_text_stays_text():
    grid = true("<i>[<u>,\x1bc,<s>]").grid("<i>")
    markup = grid._repr_html_()
    assert "\x1b" not in str(grid) + markup
    assert all(f"<{tag}>" not in markup and f"&lt;{tag}&gt;" in markup for tag in "ius")


def test_a_notebook_says_what_it_leaves_out():
    markup = true(*(f"Q[{i},1]" for i in range(150))).grid("Q")._repr_html_()
    assert markup.count(">X<") == 100
    assert "of 150 by 1" in markup


def test_the_command_and_the_repl(entail, file):
    path, board = file("Q[1,2] & ~Q[2,1]"), "Q  1  2\n1  .  X\n2  .  .\n"
    assert entail("model", path, "--grid", "Q").out == board
    assert entail(stdin=f"load {path}\nmodel --grid Q").out.endswith(board)
    assert json.loads(entail("model", path, "--grid", "Q", "--json").out) == {
        "name": "Q",
        "rows": [1, 2],
        "columns": [1, 2],
        "cells": [[False, True], [False, False]],
    }
    assert entail("model", path, "--grid", "R").code == 2
    assert entail("model", path, "--grid", "Q", "--only-true").code == 2
    assert entail("model", path, "--grid", "Q", "--tell", "Q[2,1]").code == 1
