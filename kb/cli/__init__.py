"""The `entail` command: turns whatever goes wrong into one message and an exit code."""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Sequence

import click

from cnf.errors import EntailError, UndecidedError
from kb.cli import terminal
from kb.cli.app import app
from kb.cli.exits import Exit
from solvers.garbage import collect_seldom


def main(arguments: Sequence[str] | None = None) -> int:
    collect_seldom()
    try:
        with terminal.in_use():
            code = _run(list(sys.argv[1:] if arguments is None else arguments))
            terminal.flush()
            return code
    except UndecidedError as error:
        terminal.note(f"unknown: {error}; the output is not complete")
        return Exit.UNKNOWN
    except EntailError as error:
        terminal.report_error(error)
    except MemoryError:
        terminal.report_error("out of memory")
    except KeyboardInterrupt:
        terminal.report_error("interrupted")
        return Exit.INTERRUPTED
    except OSError as error:
        return _output_failed(error)
    except Exception:
        # Python's own exit code for this is 1, which would read as "not entailed".
        traceback.print_exc()
        return Exit.BUG
    return Exit.BAD_INPUT


def _run(arguments: list[str]) -> int:
    try:
        with app.make_context("entail", arguments or ["repl"]) as context:
            return int(app.invoke(context) or Exit.YES)
    except click.exceptions.Exit as finished:
        return finished.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "entail"
        is_short = isinstance(error, click.NoSuchOption) and not error.option_name.startswith("--")
        hint = "negate with ~ on the command line; " * is_short
        terminal.report_error(f"{error.format_message()} ({hint}see {command} --help)")
    return Exit.BAD_INPUT


def _output_failed(error: OSError) -> int:
    closed = isinstance(error, BrokenPipeError)
    reason = "the pipe was closed" if closed else (error.strerror or str(error)).lower()
    terminal.report_error(f"cannot write the output: {reason}")
    # Python would try the rest of its buffer again at exit.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    return Exit.PIPE_CLOSED if closed else Exit.BAD_INPUT
