"""`entail verify`."""

from __future__ import annotations

import json

from cnf.errors import printable
from cnf.formats.reading import name_of, read_bytes, to_utf8
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Role
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Result
from solvers import checker


@Command(
    "verify",
    "Check that a DRAT proof refutes FILE.",
    flags.FILE,
    Argument("proof", Role.INPUT),
    flags.LET,
    flags.JSON,
    example="hard.cnf hard.drat",
    doing="verifying",
    in_session=False,
    prints_sentences=False,
).defined_by
def run(context: Context, proof: str) -> Result:
    """Check that PROOF, in text or binary DRAT, refutes FILE. Exits 0 if so and 1 if not."""
    stream = context.source(proof)
    with context.reading(proof):
        steps = read_bytes(stream)
    if not checker.is_binary(steps):
        steps = to_utf8(steps, name_of(stream))
    found = checker.verify(context.formula(), steps)
    if context.as_json:
        yield json.dumps(found._asdict())
    else:
        yield [f"c {printable(found.reason)}", "s VERIFIED" if found.verified else "s NOT VERIFIED"]
    return EXIT_FOR[found.verified]
