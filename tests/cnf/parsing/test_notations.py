"""Input is read as it was meant, or draws a warning or an error that names the cause."""

import json
import warnings

import pytest

from cnf import EntailError, parse
from cnf.formats.table import load_document
from kb import KnowledgeBase
from tests.oracle import ROOT, entails

CASES = [
    json.loads(line)
    for name in ("notations.jsonl", "more_notations.jsonl")
    for line in (ROOT / "tests" / "cases" / name).read_text("utf-8").splitlines()
]


def are_equivalent(found, texts):
    meant = list(map(parse, texts))
    pairs = zip(found, meant, strict=False)
    return len(found) == len(meant) and all(entails([a], b) and entails([b], a) for a, b in pairs)


@pytest.mark.parametrize(
    "case", CASES, ids=lambda case: ascii(case.get("query") or case["text"])[:60]
)
def test_case(case, file):
    kb = None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            if "query" in case:
                told, asked = [parse(case["query"])], []
            else:
                kb = KnowledgeBase.load(path := file(case["text"], case["file"]))
                told = [entry.sentence for entry in kb]
                asked = [entry.sentence for entry in load_document(path).queries]
        except EntailError as error:
            said = [getattr(error, "message", str(error))]
        else:
            said = [
                str(each.message).replace(str(path.parent) if kb else "\0", "") for each in caught
            ]
    if said or case["means"] is None:
        assert case.get("or says", "\0").lower() in " ".join(said).lower(), said
    else:
        means = case["means"]
        assert are_equivalent(told, [means] if "query" in case else means), told
        assert are_equivalent(asked, case.get("asks", [])), asked
    for name in ("saved.kb", "saved.cnf", "saved.csv") if kb is not None else ():
        kb.save(saved := file("", name))
        again = KnowledgeBase.load(saved)
        assert set(again.symbols) == set(kb.symbols)
        assert name == "saved.cnf" or [str(each) for each in again] == [str(each) for each in kb]
