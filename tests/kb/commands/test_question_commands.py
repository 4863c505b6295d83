import json

import pytest

from tests.oracle import EXAMPLES, as_text, hidden_pigeons, pigeonhole

CLASH = "fact: P\nP => Q\nR\n~Q\n~R"


def test_why(entail):
    def why(*arguments):
        return entail("why", "-", *arguments, stdin="P\nrule: P => Q\nR | P")

    assert why("Q").code == 0
    assert "P2. rule: P => Q   (<stdin>:2)" in why("Q").out
    assert json.loads(why("Q", "--json").out)["premises"][1]["line"] == 2
    assert why("Q", "--dot").out.startswith("digraph")
    assert why("R").code == 1


def test_check_an_inconsistent_file(entail):
    code, out, _ = entail("check", "-", "--conflicts", 5, "--json", stdin=CLASH)
    found = json.loads(out)
    assert (code, found["consistent"], found["all_conflicts"]) == (1, False, True)
    assert sorted([each["line"] for each in c] for c in found["conflicts"]) == [[1, 2, 4], [3, 5]]
    assert len(found["repair"]) == 2
    out = entail("check", "-", stdin=CLASH).out
    assert out.startswith("inconsistent\n  these conflict:\n")
    assert "there may be other conflicts" in out


def test_check_a_consistent_file(entail):
    assert entail("check", "-", "--redundant", stdin="P\nP => ~Q\nP | R") == (
        0,
        "consistent\n  forced: P, ~Q\n"
        "  dead symbols, which are true in no model:\n    Q; see P => ~Q   (<stdin>:2)\n"
        "  each of these follows from the others:\n    P | R   (<stdin>:3)\n"
        "  core symbols, which are true in every model:\n    P; as stated in P   (<stdin>:1)\n",
        "",
    )


def test_backbone_models_count_and_abduce(entail):
    def run(command, *arguments):
        code, out, _ = entail(command, "-", *arguments, stdin="~C; P[1,2] | B")
        return code, sorted(out.splitlines())

    assert run("backbone") == (0, ["~C"])
    assert run("count") == (0, ["3"])
    assert run("models", "--over", "P[1,2], C") == (0, ["P[1,2] & ~C", "~P[1,2] & ~C"])
    assert run("abduce", "B") == (0, ["~P[1,2]"])
    assert run("abduce", "B", "--among", "C,P[1,2]") == (1, [])
    assert [run(name, "--tell", "C")[0] for name in ("backbone", "models", "count")] == [1, 1, 1]


def test_a_limit_says_when_there_is_more(entail):
    _, out, err = entail("models", "-", "--limit", 2, "--json", stdin="A | B")
    assert (len(out.splitlines()), err) == (2, "stopped at the limit of 2; there are more\n")
    assert entail("models", "-", "--limit", 3, stdin="A | B").err == ""


def test_a_count_of_thousands_of_digits(entail):
    digits = entail("count", "-", stdin="p cnf 20000 0").out.strip()
    assert (len(digits), int(digits[-9:])) == (6021, pow(2, 20000, 10**9))


@pytest.mark.parametrize(
    "command", ["why false", "check", "backbone", "models", "count", "abduce x1"]
)
def test_timeouts_and_model_finders(entail, command):
    name, *rest = command.split()
    code, out, err = entail(name, "-", *rest, "--timeout", 0.05, stdin=as_text(hidden_pigeons(18)))
    assert (code, "timed out" in out + err) == (3, True)
    code, _, err = entail(name, "-", *rest, "--solver", "ga", stdin="x1")
    assert (code, "ga cannot prove" in err) == (2, True)


def test_solve_writes_a_proof_that_verifies(entail, file, tmp_path):
    formula, proof = file(as_text(pigeonhole(4))), tmp_path / "out.drat"
    assert entail("solve", formula, "--proof", proof).code == 20
    code, out, _ = entail("verify", formula, proof)
    assert (code, out.splitlines()[-1]) == (0, "s VERIFIED")
    code, out, _ = entail("verify", formula, file("0\n", "bad.drat"))
    assert (code, out.splitlines()[-1]) == (1, "s NOT VERIFIED")


def test_ask_writes_the_proof_with_its_formula(entail, tmp_path):
    knights, proof = EXAMPLES / "knights.kb", tmp_path / "out.drat"
    assert entail("ask", knights, "A", "--proof", proof).code == 1
    assert entail("ask", knights, "B", "--proof", proof, "--solver", "walksat").code == 2
    assert not list(tmp_path.iterdir())
    assert entail("ask", knights, "B", "--proof", proof)[:2] == (0, "entailed: B\n")
    assert entail("verify", f"{proof}.cnf", proof).code == 0


def test_strict_fails_on_any_warning(entail, file):
    doubtful = file("P\nConclusion: Q\n")
    assert (entail("check", doubtful).code, entail("check", doubtful, "--strict").code) == (0, 1)
    assert "input.kb:2: " in json.loads(entail("check", doubtful, "--json").out)["warnings"][0]
    assert entail("check", file("p cnf 1 2\n1 0\n"), "--strict").code == 1
    assert entail("check", file("P\n"), "--strict").code == 0


@pytest.mark.parametrize("command", ["check", "dimacs", "cnf", "solve", "repl"])
def test_every_command_passes_on_doubts_and_near_misses(entail, file, command):
    err = entail(
        command, file("Frost | x1; OneHot(a, b)"), "--tell", 'Frsot | x2 | Sun | "Frosty"'
    ).err
    assert sorted("did you mean Frost?" in line for line in err.splitlines()) == [False, True]
    assert "exactly(1, a, b)" in entail(command, file("OneHot(a, b)")).err


def test_conclusions_and_sequents_are_asked(entail, file):
    assert entail("ask", file("1. P -> Q\n2. Q\n∴ P\n")).code == 1
    assert entail("ask", file("P | Q"), "P | Q |- P").code == 1
    out = entail("ask", file("P | Q"), "--queries", file("~P |- Q\nP\n∴ P | Q\n", "queries")).out
    assert [line.split(":")[0] for line in out.splitlines() if line[0] != " "] == [
        "entailed",
        "not entailed",
        "entailed",
    ]


def test_why_takes_an_argument_or_a_file_with_its_query(entail, file):
    step = "1. ~P   (from P1, P2: modus tollens)"
    assert step in entail("why", "P -> Q, ~Q |- ~P").out
    assert step in entail("why", "P -> Q |- ~P", "--tell", "~Q").out
    assert step in entail("why", file("P -> Q, ~Q |- ~P")).out
    assert step in entail("why", file("P -> Q\n~Q\n∴ ~P")).out
    assert "(from K1, P1: modus tollens)" in entail("why", file("P -> Q"), "~Q |- ~P").out
    assert "(from P4, P7: modus tollens)" in entail("why", "4. P -> Q\n7. ~Q\n∴ ~P").out
    assert entail("why", "P -> P | Q")[::2] == (0, "")
    assert entail("why", "P -> Q, Q |- P").code == 1
    assert "give a QUERY" in entail("why", file("P")).err
    assert "no such file" in entail("why", "missing.kb").err
