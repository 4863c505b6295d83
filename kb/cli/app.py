"""The list of commands."""

import click

from kb.cli import ask, check, compare, convert, generate, phase, questions, repl, solve, verify
from kb.cli.running import Commands


@click.group(
    cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(package_name="entail-kb", message="entail %(version)s")
def app() -> None:
    """Ask what follows from a knowledge base.

    A FILE holds sentences, a table or DIMACS, and - is standard input. With no command,
    the REPL opens.
    """


for command in (
    repl.repl,
    ask.ask,
    check.check,
    questions.why,
    questions.backbone,
    questions.models,
    questions.count,
    questions.abduce,
    verify.verify,
    convert.cnf,
    convert.dimacs,
    solve.solve,
    generate.generate,
    phase.phase,
    compare.compare,
):
    app.add_command(command)
