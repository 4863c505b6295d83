"""Schemas in files, in `tell` and in queries, and what is kept of them."""

import io
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from cnf import parse
from cnf.errors import AmbiguityWarning, ArgumentError, ParseError
from cnf.formats.kb_format.bulk import read_document
from cnf.formats.kb_format.reader import parse_document
from cnf.formats.table import load_document
from kb import KnowledgeBase, valid

CHAIN = """\
# The length.
let N = 3
let Step = 1..N-1  # not the last
# Each forces the next.
chain: for i in Step:
    P[i] => P[i+1]
start: P[1] | P[N] & P[1]
"""


def load(text, **keywords):
    return KnowledgeBase.load(io.StringIO(text), **keywords)


def saved(kb):
    kb.save(stream := io.StringIO())
    return stream.getvalue()


def listed(kb):
    return [(each.label, each.sentence) for each in kb]


def test_instances_have_the_label_line_and_bindings_of_their_schema():
    first, second, start = load(CHAIN)
    assert (second.label, second.sentence) == ("chain[2]", parse("P[2] => P[3]"))
    assert (second.source.line, second.instance.bindings) == (5, (("i", 2),))
    assert first.instance.schema is second.instance.schema
    assert start.label == "start"
    assert start.instance.bindings == ()


@pytest.mark.parametrize(
    "again",
    [
        lambda kb: kb,
        KnowledgeBase.copy,
        KnowledgeBase,
        lambda kb: pickle.loads(pickle.dumps(kb)),
        lambda kb: load(saved(kb)),
        lambda kb: (other := KnowledgeBase(), other.tell(kb))[0],
    ],
)
def test_the_schemas_and_constants_are_kept(again):
    kb = again(load(CHAIN))
    assert saved(kb) == CHAIN
    assert kb.ask("P[N]")
    assert kb.ask("forall i in Step: P[i+1]")
    assert "chain" in kb
    kb.retract("chain")
    assert "chain" not in kb
    assert len(kb) == 1
    assert "chain" not in saved(kb)


def test_every_kind_of_query_sees_the_constants():
    kb = load(CHAIN)
    assert kb.why("P[N]").answer.query == parse("P[3]")
    assert all(kb.ask_many("P[N]; all(P[i] for i in Step)"))
    with ThreadPoolExecutor(2) as executor:
        assert all(kb.ask_many(["P[N]"] * 300, executor=executor))
    assert list(kb.models(over="P[N]")) == [{"P[3]": True}]
    assert "for i in Step: P[i] => P[i+1]" in kb
    with kb.assuming("~P[N]"):
        assert kb.model() is None
    assert load_document(io.StringIO(CHAIN + "ASK:\nP[N]")).queries[0].sentence == parse("P[3]")
    assert valid("(forall x in 1..2, y in 1..2: Q[x,y]) => Q[2,1]")
    assert len(load("exists x in 1..2: Q[x]")) == 1


def test_an_override_is_used_and_saved():
    kb = load(CHAIN, let={"N": "2+3"})
    assert listed(kb) == listed(load(CHAIN, let={"N": 5}))
    assert len(kb) == 5
    assert saved(kb) == CHAIN.replace("N = 3", "N = 5")
    assert "chain: for" in saved(load(CHAIN, let={"N": 1}))
    with pytest.raises(ArgumentError, match="did you mean Step"):
        load(CHAIN, let={"Steps": 2})
    with pytest.raises(ArgumentError, match="N cannot be"):
        load(CHAIN, let={"N": "1 +"})


def test_it_comes_back_whole_after_one_instance_was_retracted():
    kb = load(CHAIN, let={"N": 5})
    kb.retract("chain[2]")
    assert listed(load(saved(kb))) == listed(kb) == listed(pickle.loads(pickle.dumps(kb)))


@pytest.mark.filterwarnings("ignore::cnf.errors.EntailWarning")
def test_a_later_let_does_not_change_what_was_told():
    kb = KnowledgeBase(["P[K]", "for i in 1..2: Q[i,K]", "atmost(2, 2*K, 3*B)", "let K = 7"])
    assert listed(load(saved(kb))) == listed(kb)


def test_a_failed_tell_changes_nothing():
    kb = load(CHAIN)
    kb.tell("let N = 3")
    for text in [
        "let M = 1; let N = 4",
        "let M = 1; chain: A",
        "let M = 1; start: for i in Step: A",
    ]:
        with pytest.raises((ParseError, ArgumentError), match=r"already 3|in use"):
            kb.tell(text)
    with pytest.raises(ArgumentError, match="already 3"):
        kb.tell(KnowledgeBase("let N = 4"))
    assert saved(kb) == CHAIN


def test_retracting_a_document_takes_back_its_lets():
    kb = load(CHAIN)
    document = parse_document("let N = 3; let M = N; for i in 1..M: Q[i]", scope=kb.constants)
    kb.tell(document)
    kb.retract(document)
    assert saved(kb) == CHAIN
    assert "M" not in kb.constants


def test_a_label_stands_for_all_the_instances():
    kb = KnowledgeBase("let N = 2; ~(P[1] & P[2])")
    kb.tell("for i in 1..N: P[i]", label="each")
    assert [each.label for each in kb] == [None, "each[1]", "each[2]"]
    assert [[each.label for each in repair] for repair in kb.repairs(keep="each")] == [[None]]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("let t = {\n  a: 1,\n  b: 2\n}\nfor k in t: P[k,t[k]]", "P[a,1]; P[b,2]"),
        ("let S =\n  1..2\nfor i in S,\n  j in S\n  if i < j:\n\n  P[i,j]\nQ", "P[1,2]; Q"),
        ("any(P[i]\n  for i in 1..3\n  if i > 1)", "P[2] | P[3]"),
        ("let N = 2\nA\nB\nC\nP[N]\nD\nE\nF", "A; B; C; P[2]; D; E; F"),
        ("A\nB\nfor i in 1..2:\nP[i]\nC\nD\nE", "A; B; P[1]; P[2]; C; D; E"),
        ("A\nB\nforall i in 1..1:\nexists j in 1..2:\nP[i,j]\nC", "A; B; P[1,1] | P[1,2]; C"),
    ],
)
def test_both_readers_take_a_schema_over_several_lines(text, plain):
    expected = [each.sentence for each in KnowledgeBase(plain)]
    for document in (read_document(text, "f"), parse_document(text, "f")):
        assert [each.sentence for each in document.all_entries()] == expected
        assert set(document.names()) == set(KnowledgeBase(plain).symbols)


def test_an_error_has_its_line_and_column():
    with pytest.raises(ParseError) as caught:
        load("A\nrule: for i in 1..2:\n    any(P[j] for j in Nowhere)\n")
    assert (caught.value.line, caught.value.column) == (3, 23)


def test_a_warning_has_its_line_and_sees_the_plain_lines():
    with pytest.warns(AmbiguityWarning, match=r":6: P\[0\].*1\.\.9"):
        load("A\nP[1]\nP[9]\nB\nfor i in 1..2:\n  P[i-1]\n")


@pytest.mark.filterwarnings("ignore::cnf.errors.EntailWarning")
def test_the_new_words_are_still_symbols_and_labels():
    kb = load("for: A\nlet\nall(a,b)\nexists | x\nlet: let => in\nfor v in\nforall:\n  in\n")
    assert list(map(str, kb)) == [
        *("for: A", "let", '"all(a,b)"', "exists | x", "let: let => in", "for | in", "forall: in")
    ]
    assert listed(load(saved(kb))) == listed(kb)


def test_a_table_refuses_a_let_that_its_other_rows_would_not_see():
    with pytest.raises(ParseError, match="cannot hold let"):
        load("label,sentence\nr,let N = 2\ns,B[N]\n")


def test_a_schema_is_saved_as_one_after_some_instances_were_retracted():
    kb = load("let N = 3\nedge: for v in 1..N, c in {red, blue} if v > 1 or N > 9: ~C[v,c]")
    kb.retract("edge[2,red]")
    kb.retract("edge[3,blue]")
    again = load(saved(kb))
    assert [str(each) for each in again] == ["edge[2,blue]: ~C[2,blue]", "edge[3,red]: ~C[3,red]"]
    assert len(load(saved(kb), let={"N": 4})) == 4
    again.retract("edge")
    assert len(again) == 0


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("let N = 8 // 2", "write div"),
        ("let N = 7 % 2", "write mod"),
        ("for i in 1..2:\n  P[i]\n  Q[i]", "outside the schema"),
        ("for i in 1..2: P[i]; Q[i]", "outside the schema"),
    ],
)
def test_text_that_only_looks_like_a_part_of_a_schema_warns(text, advice):
    with pytest.warns(UserWarning, match=advice):
        load(text)


@pytest.mark.parametrize("text", ["for i in 1..4 if i % 2 == 0: P[i]", "for i in 1..4: P[i//2]"])
def test_pythons_division_is_named(text):
    with pytest.raises(ParseError, match="starts a comment"):
        load(text)


def test_an_ordinary_comment_after_a_let_is_silent():
    assert dict(load("let N = 8  // 8 queens\nlet M = 2  % a size\nP[N,M]").constants)["N"] == 8
