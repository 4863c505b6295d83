"""`ask_many` and `entail ask --queries`."""

import json
import pickle
import re
from dataclasses import replace
from random import Random

import pytest

from cnf import EntailWarning
from cnf.errors import AmbiguityWarning
from kb import EntailError, KnowledgeBase, LimitError, ParseError, parse
from kb.batch import running
from tests.executors import Foreign
from tests.kb.checks import judge
from tests.kb.engine.test_changes import TOO_WIDE, refuse_sums
from tests.oracle import (
    as_text,
    hidden_pigeons,
    random_clause_sentence,
    random_sentence,
)

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")


@pytest.fixture
def no_batch_is_small(monkeypatch):
    monkeypatch.setattr(running, "SMALL_BATCH", 2)


def mixed_queries(random, number):
    return [
        random_sentence(random, "ABCDEZ", 3)
        if random.random() < 0.4
        else random_clause_sentence(random, "ABCDE", 2)
        for _ in range(number)
    ]


@pytest.mark.parametrize(
    "settings", [{}, {"timeout": 60}, {"solver": "dpll"}, {"seed": 3, "vivify": False}], ids=str
)
def test_against_truth_tables(executor, settings, no_batch_is_small):
    random, verdicts = Random(0), set()
    for size in (0, 2, 3, 12):
        *told, gone, assumed = [random_sentence(random, depth=2) for _ in range(size + 2)]
        kb, queries = KnowledgeBase(told), mixed_queries(random, 25)
        kb.ask("A")
        kb.tell(gone, label="gone")
        kb.retract("gone")
        with kb.assuming(assumed):
            given = [random.choice([query, str(query)]) for query in queries]
            answers = kb.ask_many(given, executor=executor, **settings)
        for query, answer in zip(queries, answers, strict=True):
            assert judge(answer, [*told, assumed], query).query == query
            verdicts.add((answer.entailed, answer.inconsistent))
    assert len(verdicts) == 3


@pytest.mark.parametrize("length", [3, 1000])
@pytest.mark.parametrize("where", [None, "threads"])
def test_it_answers_for_the_knowledge_base_at_the_call(where, length, request):
    kb = KnowledgeBase("fact: P; P => Q")
    answers = kb.ask_many(["Q"] * length, executor=where and request.getfixturevalue(where))
    assert next(answers)
    kb.retract("fact")
    assert [answer.entailed for answer in answers] == [True] * (length - 1)
    assert not kb.ask("Q")


def test_a_small_batch_stays_here_unless_it_is_slow(threads, monkeypatch):
    kb, watched = KnowledgeBase("P"), Foreign(threads)
    assert all(kb.ask_many(["P"] * 20, executor=watched))
    assert not watched.sizes
    monkeypatch.setattr(running, "SECONDS_IN_PROCESS", 0)
    assert len(list(filter(None, kb.ask_many(["P"] * 20, executor=watched)))) == 20
    assert watched.sizes


@pytest.mark.parametrize("kind", ["processes", "foreign"])
def test_the_knowledge_base_is_not_sent_with_each_task(kind, request, processes, monkeypatch):
    kb = KnowledgeBase([f"x{index} => x{index + 1}" for index in range(5000)])
    watched = Foreign(type("Bare", (), {"submit": processes.submit}))
    monkeypatch.setattr(processes, "submit", watched.submit)
    queries = [parse(f"x{index % 4000} => x4500") for index in range(20_000)]
    assert all(kb.ask_many(queries, executor=request.getfixturevalue(kind)))
    heavy = sum(size > 90_000 for size in watched.sizes)
    assert heavy == 0 if kind == "processes" else 0 < heavy < len(watched.sizes) / 2


@pytest.mark.parametrize("good", [0, 5, 700])
@pytest.mark.parametrize(("bad", "error"), [("P &", ParseError), (TOO_WIDE, LimitError)])
def test_a_bad_query_loses_no_earlier_answer(threads, good, bad, error, monkeypatch):
    refuse_sums(monkeypatch)
    seen = []
    with pytest.raises(error):
        seen.extend(KnowledgeBase("P").ask_many([*["P"] * good, bad, "P"], executor=threads))
    assert len(seen) == good


@pytest.mark.slow
@pytest.mark.parametrize("read", [parse, KnowledgeBase])
def test_a_parse_error_comes_back_from_a_dask_worker(client, read):
    with pytest.raises(ParseError, match="never closed"):
        client.submit(read, "(P & Q").result()


def test_a_timeout_is_for_each_query(executor, no_batch_is_small):
    kb = KnowledgeBase(f"Hard => ({') & ('.join(as_text(hidden_pigeons(14)).splitlines())})")
    first, second = kb.ask_many(["~Hard"] * 2, executor=executor, timeout=0.1)
    assert (first.entailed, second.reason) == (None, "timed out after 0.1 s")


@pytest.mark.parametrize("length", [1, 1000])
def test_a_warning_points_at_the_caller(threads, length):
    with pytest.warns(EntailWarning, match="did you mean Rain") as caught:
        list(KnowledgeBase("Rain").ask_many(["Rain"] * length + ["Rian"], executor=threads))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("query", ["P#x", "P |-Q", "Equivalent(P,Q)"])
def test_a_doubt_about_a_text_comes_back_from_the_worker(executor, no_batch_is_small, query):
    kb = KnowledgeBase('P; Q; "Equivalent(P,Q)"')
    with pytest.warns(AmbiguityWarning) as alone:
        kb.ask(query)
    with pytest.warns(AmbiguityWarning) as caught:
        assert all(kb.ask_many(["P", "Q", query, "P"], executor=executor))
    assert [str(each.message) for each in caught] == [str(each.message) for each in alone]


def test_an_answer_to_text_is_like_any_other(threads, no_batch_is_small):
    first, second = KnowledgeBase("P").ask_many(["not P", "P or P"], executor=threads)
    assert repr(pickle.loads(pickle.dumps(first))) == "<Answer not entailed: ~P>"
    assert (replace(second, reason="x").query, hasattr(second, "other")) == (parse("P | P"), False)


def test_one_text_is_not_read_letter_by_letter():
    assert [str(each) for each in KnowledgeBase("AB").ask_many("AB; ~AB")] == [
        "entailed: AB",
        "not entailed: ~AB",
    ]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"executor": 2}, "Executor"),
        ({"timeout": -1}, "seconds"),
        ({"solver": "dpll", "trace": print}, "trace does not go with executor"),
    ],
)
def test_bad_settings_are_refused_at_the_call(threads, settings, message):
    with pytest.raises(EntailError, match=message):
        KnowledgeBase("P").ask_many(["P"], **{"executor": threads, **settings})


@pytest.mark.slow
def test_the_command_says_the_same_with_workers(entail, file, client):
    # There is one model, so the counterexamples cannot differ.
    base = file("A; A => B; ~C; D <=> B & C; E xor D")
    queries = [random_sentence(Random(seed), depth=2) for seed in range(400)]
    listed = file("".join(f"q{n}: {query}\n" for n, query in enumerate(queries)), "queries.kb")
    for more in ([], ["--json"]):
        command = ["ask", base, "--queries", listed, *more]
        alone = entail(*command)
        assert entail(*command, "--jobs", 2) == alone
        assert entail(*command, "--cluster", client.scheduler.address) == alone
    assert [json.loads(line)["label"] for line in alone.out.splitlines()] == [
        f"q{n}" for n in range(400)
    ]


@pytest.mark.parametrize("more", [[], ["--jobs", 2]], ids=str)
def test_the_command_reports_every_faulty_query_before_any_answer(entail, file, more):
    listed = file("A => A\n" * 300 + "A B\nq: A\nq: A\n(A", "queries.kb")
    outcome = entail("ask", file("A"), "--queries", listed, *more)
    assert (outcome.code, outcome.out) == (2, "")
    assert re.findall(r"queries.kb:(\d+)", outcome.err) == ["301", "303", "304"]


def test_counterexamples_to_a_wide_knowledge_base(processes):
    chains = [(f"x{n}", f"x{n + 1}") for n in range(2000) if n % 10 != 9]
    kb, random = KnowledgeBase([f"{a} => {b}" for a, b in chains]), Random(0)
    pairs = [(random.randrange(2000), random.randrange(2000)) for _ in range(1500)]
    answers = list(kb.ask_many([f"x{a} => x{b}" for a, b in pairs], executor=processes))
    for (start, end), answer in zip(pairs, answers, strict=True):
        assert answer.entailed == (start <= end and start // 10 == end // 10)
        if not answer.entailed:
            model = dict(answer.counterexample.items())
            assert (model[f"x{start}"], model[f"x{end}"]) == (True, False)
            assert all(model[a] <= model[b] for a, b in chains)
