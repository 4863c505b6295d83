"""Schemas on the command line and in the REPL."""

import json

import pytest

from kb import KnowledgeBase

# The last link of the chain draws that warning.
pytestmark = pytest.mark.filterwarnings("ignore:.*computed index")

CHAIN = "let N = 3\nstep: for i in 1..N:  # each link\n    P[i] => P[i+1]\nstart: P[1]\n"
SCHEMA = "step: for i in 1..N: P[i] => P[i+1]"
PIGEONS = """let N = 8
some: for p in 1..N+1: any(In[p,h] for h in 1..N)
one: for h in 1..N: atmost(1, In[p,h] for p in 1..N+1)
"""


@pytest.fixture
def chain(file):
    return file(CHAIN)


def test_why_groups_instances_under_their_schema(entail, chain):
    assert entail("why", chain, "P[N]").out.splitlines()[1:6] == [
        "  premises:",
        f"    {SCHEMA}   ({chain}:2)",
        f"      P1. step[1] (i=1): P[1] => P[2]   ({chain}:2)",
        f"      P2. step[2] (i=2): P[2] => P[3]   ({chain}:2)",
        f"    P3. start: P[1]   ({chain}:4)",
    ]


def test_json_html_and_dot_have_schema_and_bindings(entail, chain):
    first, _, plain = json.loads(entail("why", chain, "P[3]", "--json").out)["premises"]
    assert (first["schema"]["label"], first["bindings"]) == ("step", {"i": 1})
    assert "schema" not in plain
    found = KnowledgeBase.load(chain).why("P[3]")
    for text in found.to_dot(), found._repr_html_():
        assert text.count("step: for i in 1..N") == 1
        assert "step[2] (i=2)" in text


@pytest.mark.parametrize("command", [("why", "P[71]"), ("check", "--tell", "~P[N+1]")])
def test_a_long_group_is_folded_unless_all(entail, chain, command):
    arguments = command[0], chain, *command[1:], "--let", "N=70"
    short, whole = entail(*arguments).out, entail(*arguments, "--all").out
    assert "65 more instances" in short
    assert "(i=17)" not in short
    assert all(f"step[{i}] (i={i})" in whole for i in range(1, 71))


def test_a_counting_argument_names_its_schemas(entail, file):
    out = entail("check", file(PIGEONS)).out
    assert "some: for p in 1..N+1" in out
    assert "9 rules, such as some[1] (p=1)" in out
    assert "at least 9, but can be at most 8" in out


@pytest.mark.parametrize("command", ["backbone", "dimacs", "solve", "cnf", "ground"])
def test_let_is_as_editing_the_file(entail, file, command):
    def lines(*arguments):
        return [each for each in entail(*arguments).out.splitlines() if "second" not in each]

    edited = lines(command, file(CHAIN.replace("3", "5")))
    assert lines(command, file(CHAIN), "--let", "N=5") == edited != lines(command, file(CHAIN))


@pytest.mark.parametrize("pair", ["M=4", "N", "N=", "N=1..", "=3"])
def test_a_bad_let_is_refused(entail, chain, pair):
    for command in ["count", chain], ["diff", chain, chain], ["repl", chain], ["simplify", "P"]:
        assert entail(*command, "--let", pair).code == 2


def test_let_holds_for_each_file_that_has_the_name(entail, file, chain):
    other = file(CHAIN.replace("3", "5"), "other.kb")
    assert f"    {SCHEMA}" in entail("diff", chain, other).out
    assert entail("diff", chain, other, "--let", "N=2").code == 0
    assert entail("diff", file("P[1]; P[2]", "plain.kb"), chain, "--let", "N=1").code == 0


def test_queries_see_the_names(entail, file, chain):
    assert entail("ask", chain, "forall i in 1..N: P[i]", "P[N]").code == 0
    assert entail("ask", chain, "--queries", file("P[N]\n", "queries.kb")).code == 0
    assert entail("simplify", "P[N] & Q", "--given", chain).out == "Q\n"


def test_ground_loads_to_the_same_entries(entail, file, chain):
    text = entail("ground", chain).out
    assert "for i" not in text
    assert list(map(str, KnowledgeBase(text))) == list(map(str, KnowledgeBase.load(chain)))
    asking = file(f"{CHAIN}ASK:\nP[N]\n", "asking.kb")
    assert entail("ask", file(entail("ground", asking).out, "out.kb")).out == "entailed: P[3]\n"


def test_the_repl_takes_a_schema_as_one_statement(entail, tmp_path):
    saved = tmp_path / "saved.kb"
    script = f"{CHAIN}exists i in 2..N: P[i]?\nlist\nsave {saved}\nretract step\nundo\nwhy P[N]\n"
    code, out, _ = entail("repl", stdin=script)
    assert code == 0
    for start in "told: ", "1-3. ", "retracted: ":
        assert f"{start}{SCHEMA}   (3 instances)" in out
    assert "entailed: P[2] | P[3]" in out
    assert "step[2] (i=2)" in out
    assert "for i in 1..N" in saved.read_text()


def test_the_repl_reads_the_names_in_any_question(entail):
    script = (
        "let N = 3\nequiv R[N], R[3]\nsat R[N], ~R[3]\ntable R[N] |- R[3]\nvalid R[N] => R[3]\n"
    )
    out = entail("repl", stdin=script).out
    assert "R[N]" not in out
    assert "unsatisfiable" in out


def test_the_repl_points_to_an_error_in_the_body_of_a_schema(entail):
    err = entail("repl", stdin="let S = {a}\nfor x in S:\n  P[x] & & Q\n").err
    assert err.startswith("<stdin>:3:10:")
    assert "label" not in err


def test_the_repl_undoes_let_and_loads_with_it(entail, chain):
    code, out, _ = entail("repl", stdin=f"let N = 9\nundo\nlist\nload {chain} --let N=5\n")
    assert code == 0
    assert "undone: let N\nthe knowledge base is empty\nloaded 6 sentences" in out
