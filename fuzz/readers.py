"""Fuzzes one reader: readers.py READER CORPUS_FOLDER [libFuzzer options]."""

import bz2
import gzip
import io
import json
import lzma
import sys
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import atheris  # type: ignore[import-untyped]

with atheris.instrument_imports(include=["cnf"]):
    from cnf import Formula, parse, read_dimacs, write_dimacs
    from cnf.errors import EntailError
    from cnf.formats.feature_models import featureide, uvl  # noqa: F401
    from cnf.formats.opb import reader as opb_reader  # noqa: F401
    from cnf.formats.spreadsheet.costs import read_costs
    from cnf.formats.table import load_formula, load_problem
    from cnf.grounding import context, sentences  # noqa: F401

from kb import KnowledgeBase
from solvers import Status, solve
from solvers.checker import verify

T = TypeVar("T")

ROOT = Path(__file__).resolve().parent.parent
MOST_VARIABLES_SOLVED = 40
# A short header can ask for millions of symbols, which is slow and allowed.
MOST_VARIABLES_SAVED = 300
SENTENCES = [
    "TELL\np2 => p3; a & b => c;\nASK\nc\n",
    '"a \\u{301}\\"": v v\n v v(a) # note\n// more\nb[1]: „é“ <- f(g[1, -2], x.y)\n',
    "exactly(1, a,\n atleast(2, b, not c, true))\n or v\n",
]
TABLES = [
    'sep=;\nShop;;\n\nID;Rule;Comment\nr1;"A => ""b c""";"two\nlines"\n;;\nr2;atmost(1, A, B);\n',
    "r1,A | B,why\nr2,'-A,\n",
    "label\trule\nConclusion\ta :- b.\n",
]
FEATURE_MODELS = [
    "namespace N\nfeatures\n\tA {x 1, s 'a', v [1.5, {k true}], constraint B}\n\t\t[1..*] /* c */\n"
    '\t\t\tB {x 2}\n\t\t\t"c d" // e\nconstraints\n\t!B => ("c d" <=>\n A) => B\n\tsum(x) > '
    "B.x * 2\n",
    '<featureModel><struct><and name="A"><attribute name="p" type="long" value="1"/>'
    '<alt mandatory="true" name="B"><feature name="C"/></alt></and></struct><constraints><rule>'
    "<imp><var>A</var><not><var>C</var></not></imp></rule></constraints></featureModel>",
]
OPB = [
    "* #variable= 3 #constraint= 2\nmin: 2 x1 -3 x2 ~x3 ;\n+1 x1\n+2 ~x2 >= 1;\n@a x1 - x3 = 0;\n",
    'soft: 6 ;\n* name x1 "a b"\n[2] +1 x1 >= 1 ;\n[5] 3*y[1] -1 x1 <= -1 ; * note\n',
]
SCHEMAS = [
    "let N = 3\nb: for x in 1..N if x mod 2 == 1:\n  B[x] <=> any(P[i] for i in x-1..x+1)\n",
    'let t = {a: 2, "b c": 0.5}\natmost(len(t), t[o]*P(f(o)) for o in t if o not in {c})\n',
    "let S = {x*x for x in -2..2}\n∀x∈S: A | exists y, z in S if x < y <= abs(z): ~R[y,z div 2]\n",
]
PROOFS = [b"1 0\nd 1 2 0\nc note\n3 -1 0\n0\n", b"a\x02\0d\x02\x04\0a\0"]
DIMACS = [
    "c prose\np cnf 3 2\n1 -2 0 2\n\t3 0\n%\n0\n",
    "p cnf 2 3\r\n1 2\r\n-1 2\r\n-2 0\r\n",
    'c 1$ a b\nc 2 B nonbool "x"\nc 3 "\\u{301}"\nc 4 v(a)\np cnf 4 2\n1 +2 0\n-3 4 0\n0\n',
    "p cnf 0 0\n",
]


def attempt(read: Callable[[], T]) -> T | None:
    """What was read, or None after a refusal that is fit to print."""
    try:
        return read()
    except EntailError as error:
        message = str(error)
    assert message.replace("\n", "").isprintable(), ascii(message)
    return None


def named(data: bytes, name: str) -> io.BytesIO:
    stream = io.BytesIO(data)
    stream.name = name
    return stream


def check_saving(data: bytes, name: str) -> None:
    loaded = attempt(lambda: KnowledgeBase.load(named(data, name)))
    if loaded is None:
        return
    told = [(entry.label, entry.sentence) for entry in loaded]
    for _, sentence in told:
        assert parse(str(sentence)) == sentence
    saved = named(b"", name)
    loaded.save(saved)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        again = KnowledgeBase.load(named(saved.getvalue(), name))
    # Saving adds a tautology for each symbol that is in no sentence.
    idle = set(loaded.symbols).difference(*(sentence.symbols for _, sentence in told))
    assert len(again) == len(told) + len(idle)
    assert [(entry.label, entry.sentence) for entry in again][: len(told)] == told
    assert set(again.symbols) == set(loaded.symbols)


def check_formula(formula: Formula) -> None:
    written = io.BytesIO()
    write_dimacs(formula, written)
    assert read_dimacs(io.BytesIO(written.getvalue())) == formula
    if formula.num_vars > MOST_VARIABLES_SOLVED:
        return
    cdcl, dpll = solve(formula, solver="cdcl"), solve(formula, solver="dpll")
    walksat = solve(formula, solver="walksat", max_flips=50)
    assert cdcl.status is dpll.status is not Status.UNKNOWN
    assert walksat.status is not Status.UNSAT
    for result in (cdcl, dpll, walksat):
        if result.model is not None:
            assert cdcl.status is Status.SAT
            assert formula.count_true(result.model) == len(formula)


def fuzz_sentences(data: bytes) -> None:
    sentence = attempt(lambda: parse(data.decode(errors="surrogateescape")))
    if sentence is not None:
        assert parse(str(sentence)) == sentence
    check_file(data, attempt(lambda: load_formula(io.BytesIO(data))))


def fuzz_schema(data: bytes) -> None:
    # With the real limits, an input that is allowed could take longer than the fuzzer waits.
    vars(context).update(MAX_BINDINGS_TRIED=5000, MAX_GROUND_SIZE=5000)
    check_file(data, attempt(lambda: load_formula(io.BytesIO(data))))


def fuzz_dimacs(data: bytes) -> None:
    check_file(data, attempt(lambda: read_dimacs(io.BytesIO(data))))


def fuzz_features(data: bytes) -> None:
    check_file(data, attempt(lambda: load_formula(io.BytesIO(data))))


def fuzz_costs(data: bytes) -> None:
    attempt(lambda: read_costs(io.BytesIO(data), {"A"}))
    attempt(lambda: load_problem(named(data, "a.wcnf")))


def fuzz_opb(data: bytes) -> None:
    loaded = attempt(lambda: KnowledgeBase.load(named(data, "a.opb")))
    if loaded is None or len(loaded.symbols) > MOST_VARIABLES_SOLVED:
        return
    saved = named(b"", "a.opb")
    loaded.save(saved)
    again = KnowledgeBase.load(named(saved.getvalue(), "a.opb"))
    assert again.symbols == loaded.symbols
    assert (again.objective is None) == (loaded.objective is None)
    assert (again.model() is None) == (loaded.model() is None)


def fuzz_table(data: bytes) -> None:
    check_file(data, attempt(lambda: load_formula(named(data, "a.csv"))), "a.csv")


def fuzz_proof(data: bytes) -> None:
    assert not verify(Formula([[1, 2], [-1, 2], [1, -2], [3, -1]]), data).verified


def check_file(data: bytes, formula: Formula | None, name: str = "a.kb") -> None:
    if formula is not None:
        check_formula(formula)
        if formula.num_vars <= MOST_VARIABLES_SAVED:
            check_saving(data, name)


def seeds(reader: str) -> Iterator[bytes]:
    examples = sorted((ROOT / "examples").glob("*.kb"))
    if reader == "proof":
        yield from PROOFS
        return
    if reader == "table":
        texts = TABLES
    elif reader == "schema":
        texts = SCHEMAS
    elif reader == "opb":
        texts = OPB
    elif reader == "costs":
        texts = [
            'Part,Price\nA,"$1,200.50"\nB,(3)\n',
            "A;1 200,5 kr\n",
            "p wcnf 2 2 9\n9 1 0\n3 -1 2 0\n",
        ]
    elif reader == "features":
        texts = [*FEATURE_MODELS, (ROOT / "examples/car.uvl").read_text("utf-8")]
    elif reader == "sentences":
        spellings = (ROOT / "tests/cases/spellings.tsv").read_text("utf-8").splitlines()
        texts = SENTENCES + [row.split("\t")[0] for row in spellings]
        for path in (ROOT / "tests/cases").glob("*.jsonl"):
            cases = map(json.loads, path.read_text("utf-8").splitlines())
            texts += [case.get("query") or case["text"] for case in cases]
        texts += [path.read_text("utf-8") for path in examples]
    else:
        texts = DIMACS + [KnowledgeBase.load(path).to_dimacs() for path in examples]
    yield from map(str.encode, texts)
    yield from (texts[0].encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32"))
    yield from (module.compress(texts[0].encode()) for module in (gzip, lzma, bz2))


def main() -> None:
    program, reader, corpus, *options = sys.argv
    target = {
        "sentences": fuzz_sentences,
        "schema": fuzz_schema,
        "dimacs": fuzz_dimacs,
        "table": fuzz_table,
        "features": fuzz_features,
        "costs": fuzz_costs,
        "opb": fuzz_opb,
        "proof": fuzz_proof,
    }[reader]
    warnings.simplefilter("ignore")
    Path(corpus).mkdir(exist_ok=True)
    for number, seed in enumerate(seeds(reader)):
        Path(corpus, f"seed-{number}").write_bytes(seed)
    defaults = ["-max_len=1024", "-timeout=10", "-print_final_stats=1"]
    atheris.Setup([program, corpus, *defaults, *options], target)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
