"""Who may send a request, and that no request reaches the disk."""

import os
import socket
import sys

import pytest

from kb.cli import main
from kb.web.endpoints import endpoints, json_type
from kb.web.guard import HEADERS
from tests.kb.web.in_process import client_of
from tests.kb.web.samples import RULES, SAME_AS

MODEL = "imports\n\tparts.wheel as w\nfeatures\n\tCar\n\t\tmandatory\n\t\t\tw.Wheel\n"
_watchers = []


def _audit(event, arguments):
    if _watchers and event.startswith(("open", "os.", "shutil.", "tempfile.", "subprocess.")):
        _watchers[-1].append((event, arguments))


sys.addaudithook(_audit)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    (folder / "parts").mkdir()
    (folder / "parts" / "wheel.uvl").write_text("features\n\tWheel\n")
    (folder / "car.uvl").write_text(MODEL)
    (folder / "other.uvl").write_text("features\n\tWheel\n")
    return folder


@pytest.fixture(scope="module")
def api(folder):
    with client_of(folder / "car.uvl", request_bytes=5000) as client:
        yield client


@pytest.fixture
def touched(monkeypatch):
    """Each use of the file system. Python has no audit event for the three that only look."""
    events = []

    def watch(name, function):
        def watched(*arguments, **options):
            events.append((name, arguments))
            return function(*arguments, **options)

        monkeypatch.setattr(os, name, watched)

    for name in "stat", "lstat", "access":
        watch(name, getattr(os, name))
    _watchers.append(events)
    yield events
    _watchers.pop()


def requests_naming(path):
    """The path in each parameter that takes text, and in each format that can refer to a file."""
    for name, endpoint in endpoints().items():
        body = {"text": RULES} | SAME_AS.get(name, [{}])[0]
        yield name, body
        for key, parameter in endpoint.parameters.items():
            if json_type(parameter) == "string" and key not in ("notation", "solver"):
                yield name, body | {key: path}
    named = {"text": "P & Q | R\nP => Q => R", "name": path}
    yield "check", {"text": named, "format": "sarif"}
    yield "why", {"text": named}
    yield "grade", {"proof": named}
    yield "validate", {"text": RULES, "configuration": named}
    yield "ask", {"text": path, "query": "P", "assume": path}
    yield "bases", {"text": MODEL.replace("parts.wheel", "other"), "name": "car.uvl"}
    entity = f'<!DOCTYPE featureModel [<!ENTITY e SYSTEM "{path}">]>'
    yield "bases", {"text": f"{entity}<featureModel><struct>&e;</struct></featureModel>"}


def test_no_request_touches_a_path(api, folder, touched, monkeypatch):
    monkeypatch.chdir(folder)
    requests = [*requests_naming("other.uvl")]

    def send_all():
        touched.clear()
        for name, body in requests:
            assert api.post(f"/api/{name}", json=body).status_code < 500, (name, body)
        for path in "/static/other.uvl", "/static/%2e%2e/app.py", "/api/examples/other.uvl":
            assert api.get(path).status_code == 404
        # gettext looks for translations of click's messages.
        return [each for each in touched if "LC_MESSAGES" not in str(each)]

    # The first round imports modules, and reads the package's own grammars.
    assert not [each for each in send_all() if "other.uvl" in str(each)]
    assert send_all() == []
    touched.clear()
    os.path.exists("other.uvl")
    (folder / "other.uvl").read_text()
    assert [event for event, _ in touched] == ["stat", "open"]


def test_edited_text_has_the_imports_of_the_file_and_no_others(api):
    edited = MODEL + "\t\t\tSeat\n"
    assert api.call("ask", text=edited, query='"w.Wheel" & Seat')["exit"] == 0
    error = api.refusal("bases", text=MODEL.replace("parts.wheel", "other"))
    assert "only what its FILE imports" in error["message"]


@pytest.mark.parametrize("path", ["/api/start", "/openapi.json", "/api/ask", "/api/requests/1"])
def test_the_token_is_needed(api, path):
    for wrong in "", "Bearer", "Bearer x", f"Bearer {api.token[:-1]}", f"Basic {api.token}":
        assert api.get(path, headers={"Authorization": wrong}).status_code == 401
    bare = {"Authorization": ""}
    assert api.get(path, headers=bare, params={"token": "é"}).status_code == 401
    assert api.get(path, headers=bare, params={"token": api.token}).status_code != 401


@pytest.mark.parametrize("path", ["/", "/api/start"])
def test_another_host_or_origin_is_refused(api, path):
    port = api.base_url.port
    for name, value, status in [
        ("Host", f"localhost:{port}", 200),
        ("Host", f"other.invalid:{port}", 403),
        ("Host", "127.0.0.1", 403),
        ("Origin", f"http://127.0.0.1:{port}", 200),
        ("Origin", f"http://127.0.0.1:{port + 1}", 403),
        ("Origin", "null", 403),
    ]:
        response = api.get(path, headers={name: value})
        assert response.status_code == status
        assert HEADERS.items() <= dict(response.headers).items()


def test_a_large_body_is_refused_also_in_chunks(api):
    assert api.refusal("bases", text="P\n" * 3000)["kind"] == "request_too_large"
    assert api.post("/api/bases", content=iter([b" " * 1000] * 6)).status_code == 413


def test_a_taken_port_is_reported(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--no-browser", "--port", str(port)]) == 2
    assert f"port {port} is in use" in capsys.readouterr().err


def test_a_missing_extra_is_reported(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert main(["serve", "--no-browser", "--port", "0"]) == 2
    error = capsys.readouterr().err
    assert sys.executable in error
    assert error.endswith(' -m pip install "entail-kb[web]"\n')
