from itertools import combinations

import pytest

from cnf.grounding import read_schema
from cnf.parsing.signs import Fault
from tests.cnf.grounding.helpers import scope_of

LETS = """\
let Day = {mon, tue, wed, thu, fri}
let Gym = {mon, fri}
let Up = {lo, hi}
let Down = {hi, lo}
let off = {zoe: fri, al: tue}
let near = {k: {z, y, x}}
"""


def indices(schema):
    instances = read_schema(schema).instances(scope_of(LETS), lambda *_: None)
    return [sentence.name[2:-1] for _, sentence in instances]


@pytest.mark.parametrize(
    ("schema", "expected"),
    [
        ("for a in Day if a < wed: P[a]", "mon tue"),
        ("for a in Day if wed <= a: P[a]", "wed thu fri"),
        ("for a in Day if fri > a >= wed: P[a]", "wed thu"),
        ("for a in Gym if a < wed: P[a]", "mon"),
        ("for p in off if off[p] < wed: P[p]", "al"),
        ("for a in Down if a < lo: P[a]", "hi"),
        ("for a, b in {z, y} if a < b: P[a,b]", "z,y"),
        ("for n in near, a in near[n] if a > y: P[a]", "x"),
        ("for a in {off[p] for p in off} if a < fri: P[a]", "tue"),
        ("P[min(Day), max(Day), min(Down), min(off)]", "mon,fri,hi,zoe"),
        ("for a in Gym: P[min(a, wed), max({a, wed})]", "mon,wed wed,fri"),
        ("for a in Down: P[min(a, lo)]", "hi lo"),
        ("for a in Day if a == min({off[p] for p in off}): P[a]", "tue"),
    ],
)
def test_names_are_ordered_as_their_set_lists_them(schema, expected):
    assert indices(schema) == expected.split()


def test_each_pair_comes_once():
    pairs = combinations(["mon", "tue", "wed", "thu", "fri"], 2)
    assert indices("for a in Day, b in Day if a < b: P[a,b]") == list(map(",".join, pairs))


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("for a in Day if a ^< wde: P[a]", "no set orders the names mon and wde"),
        ("for a in Day, b in Up if a ^< b: P[a,b]", "no set orders"),
        ("for a in Up, b in Down if a ^< b: P[a,b]", "opposite orders"),
        ("for a in Day if lo ^< hi: P[a]", "opposite orders"),
        ("for a in Day: P[^max(a, lo)]", "no set orders"),
        ("for a in Day: P[^max(a, 1)]", "not the name mon"),
        ("for a in 1..2: P[max(a, ^M)]", "M is a name"),
    ],
)
def test_names_without_one_order_are_refused(marked, message):
    with pytest.raises(Fault) as raised:
        indices(marked.replace("^", ""))
    assert message in raised.value.message
    assert raised.value.offset == marked.index("^")
