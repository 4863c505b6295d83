"""The API against the command line, and its handling of bad requests."""

import json

import pytest
from jsonschema import Draft202012Validator
from openapi_spec_validator import OpenAPIV31SpecValidator

from kb.cli import main
from tests.kb.web.in_process import client_of
from tests.kb.web.samples import FILES, RULES, SAME_AS


@pytest.fixture(scope="module")
def api():
    with client_of(bases=2, listed=5, reply_bytes=50_000) as client:
        yield client


@pytest.fixture(scope="module")
def description(api):
    return api.get("/openapi.json").json()


@pytest.mark.parametrize("path", [path for path, (_, line) in SAME_AS.items() if line])
def test_a_reply_has_what_the_command_prints(api, path, tmp_path, monkeypatch, capsys):
    body, line = SAME_AS[path]
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    words = [*path.split("/"), *line.split()]
    code = main([*words, "--json"])
    printed = [*map(json.loads, capsys.readouterr().out.splitlines())]
    assert printed
    for knowledge in {"text": RULES}, {"base": api.call("bases", text=RULES)["id"]}:
        reply = api.call(path, **knowledge, **body)
        assert (reply["exit"], reply["results"], reply["output"]) == (code, printed, "")
    main(words)
    assert api.call(path, text=RULES, json=False, **body)["output"] == capsys.readouterr().out


def test_the_description_is_valid_and_has_every_command(api, description):
    OpenAPIV31SpecValidator(description).validate()
    commands = api.get("/api/start").json()["commands"]
    assert set(SAME_AS) <= set(commands)
    assert not {"repl", "serve"} & set(commands)
    assert {f"/api/{each}" for each in commands} <= description["paths"].keys()


@pytest.mark.parametrize("path", SAME_AS)
def test_requests_and_replies_fit_the_description(api, description, path):
    post, body = description["paths"][f"/api/{path}"]["post"], SAME_AS[path][0]
    reply = api.call(path, text=RULES, **body)
    for part, value in (post["requestBody"], body), (post["responses"]["200"], reply):
        schema = part["content"]["application/json"]["schema"]
        Draft202012Validator(schema | {"components": description["components"]}).validate(value)


@pytest.mark.parametrize(
    ("path", "body", "message"),
    [
        ("ask", {"querry": "P"}, "no parameter querry"),
        ("ask", {"query": "P", "typed": "Q"}, "given twice"),
        ("ask", {"query": 1}, "type string"),
        ("ask", {"query": "P", "base": "x"}, "one of base and text"),
        ("ask", {"query": "P", "assume": {"P": "no"}}, "true and false"),
        ("ask", {"query": "P", "timeout": -1}, "not negative"),
        ("ask", {"query": "P", "jobs": 2}, "no parameter jobs"),
        ("ask", {"query": "P", "proof": "out"}, "no parameter proof"),
        ("solve", {"split": True}, "no parameter split"),
        ("dimacs", {"output": "out"}, "no parameter output"),
        ("dimacs", {"assume": "P"}, "does not take assume"),
        ("models", {"limit": 0}, "not in the range"),
        ("models", {"limit": 2.5}, "not a valid integer"),
        ("why", {"query": "P", "method": "guess"}, "is not one of"),
        ("prove", {}, "needs argument"),
        ("bases", {"formt": "kb"}, "no formt"),
    ],
)
def test_a_bad_parameter_is_refused(api, path, body, message):
    assert message in api.refusal(path, text="P", **body)["message"]


@pytest.mark.parametrize(
    "body", ["", "[]", "[" * 100_000, '{"text": "\\ud800"}', '{"text": "P", "text": "Q"}']
)
def test_a_bad_body_is_refused(api, body):
    assert api.post("/api/bases", content=body).status_code == 400


def test_a_syntax_error_has_its_place(api):
    error = api.refusal("bases", text="P\nQ & & R")
    assert (error["kind"], error["line"], error["column"]) == ("syntax", 2, 5)


def test_assume_and_tell_hold_for_one_request(api):
    base = api.call("bases", text=RULES)["id"]
    for more in {"assume": "~Warm"}, {"assume": {"Warm": False}}, {"tell": ["~Warm"]}:
        assert api.call("ask", base=base, query="Cold", **more)["exit"] == 0
        assert api.call("ask", base=base, query="Cold")["exit"] == 1


def test_let_holds_for_a_base_or_for_a_request(api):
    text = "let N = 2\nfor i in 1..N: P[i] | Q"
    plain, larger = (api.call("bases", text=text, let=let)["id"] for let in (None, {"N": 3}))
    for body, size in (
        ({"base": plain}, 2),
        ({"base": larger}, 3),
        ({"base": plain, "let": "N=4"}, 4),
    ):
        assert len(api.call("ground", **body)["results"]) == size
        assert api.call("count", **body)["results"][0]["count"] == 2**size + 1


def test_every_reply_has_its_own_warnings(api):
    base = api.call("bases", text=RULES)["id"]
    for query, warnings in ("Rian", 1), ("Rain", 0), ("Rian", 1):
        assert len(api.call("ask", base=base, query=query)["warnings"]) == warnings


def test_the_least_recently_used_base_is_closed(tmp_path):
    (tmp_path / "own.kb").write_text("Own")
    with client_of(tmp_path / "own.kb", bases=2) as api:
        own = api.get("/api/start").json()["file"]["id"]
        assert api.call("bases", text="Own", format="kb")["id"] == own
        first, second = (api.call("bases", text=text)["id"] for text in "AB")
        api.call("count", base=first)
        api.call("bases", text="C")
        assert api.refusal("count", base=second)["kind"] == "unknown_base"
        assert api.call("ask", base=first, query="A")["exit"] == 0
        for base in first, own:
            assert api.delete(f"/api/bases/{base}").status_code == 200
        assert api.refusal("count", base=first)["kind"] == "unknown_base"
        assert api.call("ask", base=own, query="Own")["exit"] == 0


def test_a_reply_is_bounded(api):
    wide = " | ".join(f"P{number}" for number in range(40))
    reply = api.call("models", text=wide)
    assert (len(reply["results"]), len(reply["notes"])) == (5, 1)
    assert api.refusal("models", text=wide, limit=10**12)["kind"] == "reply_too_large"
    assert api.refusal("table", sentence="A|B|C|D|E|F|G|H|I|J|K")["kind"] == "reply_too_large"


def test_the_examples_of_rules_open(api):
    names = [each["name"] for each in api.get("/api/start").json()["examples"]]
    assert {"bicycle.kb", "car.uvl", "proofs/ann.txt"} <= set(names)
    example = api.get("/api/examples/car.uvl").json()
    assert api.call("bases", text=example["text"], format=example["format"])["has_tree"]
