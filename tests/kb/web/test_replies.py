"""The limit of memory, the wording about `assume`, long integers, and the kinds of errors."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

from cnf.errors import WorkerError
from kb.web import memory
from kb.web.errors import STATUS, described
from tests.kb.web.in_process import client_of
from tests.kb.web.test_jobs import SEARCH, start, until
from tests.oracle import ROOT

RULE = "Rain => Wet"


@pytest.fixture(scope="module")
def api():
    with client_of() as client:
        yield client


def test_a_request_that_takes_too_much_memory_is_stopped():
    with client_of(memory_bytes=1) as api:
        assert api.refusal("generate/random", variables=700_000)["kind"] == "out_of_memory"


def test_the_latest_request_is_stopped_and_idle_bases_are_closed(monkeypatch):
    size = [0]
    monkeypatch.setattr(memory, "resident_bytes", lambda: size[0])
    with ThreadPoolExecutor() as pool, client_of(memory_bytes=100) as api:
        idle = api.call("bases", text=RULE)["id"]
        used = api.call("bases", text=SEARCH["text"])["id"]
        first = start(pool, api, {"base": used, "query": "false"}, "conflicts")
        second = pool.submit(api.post, "/api/ask", json=SEARCH, headers={"X-Request-Id": "next"})
        until(lambda: api.get("/api/requests/next").status_code == 200)
        size[0] = 200
        assert second.result().json()["error"]["kind"] == "out_of_memory"
        assert api.refusal("count", base=idle)["kind"] == "unknown_base"
        assert api.call("ask", base=used, query="x1", assume=["x1", "~x1"])["exit"] == 0
        assert not first.done()


@pytest.mark.parametrize("path", ["model", "models", "backbone", "sample", "atomic", "cover"])
def test_impossible_assumptions_are_not_blamed_on_the_base(api, path):
    [note] = api.call(path, text=RULE, assume=["Rain", "~Wet"])["notes"]
    assert note.startswith("no model has these assumptions: configure")
    assert "is inconsistent" in api.call(path, text="P & ~P")["notes"][0]


def test_a_long_integer_is_a_string(api):
    def count(pairs):
        text = "\n".join(f"A{i}|B{i}" for i in range(pairs))
        return api.call("count", text=text)["results"][0]

    assert count(3)["count"] == 27
    long = count(9100)
    assert long["count"] == long["exact"] == str(Decimal(3**9100))


def test_faults_in_assume_and_base_are_named(api):
    error = api.refusal("model", text=RULE, assume={"Rain | Sun": False})
    assert error["message"].endswith('"assume": ["~(Rain | Sun)"]')
    assert api.call("model", text='"A | B"', assume={"A | B": False})["exit"] == 1
    error = api.refusal("model", text=RULE, assume=["Rain &"])
    assert error["file"] == error["errors"][0]["file"] == "<assume>"
    assert api.refusal("model", text="Rain &", assume=["Rain"])["file"] == "input"
    assert "not both" in api.refusal("model", text=RULE, base="any")["message"]


def test_the_description_and_the_manual_list_kinds_and_choices(api):
    description = api.get("/openapi.json").json()
    error = description["components"]["schemas"]["Error"]["properties"]["error"]
    kinds = error["properties"]["kind"]["enum"]
    assert described(WorkerError("lost"))[1]["error"]["kind"] in kinds
    manual = (ROOT / "docs/reference/json-api.md").read_text()
    assert [kind for kind in STATUS if kind not in kinds or f"`{kind}`" not in manual] == []
    body = description["paths"]["/api/ask"]["post"]["requestBody"]["content"]["application/json"]
    for name, choice in ("mode", "stable"), ("branching", "moms"), ("preset", "elitist"):
        assert choice in body["schema"]["properties"][name]["enum"]
