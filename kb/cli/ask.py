"""`entail ask`."""

from __future__ import annotations

from contextlib import closing
from typing import Any

import click

from cnf.coercion.convert import as_sentence
from cnf.formats.kb_format.reader import LabelledQuery
from cnf.formats.writing import is_replaced
from kb.cli import flags, inputs, workers
from kb.cli.exits import Exit
from kb.console import terminal, waiting
from kb.knowledge_base import KnowledgeBase


@click.command(short_help="Decide whether queries follow from FILE.")
@flags.knowledge
@click.argument("typed", nargs=-1, metavar="[QUERY]...")
@click.option("--queries", "queries_file", metavar="FILE", help="Ask each sentence in this file.")
@click.option("--proof", metavar="OUT", help="Write a DRAT proof, and its formula as OUT.cnf.")
@flags.as_json
@workers.flags
@flags.solver
@waiting.shown("asking")
def ask(
    file: str,
    told: tuple[str, ...],
    typed: tuple[str, ...],
    queries_file: str | None,
    as_json: bool,
    jobs: int | None,
    cluster: str | None,
    **solver_flags: Any,
) -> Exit:
    """Decide whether each QUERY follows from FILE. With no query, those in FILE are used.

    Exits 0 when all are entailed, 1 when any is not, and otherwise 3. The timeout is for each.
    """
    settings = flags.solver_settings(solver_flags)
    proof = settings.pop("proof", None)
    if proof is not None and not is_replaced(proof):
        raise click.UsageError("--proof needs a plain file, since OUT.cnf goes beside it")
    if file == queries_file == "-":
        raise click.UsageError("standard input can hold the sentences or the queries, not both")
    queries: list[LabelledQuery] = [(inputs.read_query(text), None) for text in typed]
    if queries_file is not None:
        queries += inputs.read_queries(queries_file)
    document = inputs.read_document(file, told)
    if proof is not None:
        inputs.check_outputs(proof, f"{proof}.cnf")
    if not typed and queries_file is None:
        queries = [(entry.sentence, entry.label) for entry in document.queries]
    if not queries:
        raise click.UsageError("there is nothing to ask: give a QUERY, or a file with --queries")
    if proof is not None and len(queries) > 1:
        raise click.UsageError("--proof takes one query: join several with &")
    verdicts = set()
    with workers.executor_for(jobs, cluster) as executor:
        kb = KnowledgeBase(document)
        with closing(
            kb.reports(queries, as_json=as_json, executor=executor, **settings)
        ) as reports:
            for entailed, text, _ in waiting.counted(reports, "answered", len(queries)):
                verdicts.add(entailed)
                terminal.show([text if as_json else terminal.coloured(entailed, text)])
                terminal.flush()
    if proof is not None:
        from kb.cli.verify import write_refutation

        waiting.retitle("writing the proof")
        formula = document.formula(as_sentence(queries[0][0]))
        verdicts |= set() if write_refutation(formula, proof, settings) else {None}
    return Exit.NO if False in verdicts else Exit.UNKNOWN if None in verdicts else Exit.YES
