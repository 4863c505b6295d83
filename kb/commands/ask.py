"""`entail ask`."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing

import click

from cnf.coercion.convert import SentenceLike, as_sentence
from cnf.errors import EntailWarning, warn
from cnf.formats.kb_format.reader import LabelledQuery, parse_queries
from cnf.formats.reading import name_of, read_utf8
from cnf.formats.review import review
from cnf.formats.spreadsheet.recognition import looks_like_table
from cnf.formats.writing import is_replaced
from kb.commands.support import flags, workers
from kb.commands.support.command import Argument, Command, Line, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Note, Part, Report, Result


@Command(
    "ask",
    "Decide whether queries follow.",
    *flags.KNOWLEDGE,
    Argument("typed", nargs=-1, metavar="[QUERY]..."),
    flags.path(
        "--queries",
        "queries_file",
        role=Role.INPUT,
        metavar="FILE",
        help="Ask each sentence in this file.",
    ),
    flags.path("--proof", help="Write a DRAT proof, and its formula as OUT.cnf."),
    flags.JSON,
    *workers.FLAGS,
    *flags.any_solver(),
    example='rules.kb "Rain => Wet"',
    doing="asking",
    line=Line("SENTENCE", "Rain => Wet"),
).defined_by
def run(
    context: Context,
    typed: Sequence[str],
    queries_file: str | None,
    proof: str | None,
    jobs: int | None,
    cluster: str | None,
) -> Result:
    """Decide whether each QUERY follows from FILE. With no query, those in FILE are used.

    Exits 0 when all are entailed, 1 when any is not, and otherwise 3. The timeout is for each.
    """
    if proof is not None:
        flags.check_proof(proof, context.settings)
        if not is_replaced(proof):
            raise click.UsageError("--proof needs a plain file, since OUT.cnf goes beside it")
    if context.session and queries_file and not typed[0].strip():
        typed = ()
    queries: list[LabelledQuery] = [
        (
            as_sentence(each, scope=context.scope())
            if isinstance(each, str)
            else as_sentence(each),
            None,
        )
        for each in map(context.query, typed)
    ]
    if queries_file is not None:
        queries += _read_queries(context, queries_file)
    elif not typed:
        queries = context.stored_queries()
    kb = context.kb
    if not queries:
        raise click.UsageError("there is nothing to ask: give a QUERY, or a file with --queries")
    if proof is not None:
        context.check_outputs(proof, f"{proof}.cnf")
        if len(queries) > 1:
            raise click.UsageError("--proof takes one query: join several with &")
    verdicts = set()
    with workers.executor_for(jobs, cluster) as executor:
        reports = kb.reports(
            queries, as_json=context.as_json, executor=executor, **context.settings
        )
        with closing(reports):
            for report in context.counted(reports, "answered", len(queries)):
                verdicts.add(report.entailed)
                yield Report(report, report.entailed)
    if proof is not None and not (yield from _write_proof(context, queries[0][0], proof)):
        verdicts.add(None)
    return Exit.NO if False in verdicts else Exit.UNKNOWN if None in verdicts else Exit.YES


def _read_queries(context: Context, path: str) -> list[LabelledQuery]:
    stream = context.source(path)
    with context.reading(path):
        data, name = read_utf8(stream), name_of(stream)
    queries: list[LabelledQuery]
    if looks_like_table(data, name):
        from cnf.formats.spreadsheet.reader import table_document

        document = table_document(data, name)
        queries = [(each.sentence, each.label) for each in document.entries + document.queries]
    else:
        queries, document = parse_queries(data.decode(), name, context.scope())
    review(document)
    return queries


def _write_proof(context: Context, query: SentenceLike, path: str) -> Generator[Part, None, bool]:
    """Returns whether the solver finished."""
    from cnf.formats.dimacs.writer import write_dimacs
    from solvers import Status, solve

    context.retitle("writing the proof")
    formula = context.formula(query)
    result = solve(formula, proof=path, **context.settings)
    if result.status is Status.UNSAT:
        write_dimacs(formula, f"{path}.cnf")
        yield Note(f"to check the proof: entail verify {path}.cnf {path}")
    else:
        warn(f"no proof is written: {result.reason or 'the query does not follow'}", EntailWarning)
    return result.status is not Status.UNKNOWN
