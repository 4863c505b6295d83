"""`entail prove`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import click

from cnf.errors import EntailError
from cnf.support.file_system import files
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line, Option
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Content, Exit, Note, Report, Result
from kb.proofs.argument_files import read_arguments
from kb.proofs.arguments import read_argument
from kb.proofs.prove import METHODS, checked_method, prove
from kb.results.proofs.proof import Proof, headline, html_page, latex_document
from kb.results.proofs.signs import BEYOND_ASCII, with_ascii_signs

_DOCUMENTS = {"html": html_page, "latex": latex_document}
_FILE_NAME = re.compile(r"[\w./\\:~-]*\.(?:txt|kb|md|tex|gz)")


class _Shown(NamedTuple):
    proof: Proof
    is_titled: bool
    is_numbered: bool
    has_signs: bool

    def lines(self, most: int | None) -> Iterator[str]:
        text = self.proof.to_text(self.is_numbered)
        if self.is_titled and self.proof.lines:
            text = f"{headline(self.proof)}\n{text}"
        yield from (text if self.has_signs else with_ascii_signs(text)).split("\n")

    def to_json(self) -> str:
        return self.proof.to_json()


@Command(
    "prove",
    "Find a proof of an argument, or a counterexample.",
    Argument("argument"),
    Option("--method", type=click.Choice(METHODS), help="The kind of proof.  [default: fitch]"),
    Option(
        "--format",
        "form",
        type=click.Choice(["text", "json", *_DOCUMENTS]),
        help="The form of the output.  [default: text]",
    ),
    flags.switch("--basic", help="Use no derived rule: DS, MT, DNE, DeM or LEM."),
    flags.switch("--numbered", help="Start each line of a Fitch proof with its number."),
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example='"P -> Q, ~Q |- ~P"',
    doing="proving",
    line=Line("ARGUMENT|FILE", "P -> Q, ~Q |- ~P"),
    uses_choices=False,
).defined_by
def run(
    context: Context,
    argument: str,
    method: str | None,
    form: str | None,
    basic: bool,
    numbered: bool,
) -> Result:
    """Find a natural-deduction proof of ARGUMENT, or else a counterexample. ARGUMENT may be a file
    with an argument on each line, or - for standard input. The timeout is for each argument.

    Exits 0 when every argument is valid, 1 when one is not, and 3 when that is unknown. A line
    that cannot be read is reported, the others are proved, and the exit code is 2.
    """
    if context.as_json and form not in (None, "json"):
        raise click.UsageError(f"choose one of --json and --format {form}")
    context.as_json |= form == "json"
    method = checked_method(method, basic)
    if _is_file(path := argument.strip()):
        with context.reading(path):
            arguments = read_arguments(context.source(path))
    else:
        arguments = [read_argument(argument)]
    proofs: list[Proof] = []
    for each in context.counted(arguments, "arguments", len(arguments)):
        if isinstance(each, EntailError):
            if len(arguments) == 1:
                raise each
            yield Note(f"error: {each}")
            continue
        proof = prove(each, method=method, basic=basic, **context.settings)
        if form not in _DOCUMENTS:
            if proofs and not context.as_json:
                yield ""
            shown = _Shown(proof, len(arguments) > 1, numbered, context.can_show(BEYOND_ASCII))
            yield Report(shown, proof.valid)
        proofs.append(proof)
    if form in _DOCUMENTS and proofs:
        yield Content([_DOCUMENTS[form](proofs)])
    if len(proofs) < len(arguments):
        return Exit.BAD_INPUT
    verdicts = {proof.valid for proof in proofs}
    return EXIT_FOR[False if False in verdicts else None if None in verdicts else True]


def _is_file(text: str) -> bool:
    """A missing `sheet.txt` is reported, and not taken for a symbol."""
    return text == "-" or files().is_file(text) or bool(_FILE_NAME.fullmatch(text))
