import json
from itertools import product
from random import Random

import pytest

from kb import InconsistentError, KnowledgeBase


@pytest.mark.parametrize("seed", range(60))
def test_atomic_sets_are_the_equal_columns_of_the_truth_table(seed):
    random, names = Random(seed), list("ABCDEFG")
    rules = [
        (*random.sample(names, 3), random.choice(["=>", "=>", "<=>", "xor"]), random.random() < 0.3)
        for _ in range(random.randint(1, 9))
    ]
    holds = {"=>": lambda a, b: b or not a, "<=>": bool.__eq__, "xor": bool.__ne__}
    kb = KnowledgeBase([f"{a} {sign} ({b} & {c if both else b})" for a, b, c, sign, both in rules])
    table = (dict(zip(names, row, strict=True)) for row in product([False, True], repeat=7))
    rows = [
        row
        for row in table
        if all(
            holds[sign](row[a], row[b] and row[c if both else b]) for a, b, c, sign, both in rules
        )
    ]
    if not rows:
        with pytest.raises(InconsistentError):
            kb.atomic_sets()
        return
    columns = {}
    for name in kb.symbols:
        columns.setdefault(tuple(row[name] for row in rows), []).append(name)
    expected = [each for each in columns.values() if len(each) > 1]
    assert kb.atomic_sets(solver="dpll" if seed % 5 == 0 else "cdcl") == expected


def test_assumptions_count_and_no_symbols_give_no_sets():
    kb = KnowledgeBase("A => (B <=> C)")
    with kb.assuming("A"):
        assert kb.atomic_sets() == [["B", "C"]]
    assert kb.atomic_sets() == KnowledgeBase().atomic_sets() == []


def test_the_command(entail, file):
    path = file('A <=> "b c"; D | A')
    assert entail("atomic", path).out == 'A, "b c"\n'
    assert json.loads(entail("atomic", path, "--json").out) == [["A", "b c"]]
    assert entail("atomic", path, "--tell", "false").code == 1
