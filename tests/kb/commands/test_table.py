"""One table serves every front end."""

import json
import shlex
from inspect import signature

import pytest

import kb.commands
from kb import KnowledgeBase
from kb.cli.app import app
from kb.commands import SessionTable, Table
from kb.commands.support.context import Context
from kb.commands.support.result import consume

SHARED = [name for name, command in Table("kb.commands").items() if command.in_session]
RULES = "x: A | B\ny: A => C\nz: C => B\n"


@pytest.mark.parametrize(
    ("name", "text", "flags"),
    [
        ("abduce", "C", "--among A --limit 1"),
        ("ask", "C", "--tell A --timeout 5"),
        ("ask", "C", "--solver dpll --no-pure-literals"),
        ("why", "B", "--method resolution"),
        ("models", "", "--over A"),
        ("model", "", "--only-true --tell A"),
        ("count", "", "--over A,C --each"),
        ("cover", "", "-t 1"),
        ("sample", "", "-n 3 --seed 7"),
        ("probability", "C", "--weight A=0.2"),
        ("check", "", "--keep x --redundant"),
        ("optimize", "", "--maximize"),
        ("backbone", "", "--tell 'A & B'"),
        ("backbone", "", '--tell "A & B"'),
        ("cnf", "", ""),
        ("dimacs", "", "--query C"),
    ],
)
def test_the_repl_takes_the_flags_of_the_command_line(entail, file, name, text, flags):
    path = file(RULES)
    expected = entail(name, path, *text.split(), *shlex.split(flags), "--json").out
    code, out, err = entail(stdin=f"load {path}\n{name} {text} {flags} --json")
    assert (code, out.split("\n", 1)[1], err) == (0, expected, "")
    assert json.loads(expected.splitlines()[0])


def test_a_flag_holds_for_one_line(entail):
    out = entail(stdin="A => B\nask B --tell A\nask B --solver walksat\nask B\nset solver").out
    assert (out.count("\nentailed: B"), out.count("not entailed: B")) == (1, 2)
    assert out.endswith("solver: cdcl\n")


@pytest.mark.parametrize("query", ["--json", "--json & A", "A & --json", "A and --seed", "A | -j"])
def test_a_flags_name_is_a_symbol_where_a_sentence_needs_one(entail, query):
    out = entail(stdin=f"A; json; seed; j\nask {query}").out
    assert (
        out.splitlines()[-1] == entail("ask", "-", "--", query, stdin="A; json; seed; j").out[:-1]
    )


@pytest.mark.parametrize(
    "line", ["models --limit 0", "count --over", "ask A --timeout x", "model --x", "sample 1 -n 2"]
)
def test_a_bad_flag_is_an_error(entail, line):
    code, out, err = entail(stdin=line)
    assert (code, out, err[:7]) == (2, "", "error: ")


@pytest.mark.parametrize("name", SHARED)
def test_each_example_runs(entail, file, monkeypatch, name):
    file("Cold", "old.kb")
    monkeypatch.chdir(file("Rain => Wet", "rules.kb").parent)
    assert entail(name, *shlex.split(app.commands[name].example)).code in (0, 1)


def test_each_command_has_the_name_of_its_file_and_a_context():
    for name, command in SessionTable().items():
        assert (command.name, next(iter(signature(command.function).parameters))) == (
            name,
            "context",
        )


def test_each_command_has_json():
    commands = [*app.commands.values(), *app.commands["generate"].commands.values()]
    lacking = [each.name for each in commands if not any("--json" in p.opts for p in each.params)]
    assert lacking == ["generate", "repl", "serve"]


def test_a_new_file_is_a_new_command(tmp_path, monkeypatch):
    (tmp_path / "novel.py").write_text("run = 'the command'")
    monkeypatch.setattr(kb.commands, "__path__", [str(tmp_path)])
    assert dict(Table("kb.commands")) == {"novel": "the command"}


def test_another_front_end_needs_only_a_knowledge_base(capsys):
    class Loaded(Context):
        kb = KnowledgeBase("A; A => B")

    command, values, parts = app.commands["backbone"], {"as_json": True}, []
    assert consume(command.function(Loaded(command, values), **values), parts.append) == 0
    assert (parts, capsys.readouterr().out) == (['{"A": true, "B": true}'], "")


def test_counting_each_symbol_without_a_model(entail):
    assert entail("count", "-", "--each", stdin="A; ~A")[:2] == (1, "")
    assert entail(stdin="A; ~A\ncount --each").out.endswith("\n0 models\n")
