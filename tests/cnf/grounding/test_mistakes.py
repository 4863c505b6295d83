import pytest

from cnf.grounding import Scope, read_schema
from cnf.parsing.signs import Fault
from cnf.support.progress import Board
from tests.cnf.grounding.helpers import ground, scope_of


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("for x in ^Persn: P[x]", "unknown set Persn: did you mean Person?"),
        ("for x in 1..^M: P[x]", "M is a name"),
        ("for x in ^N: P[x]", "a set belongs here, not the number 4"),
        ("for x in Person: P[^x+1]", "not the name ann (with x=ann)"),
        ("for x in Day: any(P[x] for ^x in Day)", "x is bound twice"),
        ("for ^N in Day: P[N]", "N is bound twice"),
        ("atmost(1, price[^p]*P[p] for p in Person)", "price has no entry for the name ann"),
        ("for x in Day: P[7 ^div (x-2)]", "division by zero (with x=2)"),
        ("for x in Day: P[x, 1 ^mod 0]", "division by zero"),
        ("atmost(1, ^(2-x)*P[x] for x in Day)", "cannot be negative"),
        ("atmost(^0.5, P[x] for x in Day)", "whole"),
        ("atmost(1, A[^x], B[x] for x in Day)", "only in the one term"),
        ("for x in Day: P[^Day]", "not the set 1..7"),
        ("for x in Day: P[^2x]", "2*x"),
        ("for x in Day: P[x^//2]", "write div"),
        ("for x in Day: P[^1..x]", "not a range"),
        ("for x in Day if ^x: P[x]", "a condition belongs here"),
        ("for x in Day if x ^< ann: P[x]", "cannot compare"),
        ("for x in Day ^P[x]", "a colon"),
        ("for x in Day: ^x", "not a sentence"),
        ("^forall x in Day: A nand P[x] & B", "how far"),
        ("for x in ^1..1000000000000: P[x]", "2,000,000 instances"),
        ("for x in ^1..100000, y in 1..x: P[x,y]", "2,000,000 instances"),
        ("for x in 1..100000, y in ^1..x if y < 0: P[x,y]", "20,000,000 bindings"),
        ("^any(P[x] for x in 1..1000000000000000000000)", "20,000,000 bindings"),
        ("^for x in 1..4000: all(~P[x,y] for y in 1..4000)", "20,000,000 symbols"),
        ("any(P[x,y] for x in 1..100000, y in ^1..x)", "20,000,000"),
        ("for x in {^1..1000000000000}: P[x]", "1,000,000 members"),
    ],
)
def test_an_error_points_at_the_mistake(marked, message):
    with pytest.raises(Fault) as raised:
        ground(marked.replace("^", ""))
    assert message in raised.value.message
    assert raised.value.offset == marked.index("^")


def test_repeated_multiplication_is_refused():
    with pytest.raises(Fault, match="100 digits"):
        scope_of("let a0 = 10\n" + "".join(f"let a{n + 1} = a{n}*a{n}\n" for n in range(60)))


@pytest.mark.parametrize("opening", ["~", "A => ", "exists _{} in 1..1: "])
def test_nesting_is_read_up_to_a_limit(opening):
    def nested(depth):
        return "for x in Day: " + "".join(map(opening.format, range(depth))) + "P[x]"

    assert len(ground(nested(90))[0]) == 7
    with pytest.raises(Fault, match="nests deeper"):
        ground(nested(2000))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("for p in Person: On[p,d]", "nothing binds d"),
        ("any(On[day] for day in Day) & Off[day]", "nothing binds day"),
        ("for p in Person if p != anne: On[p]", "nothing binds anne"),
        ("for i in Day: P_i", "i is never used"),
        ("for i in Day: all(P[i], Q[i])", "one symbol"),
        ("for x in 1..N, y in 1..N: B[x,y] <=> Pit[x-1,y] | Pit[x,y]", "Pit[0,1]"),
        ("for x in 1..N: B[x] <=> Pit[x-1] | Pit[x+1]", "Pit[0]"),
        ("for x in 1..N: Known[x+1]", "Known[5]"),
    ],
)
def test_a_likely_mistake_draws_one_warning(text, message):
    ((_, warning),) = ground(text, ["Known[1]", "Known[4]"])[1]
    assert message in warning


def test_sound_schemas_draw_no_warning():
    text = """\
for x, y in 1..N: B[x,y] <=> any(Pit[i,j] for i, j in 1..N if abs(i-x) + abs(j-y) == 1)
for p in Person, d in Day if d < 7 and p != ann: ~(Night[p,d] & Early[p,d+1])
for t in 0..N-1: At[a,t] => At[home,t+1]
At[home,N]"""
    assert ground(text, ["Early[ann,1]"])[1] == []


def test_grounding_reports_progress(monkeypatch):
    monkeypatch.setattr(Board, "is_watched", True)
    monkeypatch.setattr(Board, "stage", None)
    instances = read_schema("for x in 1..9: P[x]").instances(Scope(), print)
    for _ in range(4):
        next(instances)
    assert (Board.stage.done(), Board.stage.total) == (3, 9)


def test_grounding_stops_when_interrupted():
    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read_schema("any(P[x] for x in 1..9)").sentence(Scope(), print, check=interrupt)
