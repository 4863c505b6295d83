"""A table means the same however a spreadsheet saves it."""

import csv
import io
from itertools import product

import pytest

from kb import KnowledgeBase, ParseError

ROWS = [
    ["r1", "atmost(1, A, B)", "first; or, only"],
    ["", "", ""],
    ["größe 2", 'A => "rear camera"', "two\nlines"],
    ["3", "B", ""],
]
TOLD = ["atmost(1, A, B)", 'A => "rear camera"', "B"]


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("columns", [(0, 1, 2), (0, 1), (1, 2), (1,)])
def test_every_way_of_saving(file, separator, quoting, columns):
    ways = product([0, 1], [0, 1], [0, 1], ["\r\n", "\r"], ["utf-8-sig", "utf-16", "cp1252"])
    for has_sep, has_title, has_header, line_end, encoding in ways:
        rows = [["Label", "Rule", "Comment"]] * has_header + ROWS
        rows = [[row[column] for column in columns] for row in rows]
        title = [["Shop rules 2026"] + [""] * (len(columns) - 1), [""] * len(columns)] * has_title
        text = io.StringIO(newline="")
        text.write(f"sep={separator}{line_end}" * has_sep)
        csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\r\n").writerows(
            title + rows
        )
        content = text.getvalue().replace("\r\n", line_end).encode(encoding)
        kb = KnowledgeBase.load(file(content, "rules.csv"))
        assert [str(entry.sentence) for entry in kb] == TOLD, content
        assert [entry.label for entry in kb] == (
            ["r1", "größe 2", "3"] if 0 in columns else [None] * 3
        )


def test_errors_name_the_row_and_entries_the_line(file):
    with pytest.raises(ParseError) as caught:
        KnowledgeBase.load(file('rule,note\nA,"two\nlines"\nB &\n\nC D\n', "rules.csv"))
    assert [(each.line, each.message[:5]) for each in caught.value.errors] == [
        (4, "row 3"),
        (6, "row 5"),
    ]


def test_comments_are_kept_and_no_cell_is_a_formula(file):
    kb = KnowledgeBase.load(file("Shop\n\nid,rule,note\n=1+1,-A,=SUM(A1)\n", "rules.csv"))
    kb.save(path := file("", "out.tsv"))
    assert path.read_text() == 'label\trule\tcomment\n\t\t# Shop\n"""=1+1"""\t~A\t# =SUM(A1)\n'
    KnowledgeBase.load(path).save(saved := io.StringIO())
    assert saved.getvalue() == '# Shop\n"=1+1": ~A  # =SUM(A1)\n'


def test_excel_for_the_macintosh(file):
    kb = KnowledgeBase.load(file("label,rule\rr1,¬Größe\r".encode("mac_roman"), "rules.csv"))
    assert list(map(str, kb)) == ["r1: ~Größe"]


def test_queries_come_from_a_table_too(entail, file):
    queries = file("id,query\nq1,A | B\n", "queries.csv")
    assert entail("ask", file("A; B"), "--queries", queries).out == "entailed: q1: A | B\n"
