"""A table means the same however a spreadsheet saves it."""

import csv
import io
from itertools import product

import pytest

from cnf.errors import UnusedInputWarning
from kb import EntailWarning, KnowledgeBase, ParseError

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


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Option,Depends on\nTowbar,Petrol\nHeater,Electric", "column 2"),
        ("Option,Hängt ab von\nTowbar,Petrol\nHeater,heat pump", "column 2"),
        ("Name,Depends on\nTowbar,Petrol\nHeater,Electric", "column Name"),
        ("ID,Symptoms,Diagnosis\nR1,fever & cough,flu", "column Diagnosis"),
        ("Title\n\nID,Option,Depends on\n1,Towbar,petrol engine", "column Depends on"),
        ("ID,Source,Target\n1,A & B,C", "column Target"),
        ("ID,Option,Requires\n1,Towbar,Petrol", "column Requires"),
        ("Feature,Constraint\nTowbar,Petrol | Diesel", "column Feature"),
        ("Towbar,Petrol | Diesel\nHeater,Electric", "column 1"),
        ("T1,T2 & T3\nT4,T5", "column 1"),
        ("r1,A => B,C\nr2,D,E", "column 3"),
        ("Rule,Unless\nA => B,C\nC => D,", "column Unless"),
        ("Rule,Category\nA => B,A", "column Category"),
        ("Rule,Scope\nA => B,all cars\nB => C,new cars\nC => D,not A", "column Scope"),
        ("Option,Requires\nTB1,Petrol | Diesel\nNV2,Screen & Radio", "column Option"),
        ("Code,Requires\nTB1,Petrol | Diesel\nNV2,Screen & Radio", "heading Requires"),
        ("ID,Excludes\nTB1,Petrol | Diesel\nNV2,Screen & Radio", "heading Excludes"),
        ("ID,Forbids\n1,A => B\n2,C", "heading Forbids"),
        ("ID,Excludes\nr1,A => B\nr2,C", "heading Excludes"),
        ("Option,Rule\nTB1,A => B\nNV2,C", "column Option"),
        ("Option code,Rule\nTB1,A | B\nNV2,C", "column Option code"),
        ("Rule,Applies when\nA => B,Sport package\nB => C,Towbar", "column Applies when"),
        ("Rule,Only if\nA => B,Market EU", "column Only if"),
        ("Rule,Gilt für\nA => B,Sport package and heavy duty towbar", "column Gilt für"),
        ("Rule,Weight\nA => B,0.5", "column Weight"),
        ("Rule,Result\nA => B,0", "column Result"),
        ("Rule,Active\nA => B,no", "column Active"),
        ("ID,Rule\nr1,A => B\nr2,", "row 3"),
        ("ID,Rule,Note\nr1,A => B,\n,,A", "row 3"),
        ("ID,Rule\nr1,Screw #10 => A", "#10 => A in row 2"),
        ("ID,Rule\nr1,#10 screw => A", "#10 screw => A in row 2"),
        ("ID,Rule\nr1,old: A => B", "label old"),
        ("Frost\nr1,Frost => Ice\nr2,Ice => Slip", "Frost in row 1"),
        ("A implies B\nID,Rule\nr1,C", "A implies B in row 1"),
    ],
)
def test_cells_that_may_be_logic_are_not_dropped_in_silence(file, separator, text, said):
    with pytest.warns(EntailWarning) as caught:
        KnowledgeBase.load(file(text.replace(",", separator), "rules.csv"))
    unused = [str(each.message) for each in caught if each.category is UnusedInputWarning]
    assert any(f"{said} is not used" in each for each in unused), unused


@pytest.mark.parametrize(
    "text",
    [
        "ID,Rule,Comment\ntowing,A => B,A\nheat,C,important",
        "Nr;Regel;Anmerkung;Autor\n1;A => B;wichtig;Ann\n2;C;neu;Bob",
        "ID,Name,Rule,Owner,Date,Priority\n1,towing,A => B,Ann,2026-01-02,High\n2,x,C,Bo,,Low",
        "Kürzel,Regel\nR1,A => B\nR2,C",
        "Name,Vorschrift\ntowing,A => B\nheat,C",
        "Rule,Why we have it\nA => B,the law says so (since 2019)\nC,asked for by sales",
        "towing,A => B\nheat,C",
        "Terms and conditions\n\nID,Rule\nEngine rules,\nr1,A => B\nHeating,\nr2,C",
        "Column1,Column2\nlabel,rule\nr1,A => B\nr2,C",
        "Column1,Column2\nr1,A => B\nr2,C",
        "Rule,Background\nA => B,the law has said so since 2019\nC,",
        "Tunnus,Ehto\nr1,A => B\nr2,C",
        "ID,Text\ntowing,A => B\nheat,C",
        "r1,A => B,# one\nr2,C,# two",
    ],
)
def test_labels_and_comments_draw_no_warning(file, text):
    kb = KnowledgeBase.load(file(text, "rules.csv"))
    assert [str(entry.sentence) for entry in kb] == ["A => B", "C"]


def test_a_header_with_no_column_for_rules(file):
    with pytest.raises(ParseError, match="which column holds the rules"):
        KnowledgeBase.load(file("ID,Comment,\nr1,old,\n", "rules.csv"))
