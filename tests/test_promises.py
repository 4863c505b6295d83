"""What was released keeps working, and what it stored opens whole.

Each folder of `released/` is one release: its names and flags, and files that it wrote.
"""

import inspect
import json
import pickle
import re
from importlib import import_module

import pytest

from cnf import Formula, parse, read_dimacs
from kb import KnowledgeBase, Truth
from kb.cli.app import app
from solvers import SOLVERS, Status, solve
from tests.oracle import ROOT, holds, satisfies

RELEASED = ROOT / "tests" / "released"
RELEASES = sorted(path.name for path in RELEASED.iterdir())


def expected(release):
    return json.loads((RELEASED / release / "stored" / "expected.json").read_text("utf-8"))


def sentences(release):
    return [parse(text) for _, text in expected(release)["entries"]]


def unpickled(release, name):
    return pickle.loads((RELEASED / release / "stored" / name).read_bytes())


def listed(entries):
    return [[entry.label, str(entry.sentence)] for entry in entries]


def has_command(line):
    command, context = app, app.context_class(app, **app.context_settings)
    for word in line.split()[1:]:
        if word.startswith("-"):
            params = command.get_params(context)
            return any(word in (*param.opts, *param.secondary_opts) for param in params)
        command = command.get_command(context, word)
        if command is None:
            return False
    return True


def has_name(line):
    path, argument, place = re.fullmatch(r"([\w.]+)(?:\((\w+)(?:=| at (\d+))\))?", line).groups()
    package, first, *rest = path.split(".")
    module = import_module(package)
    if first not in module.__all__:
        return False
    found = getattr(module, first)
    for name in rest:
        if not hasattr(found, name):
            return False
        found = getattr(found, name)
    if argument is None:
        return True
    parameters = inspect.signature(found).parameters.values()
    parameters = [each for each in parameters if each.name != "self"]
    if place is None:
        return any(each.name == argument and each.kind for each in parameters)
    positional = [each.name for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    return positional[int(place) :][:1] == [argument]


def exists(line):
    return has_command(line) if line.startswith("entail") else has_name(line)


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_name_and_flag_exists(release):
    surface = RELEASED / release / "surface.txt"
    assert [line for line in surface.read_text().splitlines() if not exists(line)] == []


@pytest.mark.parametrize(
    "line",
    ["kb.Store", "kb.Answer.x", "kb.ask(x=)", "kb.ask(seed at 3)", "entail x", "entail ask --x"],
)
def test_a_lost_name_would_be_noticed(line):
    assert not exists(line)


STORED_BASES = [
    path
    for release in RELEASES
    for path in sorted((RELEASED / release / "stored").iterdir())
    if path.name.startswith(("cafe.", "knowledge_base."))
]


@pytest.mark.filterwarnings("ignore:.*Range.1..4. is read as one symbol")
@pytest.mark.parametrize("path", STORED_BASES, ids=lambda path: f"{path.parts[-3]}-{path.name}")
def test_a_stored_knowledge_base_can_be_asked_told_and_saved(path, tmp_path):
    release = path.parts[-3]
    kb = unpickled(release, path.name) if path.suffix == ".pickle" else KnowledgeBase.load(path)
    assert (listed(kb), kb.count()) == (expected(release)["entries"], expected(release)["count"])
    assert (bool(kb.ask("Small => ~Medium")), bool(kb.ask("Milk"))) == (True, False)
    kb.tell('Latte & ~"oat milk"', label="order")
    assert kb.ask("Milk")
    for saved in ("out.kb", "out.cnf", "out.csv"):
        kb.save(tmp_path / saved)
        assert listed(KnowledgeBase.load(tmp_path / saved)) == listed(kb)
    assert list(pickle.loads(pickle.dumps(kb))) == list(kb)
    kb.retract("order")
    kb.save(tmp_path / "out.kb")
    if path.suffix != ".cnf":
        # A name that now draws a warning is saved in quotes.
        written = (tmp_path / "out.kb").read_bytes().replace(b'"Range[1..4]"', b"Range[1..4]")
        assert written == path.with_name("cafe.kb").read_bytes()


@pytest.mark.parametrize("release", RELEASES)
def test_stored_sentences(release):
    assert list(unpickled(release, "sentences.pickle")) == sentences(release)


@pytest.mark.parametrize("release", RELEASES)
def test_stored_results(release):
    stored = unpickled(release, "results.pickle")
    formula, result, answer = stored["formula"], stored["result"], stored["answer"]
    assert Formula(formula).names == read_dimacs(RELEASED / release / "stored/cafe.cnf").names
    assert result.status is solve(formula).status is Status.SAT
    assert satisfies(result.model, formula) if release == "d73ffe3" else result.model == [1, 2]
    assert answer.entailed is False
    assert all(holds(each, answer.counterexample) for each in [*sentences(release), ~answer.query])
    assert listed(stored["entries"]) == expected(release)["entries"]
    assert stored.get("truth", Truth.CONTRADICTED) is Truth.CONTRADICTED
    explanation = stored["explanation"]
    assert explanation.steps[-1].sentence == explanation.answer.query
    assert str(explanation).startswith("entailed: ")
    assert json.loads(explanation.to_json())["premises"]


def test_stored_results_that_the_second_release_added():
    stored = unpickled("483bb8c", "results.pickle")
    assert (stored["optimum"].cost, stored["optimum"].optimal) == (0, True)
    assert stored["difference"].relation == "different"
    assert all(str(each) and repr(each) for each in stored.values())


def test_a_stored_feature_model():
    kb = unpickled("483bb8c", "feature_model.pickle")
    assert (len(kb), kb.count(), kb.attributes["Heat pump"]) == (9, 22, {"Price": 1000})
    assert kb.ask("Towbar => Petrol")


def test_whatever_else_could_be_pickled():
    stored = unpickled("d73ffe3", "others.pickle")
    kb = stored["from_dimacs"]
    assert listed(kb) == [[None, "~tea | milk"], ["rule", "~milk | sugar"]]
    assert (kb.symbols, kb.count(), kb.owner) == (("tea", "milk", "idle", "sugar"), 8, "café")
    assert next(iter(kb)).source == ("<stream>", 5)
    assert str(stored["worker_answer"]) == "entailed: tea => milk"
    assert stored["error"].column == 4
    assert (stored["solver"], stored["option"].name) == (SOLVERS["walksat"], "noise")
    assert stored["walk"].history[-1].true_clauses == 1
    assert [step.literal for step in stored["trace"]] == [1, 2]
