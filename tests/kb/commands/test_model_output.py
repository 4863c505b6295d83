import pytest

from kb import KnowledgeBase, read_configurations
from tests.oracle import EXAMPLES

CAR = EXAMPLES / "car.uvl"


def selected(path):
    found = list(read_configurations(path, KnowledgeBase.load(CAR).symbols))
    assert not any(each.error for each in found)
    return [{name for name, value in each.choices.items() if value} for each in found]


@pytest.mark.parametrize("command", [["model"], ["models", "--limit", 5], ["sample", "-n", 3]])
@pytest.mark.parametrize(
    "flags",
    [
        ["a.csv"],
        ["a.tsv"],
        ["a.json", "--json"],
        ["a.jsonl", "--only-true"],
        ["a.txt"],
        ["a.txt", "--only-true"],
        ["a.txt", "--notation", "textbook"],
        ["set", "--format", "xml"],
        ["set", "--format", "config"],
    ],
)
def test_every_format_has_the_models_that_are_printed(entail, tmp_path, command, flags):
    printed = entail(*command, CAR, "--only-true").out.replace('"', "").splitlines()
    assert entail(*command, CAR, "-o", tmp_path / flags[0], *flags[1:]).code == 0
    assert selected(tmp_path / flags[0]) == [set(line.split(", ")) for line in printed]


@pytest.mark.parametrize(
    ("flags", "error"),
    [
        (["-o", "a.xlsx"], "give --format"),
        (["-o", "a.xml"], "write to a folder"),
        (["--format", "csv", "--json"], "--json cannot"),
        (["-o", "a.csv", "--only-true"], "--only-true cannot"),
    ],
)
def test_refusals_write_nothing(entail, tmp_path, monkeypatch, flags, error):
    monkeypatch.chdir(tmp_path)
    code, out, err = entail("models", CAR, *flags)
    assert (code, out, list(tmp_path.iterdir())) == (2, "", [])
    assert error in err
