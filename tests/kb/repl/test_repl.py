"""The REPL as a script, and its completion and highlighting."""

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from kb import KnowledgeBase
from kb.repl.editing import Completions, Highlighting
from kb.repl.lines import COMMANDS
from kb.repl.shell import Shell
from tests.oracle import EXAMPLES


@pytest.fixture
def script(entail):
    return lambda *lines: entail(stdin="\n".join(lines))


def test_bare_sentences_are_told_and_questions_asked(script):
    assert script(
        "P", "# a note", "rule: (P =>", "  Q)", "Q?  # well?", "ask(P)?", "quit", "R"
    ) == (
        0,
        "told: P   (new: P)\ntold: rule: P => Q   (new: Q)\nentailed: Q\nentailed: P\n",
        "",
    )


@pytest.mark.parametrize(
    "typo", ["lsit", "hlep", "quti", "Help", "mod", "aks P", "tel(P)", "svae x.kb"]
)
def test_a_mistyped_command_is_not_told(script, typo):
    code, out, err = script(typo, "list")
    assert (code, out) == (2, "the knowledge base is empty\n")
    assert "did you mean" in err


def test_a_command_word_can_be_a_symbol_or_a_label(script):
    code, out, _ = script("count => load", "check: A", "tell lsit", "lsit", "load?", "list")
    assert code == 0
    assert "not entailed: load" in out
    assert out.endswith("  1. count => load\n  2. check: A\n  3. lsit\n  4. lsit\n")


def test_an_error_has_a_caret_keeps_the_state_and_fails_the_script(script):
    code, out, err = script("P", "", "ask P & & Q", "P?")
    assert (code, out.splitlines()[-1]) == (2, "entailed: P")
    assert err == "<stdin>:3:9: a sentence is missing after &\n  ask P & & Q\n          ^\n"


@pytest.mark.parametrize(
    "line",
    [
        "tell",
        "ask",
        "retract",
        "retract 9",
        "retract nope",
        "undo",
        "load",
        "load missing.kb",
        "save",
        "set colour red",
        "set timeout -1",
        "set solver x",
        "set seed x",
        "table",
        "help nope",
        "count 3",
        "models A,&",
        "abduce A among B | C",
        "(A",
    ],
)
def test_bad_commands_get_a_message(script, line):
    code, out, err = script(line)
    assert (code, out) == (2, "")
    assert err.startswith(("error: ", "<stdin>:1:"))


def test_a_conflict_is_shown_at_once_and_can_be_undone(script):
    out = script("P", "R", "P => Q", "~Q", "undo", "count").out.splitlines()
    assert out[4:] == [
        "the knowledge base is now inconsistent; undo takes that back",
        "these conflict:",
        "  P",
        "  P => Q",
        "  ~Q",
        "undone: tell ~Q",
        "1 model",
    ]


def test_undo_goes_back_through_every_kind_of_change(script, file):
    changes = ['"a b": A; B; C', 'retract "a b"', "retract 1", f"load {file('D')}", "reset", "E"]
    out = script(*changes, *["undo"] * 5, "A & B?", "list").out
    assert out.endswith('entailed: A & B\n  1. "a b": A\n  2. B\n  3. C\n')


def test_saving_and_unsaved_changes(tmp_path):
    shell, path = Shell(), tmp_path / "my rules.kb"
    states = []
    for line in ["A", f'save "{path}"', "B", "undo", "reset", f"load {path}", "C", "save"]:
        shell.run_lines([line], "<input>")
        states.append(shell.space.has_unsaved_changes)
    assert states == [True, False, True, False, False, False, True, False]
    assert KnowledgeBase.load(path).symbols == ("A", "C")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("why ~A => B", "1. ~A => B   (from P1: material implication"),
        ("check", "consistent\n  forced: C\n"),
        ("models C", "C\n"),
        ("count", "3 models"),
        ("backbone", "\nC\n"),
        ("abduce B among ~A, C", "\n~A\n"),
        ("cnf A <=> B", "A | ~B\n~A | B\n"),
        ("dimacs", "p cnf 3 2\n1 2 0\n3 0\n"),
        ("table A => B", "A      B      A => B\nfalse  false  true\n"),
        ("table", "true   false  true   true\n"),
        ("list C", "\n  2. C\n"),
        ("set solver walksat\nC?", "walksat cannot prove"),
        ("set timeout 2\nset", "solver: cdcl\ntimeout: 2.0\nseed: 0\n"),
    ],
)
def test_each_question(script, line, expected):
    code, out, _ = script("A | B", "C", line)
    assert code == 0
    assert expected in out


def test_help_lists_every_command(script):
    assert {line.split(" ")[0] for line in script("help").out.splitlines()} > set(COMMANDS)


def test_long_output_is_cut_with_a_count(script, file):
    path = file("\n".join(f"x{n}" for n in range(100)) + "\na | b | c | d | e | f")
    out = script(f"load {path}", "list", "models", "set lines 0", "backbone").out
    assert "\n... and 61 more lines" in out
    assert out.count(" of 106 true: x0, x1, ") == 3
    assert "\n... and 60 more models\n" in out
    assert script("a | b | c | d | e | f", "models").out.endswith("\n... and 23 more models\n")
    assert out.endswith("x98\nx99\n")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("re", ["reset", "retract", "rewrite"]),
        ("ask A & ~pit[1,", ["Pit[1,1]", "Pit[1,2]", "Pit[1,3]"]),
        ('"hub gears" | "chi', ['"child seat"']),
        ("atmost(1,Bat", ["Battery"]),
        ("retract at-1", ["at-1-1", "at-1-2"]),
        ("set solver d", ["dpll"]),
        (f"load {EXAMPLES}/kni", ["ghts.kb"]),
    ],
)
def test_completion(typed, offered):
    shell = Shell()
    shell.run_lines([f"load {EXAMPLES / name}" for name in ("wumpus.kb", "bicycle.kb")], "<input>")
    found = Completions(shell.space).get_completions(Document(typed), CompleteEvent())
    assert [completion.text for completion in found] == offered


def test_highlighting_keeps_the_text():
    line = 'tell r: orange or "a b" # c'
    tokens = Highlighting().lex_document(Document(line))(0)
    assert "".join(text for _, text in tokens) == line
    assert [text for style, text in tokens if style] == ["tell", "r:", "or", '"a b"', "# c"]


def test_ordinary_words_are_symbols(script):
    assert script("Safe", "Lost", "wet", "count;").out.endswith("(new: wet)\n1 model\n")
    assert "did you mean check" in script("chekc;").err


def test_a_comment_is_not_part_of_an_argument(script, tmp_path):
    path = tmp_path / "a#1.kb"
    assert script("r: A", "B", "retract r  # gone", f"save {path} # note", "save # again").code == 0
    assert path.read_text() == "B\n"


@pytest.mark.parametrize("content", ["A &\n", "TELL\nA\nASK\nA\n"])
def test_saving_never_replaces_what_was_not_loaded(script, file, content):
    path = file(content)
    assert script(f"load {path}", "C", "save", f"save {path}", f"dimacs {path}").code == 2
    assert path.read_text() == content


def test_retracting_everything_is_an_unsaved_change(file):
    shell = Shell()
    shell.run_lines([f"load {file('A')}", "retract A"], "<input>")
    assert shell.space.has_unsaved_changes


@pytest.mark.parametrize("line", ["why-not Wet", "tell-all Wet", "list-rules"])
def test_a_hyphen_after_a_command_is_no_negation(script, line):
    code, out, err = script(line)
    assert (code, out, "there is no command " + line.split()[0] in err) == (2, "", True)


def test_habits_of_the_shell_are_symbols_only_in_a_script(script, capsys):
    assert script("clear", "ls", "ask-clear", "count").out.endswith("\n1 model\n")
    shell = Shell()
    shell.is_at_terminal = True
    shell.run_lines(["clear", "ls", "redo", "rain", "tell ls", "ls"], "<input>")
    assert [str(entry) for entry in shell.space.kb] == ["rain", "ls", "ls"]
    assert capsys.readouterr().err.count("there is no command") == 3


def test_prolog_and_sequents(script):
    out = script("% rules", "wet :- rain,", "  outside.", "rain, outside |- wet", "?- rain.").out
    assert out.splitlines()[1:3] == ["entailed: rain & outside => wet", "not entailed: rain"]


@pytest.mark.parametrize("name", [name for name in COMMANDS if COMMANDS[name].line.example])
def test_each_example_in_the_help_runs(script, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rules.kb").write_text("Cold")
    example = script(f"help {name}").out.split("for example: ")[1].splitlines()[0]
    told = ["Rain | Cold", *["wets: Rain => Wet"] * (name != "tell")]
    code, out, err = script(*told, "assume Rain", example)
    assert (code, out.count("told: ")) == (0, 2)
    assert ("are not written" in err) if name in ("save", "dimacs") else not err


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("valid P | ~P?", "valid: P | ~P"),
        ("valid(P => Q)", "not valid: P => Q"),
        ("equiv(P => Q, ~P | Q)", "equivalent: P => Q  and  ~P | Q"),
        ("equivalent P <=> ~~P", "equivalent: P  and  ~~P"),
        ("dnf (P | Q) & R", "P & R | Q & R"),
        ("simplify A & Z | A & Z", "A & Z\n  given the knowledge base: Z"),
        (
            "simplify a & b | a & c | d & e --to dnf",
            "a & b | a & c | d & e\nminimal DNF: 6 literals in 3 terms",
        ),
        ("why --method resolution A", "the empty clause"),
        ("model", "\nA & "),
        ("table --subsentences", "A | Z  knowledge base"),
        ("help syntax", "A <=> B"),
    ],
)
def test_questions_about_sentences(script, line, expected):
    code, out, _ = script("A", "A | Z", line)
    assert (code, expected in out) == (0, True)


@pytest.mark.parametrize(
    "line",
    [
        "valid => ok",
        "valid",
        "simplify v ok",
        "dnf: ok",
        "valid(x)",
        "sat; ok",
        "simple",
        "equiv.",
        "model & ok",
        "vali",
    ],
)
def test_a_later_command_is_still_a_symbol(script, line):
    code, out, err = script(line)
    assert (code, out[:6], "the command is used" in err) == (0, "told: ", "(" in line)


def test_a_known_symbol_wins_over_a_later_command(script):
    assert script("model => ok", "model", "ok?", "valid, ok |- ok").out.count("\nentailed") == 2


def test_at_a_terminal_a_command_without_its_argument_is_not_told(capsys):
    shell = Shell()
    shell.is_at_terminal = True
    shell.run_lines(["valid", "simplfy"], "<input>")
    out, err = capsys.readouterr()
    assert (out, "valid P, P => Q |- Q" in err, "did you mean simplify" in err) == ("", True, True)


@pytest.mark.parametrize("turnstile", ["|-", "⊢", "|=", "⊨"])
@pytest.mark.parametrize("command", ["why", "ask", "valid", "table"])
def test_a_command_before_a_turnstile_is_no_premise(script, command, turnstile):
    assert script("P", f"{command} {turnstile} P | ~P") == script("P", f"{command} ⊢ P | ~P")
    assert f"{command} =>" not in script("P", f"{command} {turnstile} P | ~P").out
    assert f"entailed: {command} => P" in script(f"{command} => P", f"{command} {turnstile} P").out


def test_a_projected_count_says_what_it_counts(script):
    assert "\n2 settings of A\n" in script("A | B | C", "count A").out
