"""MaxSAT on WCNF files."""

from random import Random

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from tests.oracle import (
    random_clauses,
    satisfies,
)

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")


def wcnf_text(hard, soft, style):
    top = 1 + sum(weight for weight, _ in soft)
    header = [f"p wcnf 30 {len(hard) + len(soft)} {top}"] * (style == "old")
    rows = [
        *([top if style == "old" else "h", *each] for each in hard),
        *([weight, *each] for weight, each in soft),
    ]
    return "\n".join(["c a note", *header, *(" ".join(map(str, [*row, 0])) for row in rows)])


@pytest.mark.parametrize("style", ["old", "2022"])
def test_wcnf_agrees_with_rc2(entail, style):
    random = Random(style)
    for turn in range(40):
        hard = [[30, -30], *random_clauses(random, 30, random.randint(0, 90), (2, 3, 3))]
        soft = [
            (random.randint(1, [1, 9, 10**6][turn % 3]), each)
            for each in random_clauses(random, 30, 50, (1, 1, 2))
        ]
        peer = WCNF()
        peer.extend(hard)
        peer.extend([each for _, each in soft], [weight for weight, _ in soft])
        code, out, _ = entail("solve", "-", stdin=wcnf_text(hard, soft, style))
        with RC2(peer) as rc2:
            if rc2.compute() is None:
                assert (code, out) == (20, "s UNSATISFIABLE\n")
                continue
            *_, cost, status, bits = out.splitlines()
            assert (code, cost, status) == (30, f"o {rc2.cost}", "s OPTIMUM FOUND")
            model = [each if bit == "1" else -each for each, bit in enumerate(bits[2:], 1)]
            assert satisfies(model, hard)
            assert sum(weight for weight, each in soft if not satisfies(model, [each])) == rc2.cost


@pytest.mark.parametrize(
    ("text", "code", "out"),
    [
        ("", 30, "o 0\ns OPTIMUM FOUND\nv \n"),
        ("h 0", 20, "s UNSATISFIABLE\n"),
        ("5 0\n0 1 0\n2 -1\n 0", 30, "o 5\ns OPTIMUM FOUND\nv 0\n"),
        (f"p wcnf 1 2\n{2**70} 1 0 {2**70 + 1} -1 0", 30, f"o {2**70}\ns OPTIMUM FOUND\nv 0\n"),
        ("h 1 2", 2, ""),
        ("-1 1 0", 30, "o -1\ns OPTIMUM FOUND\nv 0\n"),
        ("h -1 0\n1.5 1 0", 30, "o 1.5\ns OPTIMUM FOUND\nv 0\n"),
    ],
)
def test_odd_wcnf(entail, file, text, code, out):
    assert entail("solve", file(text, "a.wcnf"))[:2] == (code, out)
