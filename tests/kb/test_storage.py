from random import Random

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

from cnf import read_dimacs, to_cnf, write_dimacs
from kb import EntailError, EntailWarning, KnowledgeBase
from tests.oracle import EXAMPLES, entails, models, random_sentence

NAMES = ["A", "two words", "4403", "x1", "line\nbreak"]


def meaning(kb):
    return models([entry.sentence for entry in kb], kb.symbols)


@pytest.mark.parametrize("name", ["out.kb", "out.cnf", "out.dimacs.gz"])
def test_saving_and_loading_keeps_symbols_and_models(tmp_path, name):
    random = Random(1)
    for _ in range(40):
        kb = KnowledgeBase([random_sentence(random, NAMES, 2) for _ in range(2)])
        kb.save(tmp_path / name)
        again = KnowledgeBase.load(tmp_path / name)
        assert again.symbols == kb.symbols
        assert meaning(again) == meaning(kb)


@pytest.mark.parametrize("name", ["out.kb", "out.cnf"])
def test_labels_are_kept(tmp_path, name):
    kb = KnowledgeBase("plain: A")
    kb.tell("B", label='odd: "one"\n')
    kb.save(tmp_path / name)
    assert [entry.label for entry in KnowledgeBase.load(tmp_path / name)] == [
        "plain",
        'odd: "one"\n',
    ]


def test_entries_know_their_file_and_line(file):
    path = file("# note\nA &\n B; C\n\nD")
    assert [entry.source for entry in KnowledgeBase.load(path)] == [
        (str(path), n) for n in (2, 3, 5)
    ]
    path = file("c 1 A\np cnf 2 2\n1\n2 0\nc note\n-1 0\n")
    assert [(str(e), e.source.line) for e in KnowledgeBase.load(path)] == [("A | x2", 3), ("~A", 6)]


def test_saving_keeps_comments(tmp_path):
    KnowledgeBase.load(EXAMPLES / "wumpus.kb").save(tmp_path / "out.kb")
    assert "# What the agent has sensed.\nat-1-1: " in (tmp_path / "out.kb").read_text()


def test_unused_and_unnamed_variables_are_symbols(file, tmp_path):
    kb = KnowledgeBase.load(file("c 1 x2\np cnf 3 1\n1 0\n"))
    assert kb.symbols == ("x2", "x2_", "x3")
    kb.save(tmp_path / "out.kb")
    assert len(meaning(kb)) == len(meaning(KnowledgeBase.load(tmp_path / "out.kb"))) == 4


def test_a_file_with_an_error_adds_nothing(file):
    kb = KnowledgeBase("A")
    with pytest.raises(EntailError, match=r"input.kb:2:4"):
        kb.tell_file(file("B\nC &"))
    assert kb.symbols == ("A",)


@pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
def test_dimacs_with_a_query_is_unsatisfiable_just_when_it_follows():
    random = Random(2)
    for _ in range(60):
        told, assumed, query = (random_sentence(random, NAMES, 2) for _ in range(3))
        kb = KnowledgeBase([told])
        with kb.assuming(assumed):
            clauses = CNF(from_string=kb.to_dimacs(query)).clauses
        with Minisat22(bootstrap_with=[clause for clause in clauses if clause]) as peer:
            assert ([] in clauses or not peer.solve()) == entails([told, assumed], query)


def test_helpers_do_not_become_symbols_unless_the_file_was_edited(tmp_path):
    path = tmp_path / "out.cnf"
    write_dimacs(to_cnf("A <=> exactly(2, B, C, D)"), path)
    assert read_dimacs(path).num_vars > 4
    assert KnowledgeBase.load(path).symbols == ("A", "B", "C", "D")
    path.write_text(path.read_text().replace("\n-1 ", "\n1 ", 1))
    with pytest.warns(EntailWarning, match="only the clauses are read"):
        assert len(KnowledgeBase.load(path).symbols) > 4


def test_dimacs_that_is_read_and_written_again_keeps_its_sentences(tmp_path):
    kb, path = KnowledgeBase("rule: A <=> exactly(2, B, C, D)"), tmp_path / "out.cnf"
    kb.save(path)
    write_dimacs(read_dimacs(path), path)
    assert list(map(str, KnowledgeBase.load(path))) == list(map(str, kb))
