"""The linter, and the comparison of two versions."""

import io
import json
from random import Random

from kb import KnowledgeBase, Not, Symbol
from tests.cnf.formats.feature_models.feature_trees import as_uvl, products, random_model
from tests.oracle import (
    EXAMPLES,
    holds,
)

CAR = EXAMPLES / "car.uvl"


def findings(kb, baseline=None, **wishes):
    return kb.check(baseline, **wishes).findings


def test_findings_agree_with_the_products():
    random, kinds = Random(1), set()
    for _ in range(250):
        model = random_model(random)
        kb, rows = KnowledgeBase.load(io.StringIO(as_uvl(model))), products(model)
        found = findings(kb, redundant=True, reasons=True)
        kinds |= {each.kind for each in found}
        literals = [
            one
            for each in found
            if each.kind in ("dead", "core")
            for one in (each.claim, *each.forces)
        ]
        every = [one for name in model.names for one in (Symbol(name), Not(Symbol(name)))]
        assert sorted(map(str, literals)) == sorted(
            str(one) for one in every if rows and all(holds(one, row) for row in rows)
        )
        for each in found:
            assert all(holds(each.claim, row) for row in rows)
            assert each.source
            assert each.reason.entailed
        for parent, kind, members in model.groups:
            for name in members if kind == "optional" else ():
                is_tied = {row[name] for row in rows if row[parent]} == {True}
                assert is_tied == any(
                    (each.kind, each.symbol) == ("false-optional", name) for each in found
                )
    assert len(kinds) == 5


def test_a_root_cause_counts_what_it_drags_along():
    kb = KnowledgeBase(
        "leaf => twig; twig => branch; branch => trunk; bad: branch => ~trunk; ~other"
    )
    assert [(each.kind, each.symbol, list(map(str, each.forces))) for each in findings(kb)] == [
        ("dead", "branch", ["~twig", "~leaf"]),
        ("dead", "other", []),
        *[("never-applies", None, [])] * 4,
    ]
    assert findings(kb)[0].rule.label == "bad"


def test_a_condition_that_never_holds():
    found = findings(KnowledgeBase("~(A & B); idle: A => B => C; A & B => false"))
    assert [(each.rule.label, str(each.claim)) for each in found] == [("idle", "~(A & B)")]


def test_a_baseline(entail, tmp_path):
    saved = tmp_path / "old.dimacs"
    KnowledgeBase.load(CAR).save(saved)
    for old in (CAR, saved):
        assert entail("check", CAR, "--baseline", old) == (
            0,
            "consistent\n  nothing is new since the baseline\n",
            "",
        )
        code, out, _ = entail(
            "check", CAR, "--tell", "bad: Towbar => Electric", "--baseline", old, "--json"
        )
        first = json.loads(out)["findings"][0]
        assert (code, first["kind"], first["symbol"], first["line"], first["rule"]["label"]) == (
            1,
            "dead",
            "Towbar",
            14,
            "bad",
        )
        assert "core" not in out
    assert entail("check", CAR, "--tell", "Towbar => Electric").code == 0


def test_only_new_warnings_fail_against_a_baseline(entail, file):
    old = file("- P\nA | B", "old.kb")
    assert entail("check", file("A | B\n- P"), "--strict", "--baseline", old).code == 0
    assert entail("check", file("A | B\n- P\nAvB | C"), "--strict", "--baseline", old).code == 1
    assert entail("check", old, "--baseline", file("A; ~A")).code == 2


def test_since_a_baseline_a_forced_feature_is_the_one_root_cause(file):
    new = KnowledgeBase.load(
        file(CAR.read_text().replace("constraints", "constraints\n    Manual"))
    )
    causes = [each for each in findings(new, KnowledgeBase.load(CAR)) if not each.is_secondary]
    assert [(each.symbol, each.rule.label, len(each.forces)) for each in causes] == [
        ("Manual", "constraint-1", 4)
    ]


def test_a_feature_that_was_dead_can_be_newly_false_optional():
    tree = "features\n R\n  optional\n   A\n    optional\n     B\nconstraints\n "
    old, new = (KnowledgeBase.load(io.StringIO(tree + rule)) for rule in ("!A", "A => B"))
    assert [each.kind for each in findings(new, old, redundant=True)] == ["false-optional"]
