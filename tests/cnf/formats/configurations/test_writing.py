import csv
import io
import random
from xml.etree import ElementTree

import pytest

from kb import ArgumentError, read_configurations, write_configurations

NAMES = [
    *["A", "Heat pump", "Pit[1,2]", "id", "name", "value", "x", "no", "1", "007", "TRUE", "Größe"],
    *["=1+1", "+a", "-a", "@a", '"=1+1"', 'a"b', " a ", "a\nb", "a\tb", "a;=b", "a|b", "#a", "<a>"],
    *["{a", "a=b", "a&b", "sep=;", "models", "choices", "a\\u{41}"],
]


@pytest.mark.parametrize("form", ["csv", "tsv", "json", "jsonl", "xml", "config"])
def test_what_is_written_reads_back(form):
    rng = random.Random(0)
    sets = [NAMES, *([name] for name in NAMES), *(rng.sample(NAMES, 2) for _ in range(100))]
    for names in sets:
        count = 1 if form in ("xml", "config") else rng.randint(1, 3)
        models = [{name: rng.random() < 0.6 for name in names} for _ in range(count)]
        stream = io.StringIO()
        write_configurations(models, names, stream, form)
        stream.seek(0)
        stream.name = f"a.{form}"
        if form == "config":
            models = [{name: True for name in names if models[0][name]}]
        found = [(each.choices, each.error) for each in read_configurations(stream, names)]
        assert found == [(model, None) for model in models], stream.getvalue()


def test_other_parsers_read_it_and_no_cell_is_a_formula(tmp_path):
    model = dict.fromkeys(NAMES, True)
    write_configurations([model], None, tmp_path / "a.csv")
    with open(tmp_path / "a.csv", encoding="utf-8", newline="") as stream:
        header, row = csv.reader(stream)
    assert row == ["1"] * len(header) == ["1"] * len(NAMES)
    assert not any(cell[0] in "=+-@\t " for cell in header)
    write_configurations([model], None, tmp_path / "a.xml")
    assert [each.get("name") for each in ElementTree.parse(tmp_path / "a.xml").getroot()] == NAMES


def test_partial_models(tmp_path):
    models = [{"A": True}, {}, {"B": False}]
    write_configurations(models, ["A", "B"], tmp_path / "a.csv")
    assert [each.choices for each in read_configurations(tmp_path / "a.csv", ["A", "B"])] == models
    with pytest.raises(ArgumentError, match="lacks B"):
        write_configurations(models, None, tmp_path / "a.csv")


def test_a_folder(tmp_path):
    models = [{"A": True}, {"A": False}]
    with pytest.raises(ArgumentError, match="write to a folder"):
        write_configurations(models, None, tmp_path / "a.xml")
    write_configurations(models, None, tmp_path / "set", "xml")
    assert [each.choices for each in read_configurations(tmp_path / "set", ["A"])] == models
    with pytest.raises(ArgumentError, match="not empty"):
        write_configurations(models, None, tmp_path / "set", "xml")
