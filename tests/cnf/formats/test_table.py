import pytest

from cnf import Entry, FormatWarning, Symbol
from cnf.formats import table
from cnf.formats.document import Document
from kb import KnowledgeBase

FACTS = table.Format(
    recognises=lambda data, _: data.startswith(b"!facts"),
    read=lambda data, _: Document([Entry(Symbol(name)) for name in data.decode().split()[1:]]),
    suffixes=(".facts",),
    write=lambda document: iter(["!facts", *(f" {each}" for each in document.all_entries())]),
)


def test_one_row_adds_a_format(monkeypatch, tmp_path):
    monkeypatch.setattr(table, "FORMATS", (FACTS, *table.FORMATS))
    path = tmp_path / "a.facts"
    KnowledgeBase(["P", "Q"]).save(path)
    assert path.read_text() == "!facts P Q"
    assert KnowledgeBase.load(path).ask("P & Q")
    assert list(table.load_formula(path)) == [[1], [2]]


def test_a_format_without_a_writer_is_saved_as_sentences(monkeypatch, tmp_path):
    monkeypatch.setattr(table, "FORMATS", (FACTS._replace(write=None), *table.FORMATS))
    path = tmp_path / "a.facts"
    with pytest.warns(FormatWarning, match=r"\.facts files are not written"):
        KnowledgeBase(["P"]).save(path)
    assert path.read_text() == "P\n"
