"""Each row and column of a table of costs is used, refused or reported."""

import csv
import io
import warnings
from random import Random

import pytest

from cnf.errors import UnusedInputWarning
from cnf.formats.spreadsheet.costs import read_costs
from kb import EntailWarning, ParseError

KNOWN = {"A", "B", "Engine", "Motor", "Screw", "#10 screw", "Price"}


def read(text, column=None, known=KNOWN):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        costs = read_costs(io.StringIO(text), known, column)
    assert all(each.category is UnusedInputWarning for each in caught)
    return {each.name: each.amount for each in costs}, [str(each.message) for each in caught]


@pytest.mark.parametrize(
    "text",
    [
        "Part,Description,Price\nA,first,10\nB,second,20",
        "Nr.;Teil;Beschreibung;Preis (€)\n1;A;erstes;10,00\n2;B;;20,00",
        "Prix HT\tPièce\tRemarque\n10 €\tA\t3 vis\n20 €\tB\t",
        "#,Part,Price\n#1,A,10\n#2,B,20",
        "#Part,Price\n# checked in May\nA,10\n# B,TBD\nB,20",
        ",Part,Cost\n0,A,10\n1,B,20",
        "Price list\nCurrency,EUR\n\nSKU,Part,Unit price,Supplier\n77,A,10,Acme\n78,B,20,Acme",
        "Category,Part,Price\nEngine,A,10\nEngine,B,20",
        "Part,Price,Currency\nA,10,EUR\nPart,Price,Currency\nB,20,eur",
        "Osa,Paino,Comment\nA,10,x\nB,20,y",
        "A,,10\n,B,20",
        "A,10 PTS\nB,20 PTS",
        "A,10 SEK\nB,20",
    ],
)
def test_ordinary_tables_draw_no_warning(text):
    assert read(text) == ({"A": 10, "B": 20}, [])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Part,Weight,Price\nA,2,10\nB,1,20", "column Weight is not used"),
        ("Part;Menge;Preis\nA;2;10\nB;1;20", "column Menge is not used"),
        ("Part,Cost center,Net price\nA,4711,10\nB,4712,20", "column Cost center"),
        ("Part,With,Price\nA,Motor,10\nB,,20", "column With"),
        ("Part,Price,Note\nA,10,500\nB,20,", "10,500 in row 2"),
        ("A,first,10\nB,second,20", "column 2"),
        ("Part,Price,Note\nMotor,,x\nA,10,\nB,20,", "no cost, as the column Price is empty"),
        ("Motor\nA,10\nB,20", "no cost"),
        ("Motor & ~A,\nA,10\nB,20", "no cost"),
        ("Motr,TBD\nA,10\nB,20", "no symbol Motr"),
        ("A & Motr,ask\nA,10\nB,20", "no symbol Motr"),
        ("Part,Price\nMotr,ask\nA,10\nB,20", "no symbol Motr"),
        ("#Motor,5\nA,10\nB,20", "starts with #"),
        ("No,Part,Price\n# old,Motor,\n1,A,10\n2,B,20", "starts with #"),
        ("Screw #12,5\nA,10\nB,20", "Screw #12"),
        ("A,10\nB,20\nTotal,30", "a total"),
        ("A,10\nB,20\n,30", "no name"),
        ("A,10\nB,20\nPrices exclude VAT", "Prices exclude VAT"),
    ],
)
def test_what_is_not_used_is_reported(text, said):
    costs, [warning] = read(text)
    assert costs == {"A": 10, "B": 20}
    assert said in warning


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Part,Price\nA & ~B,TBD\nB,2", "TBD is no amount"),
        ("not A,TBD\nB,2", "TBD is no amount"),
        ("Part,Price,Weight\nA,n/a,1\nB,2,3", "n/a is no amount"),
        ("A;1,5\nB;n/a", "n/a is no amount"),
        ("A,,1\nB,2,", "several columns"),
        ("Part,Size,Weight\nA,1,2", "Size or the column Weight"),
        ("Part,Net price,Gross price\nA,1,2", "--column"),
        ("Part,Price\nA,1,200", "3 cells"),
        ("Part,Price,\nA,9,50\nB,2,", "3 cells"),
        ("Part,Price,Note\nA,1,200,\nB,2,", "4 cells"),
        ("Part,Description,Price\nA,big, red,10", "4 cells"),
        ("Part,Price,Currency\nA,1,EUR\nB,2,USD", "one currency"),
        ("A,5 DOZ\nB,2", "DOZ is no known currency"),
        ("A,50¢\nB,2", "no known currency"),
        ("A,Motor,1\nB,Engine,2", "both hold symbols"),
    ],
)
def test_what_is_unclear_is_refused(text, said):
    with pytest.raises(ParseError, match=said):
        read(text)


@pytest.mark.parametrize(
    "amount",
    ["5 MIO", "5 Mio. €", "5k", "5K", "$5M", "5 M€", "5 K$", "T€ 5", "5 bn", "5 MRD", "$5 MLN"],
)
def test_a_magnitude_is_no_currency(amount):
    with pytest.raises(ParseError, match="in full"):
        read(f"A\t{amount}\nB\t{amount}")


def test_a_name_may_start_with_a_number_sign():
    assert read("#10 screw,9\nA,2") == ({"#10 screw": 9, "A": 2}, [])


def test_a_cost_that_may_count_twice_warns():
    with pytest.warns(EntailWarning, match="the two are added"):
        read_costs(io.StringIO("~A,1\nnot A,2"), KNOWN)
    with pytest.warns(EntailWarning, match="sum of the rows above"):
        read_costs(io.StringIO("A,1\nB,2\nTotal,3"), {"A", "B", "Total"})


def test_any_order_of_columns_with_any_gaps():
    random = Random(25)
    for _ in range(200):
        columns = ["Part", "Price", *random.sample(["No", "Weight", "Note"], random.randint(0, 3))]
        random.shuffle(columns)
        prices = {name: random.choice([None, *range(1000, 1004)]) for name in ("A", "#10 screw")}
        prices["~B"] = 7000
        text = io.StringIO()
        writer = csv.DictWriter(
            text, columns, extrasaction="ignore", delimiter=random.choice(",;\t")
        )
        writer.writeheader()
        for number, (name, price) in enumerate(prices.items(), 1):
            weight, note = random.choice([None, 3]), random.choice(["", "big, red", "#2"])
            writer.writerow(
                {"Part": name, "Price": price, "No": number, "Weight": weight, "Note": note}
            )
        costs, said = read(text.getvalue())
        assert costs == {name: price for name, price in prices.items() if price}, text.getvalue()
        assert sum("no cost" in each for each in said) == len(prices) - len(costs), text.getvalue()


def test_the_column_can_be_chosen(entail, file):
    rules, table = file("exactly(1, A, B)"), file("Part,Price,Net mass\nA,1,9\nB,2,4", "t.csv")
    out = entail("optimize", rules, "--costs", table, "--column", "net mass").out
    assert out.startswith("optimal: total 4\n")
    script = f'load {rules}\noptimize --column "Net mass" --costs {table}'
    assert "total 4" in entail(stdin=script).out
    assert "is called Size" in entail("optimize", rules, "--costs", table, "--column", "Size").err
    assert entail("optimize", rules, "--column", "Price").code == 2


def test_a_misspelt_first_row_is_no_header(entail, file):
    table = file("Motr,ask Ann\nA,1", "t.csv")
    assert "did you mean Motor" in entail("optimize", file("Motor | A"), "--costs", table).err


@pytest.mark.parametrize(
    ("attributes", "said"),
    [
        ("price 30", "attribute price of Grill is not used"),
        ("PRICE 30, Price 5", "attribute PRICE of Grill is not used"),
        ("Info {Price 30}", "attribute Info.Price of Grill is not used"),
        ("Price 'ask'", "Price of Grill is a finite number"),
        ("Price", "Price of Grill is a number"),
        ("Weight 3", ""),
    ],
)
def test_attributes_that_are_not_used(entail, file, attributes, said):
    text = f"features\n\tOven\n\t\tor\n\t\t\tGrill {{{attributes}}}\n\t\t\tFan {{Price 4}}\n"
    err = entail("optimize", file(text, "m.uvl"), "--attribute", "Price").err
    assert said in err if said else not err


@pytest.mark.parametrize("heading", ["SKU", "ID", "Part no.", "Art.-Nr.", "Barcode", "Key"])
@pytest.mark.parametrize("table", ["Item,{}\nA,1001\nB,1002", "{},Item\n1001,A\n1002,B"])
def test_identifiers_are_costs_only_if_chosen(table, heading):
    with pytest.raises(ParseError, match="no column holds costs"):
        read(table.format(heading))
    assert read(table.format(heading), heading) == ({"A": 1001, "B": 1002}, [])


def test_an_index_is_no_cost_but_a_rating_is():
    with pytest.raises(ParseError, match="no column holds costs"):
        read(",Item,Note\n0,A,x\n1,B,y")
    assert read("Item,Priority\nA,1\nB,2") == ({"A": 1, "B": 2}, [])


@pytest.mark.parametrize("heading", ["Comment", "Supplier", "Finish"])
def test_a_split_amount_is_reported_by_its_row(heading):
    _, said = read(f"Item,Price,{heading}\nA,1,200\nB,950,ok")
    assert ":2: the 200 of 1,200 in row 2" in said[0]
    assert "split in two" in said[0]
    assert len(said) == 1 + (heading == "Finish")


@pytest.mark.parametrize(
    "header", ["Item,2023,2024", "Wood,2023,2024", ",2023,2024", "Item,10,100", "X,2024-01,2024-02"]
)
def test_numbers_as_headings(header):
    text = f"{header}\nA,1,5\nB,2,3"
    with pytest.raises(ParseError, match="choose one with --column"):
        read(text)
    assert read(text, header.split(",")[2])[0] == {"A": 5, "B": 3}
