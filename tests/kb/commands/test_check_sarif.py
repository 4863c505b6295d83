import json
import os
import re
from pathlib import Path
from urllib.parse import unquote

import pytest

from kb import KnowledgeBase
from kb.lint.findings import KINDS

DEAD = "a: Tow => Petrol\nb: Tow => Electric\nother: X | Y\nc: ~(Petrol & Electric)\n"
CONFLICT = "p: P\nother: X | Y\nq: P => Q\nnot-q: ~Q\n"
MODEL = """features
    Car
        optional
            Radio
            Tow
            Roof
constraints
    Car => Radio
    !Tow
    Tow => Roof
"""
FILES = {
    "dead.kb": DEAD,
    "a b/ü#1%.kb": CONFLICT,
    "car.uvl": MODEL,
    "bad.kb": "P\nP & & Q\nQ\n) R\n",
    "odd.kb": "X | Y\nRain => Wet\nRa\N{CYRILLIC SMALL LETTER BYELORUSSIAN-UKRAINIAN I}n | Sun\n",
}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch, file):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a b").mkdir()
    for name, text in FILES.items():
        file(text, name)


@pytest.fixture
def check(entail):
    def run(*arguments, **keywords):
        code, out, _ = entail("check", *arguments, "--format", "sarif", **keywords)
        (only,) = json.loads(out)["runs"]
        return code, only

    return run


def of_rule(run, rule):
    return [each for each in run["results"] if each["ruleId"] == rule]


def place(location):
    physical = location["physicalLocation"]
    return physical["artifactLocation"]["uri"], physical["region"]["startLine"]


def places(results):
    return [place(each["locations"][0]) for each in results]


def shown(text):
    """What a viewer shows, and the targets of the links. A placeholder is an error."""
    assert not re.search("[{}]", text.replace("{{", "").replace("}}", ""))
    targets = []

    def read(found):
        if found[1]:
            return found[1]
        targets.append(found[3])
        return re.sub(r"\\([][\\])", r"\1", found[2])

    text = re.sub(r"\\([][\\])|\[((?:\\.|[^][\\])*)\]\(([^)]*)\)", read, text)
    return text.replace("{{", "{").replace("}}", "}"), targets


def test_the_log_is_valid_by_the_official_schema(entail):
    if not (path := os.environ.get("ENTAIL_SARIF_SCHEMA")):
        pytest.skip("ENTAIL_SARIF_SCHEMA does not name a copy of the schema")
    jsonschema = pytest.importorskip("jsonschema")
    schema = json.loads(Path(path).read_text(encoding="utf-8"))
    log = entail("check", *FILES, "missing.kb", "--redundant", "--format", "sarif").out
    for text in log, KnowledgeBase("P; ~P").check().to_sarif():
        jsonschema.validate(json.loads(text), schema)


def test_one_run_has_every_file_and_every_kind(check):
    code, run = check(*FILES, "--redundant")
    rules = run["tool"]["driver"]["rules"]
    assert code == 2
    assert {each["ruleId"] for each in run["results"]} == {each["id"] for each in rules}
    assert {each["id"] for each in rules} > set(KINDS)
    for rule in rules:
        assert all(rule[key]["text"] for key in ("shortDescription", "fullDescription", "help"))
    for result in run["results"]:
        assert rules[result["ruleIndex"]]["id"] == result["ruleId"]
        assert result["level"] in ("error", "warning", "note")
        ids = [str(each["id"]) for each in result.get("relatedLocations", ())]
        assert shown(result["message"]["text"])[1] == ids
    assert {unquote(uri) for uri, _ in places(run["results"])} == set(FILES)
    assert run["invocations"][0]["executionSuccessful"]


def test_a_conflict_is_at_the_rule_to_retract(check, tmp_path):
    code, run = check(tmp_path / "a b/ü#1%.kb", "--keep", "p", "--keep", "not-q")
    (result,) = run["results"]
    uri = "a%20b/%C3%BC%231%25.kb"
    assert (code, result["level"], places([result])) == (1, "error", [(uri, 3)])
    assert sorted(map(place, result["relatedLocations"])) == [(uri, 1), (uri, 4)]


def test_a_finding_has_the_rules_of_its_reason(check):
    code, run = check("./dead.kb")
    (result,) = of_rule(run, "dead")
    assert (code, result["level"]) == (0, "warning")
    assert sorted(line for _, line in map(place, result["relatedLocations"])) == [1, 2, 4]
    assert places(of_rule(check("car.uvl")[1], "false-optional")) == [("car.uvl", 4)]


def test_syntax_errors_and_warnings_have_their_lines(check):
    code, run = check("bad.kb")
    assert (code, places(run["results"])) == (2, [("bad.kb", 2), ("bad.kb", 4)])
    assert run["results"][0]["locations"][0]["physicalLocation"]["region"]["startColumn"] == 5
    code, run = check("odd.kb", "--strict")
    assert (code, places(of_rule(run, "input-warning"))) == (1, [("odd.kb", 3)])


@pytest.mark.parametrize("name", FILES)
def test_fingerprints_outlast_new_lines(check, file, name):
    def fingerprints():
        results = check(name, "--redundant")[1]["results"]
        return sorted(each["partialFingerprints"]["entail/v1"] for each in results)

    before = fingerprints()
    moved = "\n\n" + FILES[name].replace("constraints\n", "constraints\n    Roof | Radio | Car\n")
    file(moved, name)
    assert before
    assert len(set(before)) == len(before)
    assert set(before) <= set(fingerprints())


@pytest.mark.parametrize("name", ["{0}", "[a](1)", "[go](https://example.org)", "a[", "x]{{"])
def test_names_stay_text(check, file, name):
    file(f'"{name}" => Q\n"{name}" => ~Q\n')
    (result,) = of_rule(check("input.kb")[1], "dead")
    text, targets = shown(result["message"]["text"])
    assert (text.count(f'"{name}"'), targets) == (3, ["1", "2"])
    for each in result["relatedLocations"]:
        text, targets = shown(each["message"]["text"])
        assert (name in text, targets) == (True, [])


def test_what_is_in_no_file_gets_no_uri_of_its_own(check):
    assert places(check("dead.kb", "--tell", "false")[1]["results"]) == [("dead.kb", 1)]
    assert "locations" not in check("-", stdin=CONFLICT)[1]["results"][0]


def test_a_file_outside_the_working_directory_has_an_absolute_uri(check, tmp_path, monkeypatch):
    monkeypatch.chdir("a b")
    assert places(check("../dead.kb")[1]["results"])[0][0] == (tmp_path / "dead.kb").as_uri()


@pytest.mark.parametrize(("more", "expected"), [(["missing.kb"], 2), (["--timeout", "0"], 3)])
def test_an_incomplete_run_says_so(check, more, expected):
    code, run = check("dead.kb", *more)
    (invocation,) = run["invocations"]
    assert (code, invocation["executionSuccessful"]) == (expected, False)
    assert len(invocation["toolExecutionNotifications"]) == 1


def test_a_baseline_leaves_only_new_results(check):
    code, run = check("dead.kb", "--baseline", "dead.kb")
    assert (code, run["results"]) == (0, [])


def test_the_library_writes_what_the_command_does(entail):
    assert entail("check", "dead.kb", "-o", "out.sarif") == (0, "", "")
    report = KnowledgeBase.load("dead.kb").check(reasons=True)
    assert Path("out.sarif").read_text() == report.to_sarif(Path("dead.kb")) + "\n"


def test_several_files_as_text_and_json(entail):
    code, out, err = entail("check", "bad.kb", "dead.kb", "a b/ü#1%.kb")
    verdicts = [line for line in out.splitlines() if not line.startswith(" ")]
    assert verdicts == ["bad.kb: unreadable", "dead.kb: consistent", "a b/ü#1%.kb: inconsistent"]
    assert (code, err.startswith("bad.kb:2:5: ")) == (2, True)
    code, out, _ = entail("check", "odd.kb", "dead.kb", "--json", "--tell", "Tow")
    rows = list(map(json.loads, out.splitlines()))
    found = [(each["file"], each["consistent"], bool(each["warnings"])) for each in rows]
    assert (code, found) == (1, [("odd.kb", True, True), ("dead.kb", False, False)])


@pytest.mark.parametrize(
    "more", [["car.uvl", "--baseline", "odd.kb"], ["--json", "--format=sarif"], ["-o", "dead.kb"]]
)
def test_refused_flags(entail, more):
    assert entail("check", "dead.kb", *more)[:2] == (2, "")
    assert Path("dead.kb").read_text() == DEAD
