"""How two knowledge bases differ."""

import json
from random import Random

import pytest

from kb import KnowledgeBase, Symbol
from tests.oracle import (
    EXAMPLES,
    entails,
    models,
    names_in,
    random_clause_sentence,
    random_sentence,
)

CAR = EXAMPLES / "car.uvl"


@pytest.mark.slow
@pytest.mark.parametrize("absent", ["free", "off"])
def test_a_difference_agrees_with_the_truth_table(absent):
    random, relations = Random(2), set()
    for _ in range(300):
        shared = [random_clause_sentence(random, "ABCD", 3) for _ in range(3)]
        told = [
            [*shared, *(random_sentence(random, names, 1) for _ in range(random.randint(0, 2)))]
            for names in ("ABCX", "ABCY")
        ]
        found = KnowledgeBase(told[0]).diff(KnowledgeBase(told[1]), absent=absent)
        names = names_in(*told[0], *told[1])
        old, new = (
            [*each, *(~Symbol(n) for n in names - names_in(*each) if absent == "off")]
            for each in told
        )
        lost_rows, new_rows = (
            [row for row in models(a, names) if row not in models(b, names)]
            for a, b in [(old, new), (new, old)]
        )
        assert (
            found.relation
            == ["equivalent", "stricter", "looser", "different"][
                bool(lost_rows) + 2 * bool(new_rows)
            ]
        )
        assert [each.sentence for each in found.lost] == [
            each for each in told[0] if not entails(new, each)
        ]
        assert [each.sentence for each in found.gained] == [
            each for each in told[1] if not entails(old, each)
        ]
        assert found.model in (lost_rows + new_rows or [None])
        for choices, rows, other in [
            (found.only_old, lost_rows, new),
            (found.only_new, new_rows, old),
        ]:
            assert (choices is None) == (not rows)
            if rows:
                assert any(choices.items() <= row.items() for row in rows)
                near = [
                    sum(row[name] != value for name, value in choices.items())
                    for row in models(other, names)
                ]
                assert 0 not in near
                assert all(
                    any(
                        (choices | {name: not choices[name]}).items() <= row.items()
                        for row in models(other, names)
                    )
                    for name in choices
                )
        relations.add(found.relation)
    assert len(relations) == 4


def test_the_diff_command(entail, file):
    assert (
        entail(
            "diff", file("A => B", "a.kb"), file("c 1 A\nc 2 B\np cnf 2 1\n2 -1 0", "b.cnf")
        ).code
        == 0
    )
    grown = file(CAR.read_text().replace("Towbar {Price 600}", "Towbar\n            Roof"))
    code, out, _ = entail("diff", CAR, grown)
    assert (code, out.splitlines()[1:]) == (
        1,
        ["  added symbols, taken as off in the old one: Roof", "  newly possible: Roof"],
    )
    found = json.loads(entail("diff", CAR, CAR, "--tell", "Comfort => Automatic", "--json").out)
    assert (found["relation"], found["only_old"]) == (
        "stricter",
        {"Comfort": True, "Automatic": False},
    )
