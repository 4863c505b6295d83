import io
import pickle

import pytest

from kb import KnowledgeBase

UVL = """features
  R
    [2..*]
      A
        or
          X
      B
      C
    mandatory
      D
    [1]
      E
      F
    optional
      G
"""


def test_the_tree_leads_down():
    tree = KnowledgeBase.load(io.StringIO(UVL)).features
    assert (tree.roots, tree.children("R"), tree.children("X")) == (("R",), tuple("ABCDEFG"), ())
    assert [group[1:] for group in tree.groups()] == [
        ("[2..*]", ("A", "B", "C"), 2, 3),
        ("mandatory", ("D",), 1, 1),
        ("[1]", ("E", "F"), 1, 1),
        ("optional", ("G",), 0, 1),
        ("or", ("X",), 1, 1),
    ]


def test_it_is_a_read_only_mapping():
    tree = KnowledgeBase.load(io.StringIO(UVL)).features
    assert tree == dict(tree) == tree.copy() == tree | {} == pickle.loads(pickle.dumps(tree))
    assert next(reversed(tree)) == next(reversed(tree.items()))[0] == "G"
    with pytest.raises(TypeError):
        tree["R"] = None


def test_a_tree_stays_as_it_was_when_more_is_loaded():
    kb = KnowledgeBase.load(io.StringIO(UVL))
    before = kb.features
    kb.tell_file(io.StringIO("features\n  S"))
    assert (before.roots, kb.features.roots) == (("R",), ("R", "S"))
