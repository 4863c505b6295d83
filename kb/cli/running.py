"""Runs a command, and turns whatever goes wrong into one message and an exit code."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import current_thread, main_thread
from typing import Any

import click

from cnf.errors import EntailError, UndecidedError
from cnf.formats.input_files import InputFiles
from kb.commands.support.result import Exit
from kb.console import terminal


class Commands(click.Group):
    """Errors are dealt with before click sees them. It would exit 1, which reads as "no"."""

    def make_context(self, *arguments: Any, **keywords: Any) -> Any:
        return _guarded(super().make_context, *arguments, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        return _guarded(super().invoke, ctx)


def run(app: click.Group, arguments: Sequence[str]) -> int:
    with _unwinding_when_terminated():
        try:
            code = app.main(list(arguments) or ["repl"], "entail", standalone_mode=False)
        except click.Abort:
            code = Exit.INTERRUPTED
    return int(code or Exit.YES)


def _guarded(work: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    code = Exit.BAD_INPUT
    try:
        with terminal.in_use(), InputFiles().protected():
            outcome = work(*arguments, **keywords)
            terminal.flush()
            return outcome
    except click.exceptions.Exit:
        raise
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "entail"
        is_short = isinstance(error, click.NoSuchOption) and not error.option_name.startswith("--")
        hint = "negate with ~ on the command line; " if is_short else ""
        terminal.report_error(f"{error.format_message()} ({hint}see {command} --help)")
    except UndecidedError as error:
        terminal.note(f"unknown: {error}; the output is not complete")
        code = Exit.UNKNOWN
    except EntailError as error:
        terminal.report_error(error)
    except MemoryError:
        terminal.report_error("out of memory")
    except KeyboardInterrupt:
        terminal.report_error("interrupted")
        code = Exit.INTERRUPTED
    except OSError as error:
        code = _output_failed(error)
    except Exception:
        # Python's own exit code for this is 1, which would read as "not entailed".
        import traceback

        traceback.print_exc()
        code = Exit.BUG
    raise click.exceptions.Exit(code)


def _output_failed(error: OSError) -> Exit:
    closed = isinstance(error, BrokenPipeError)
    reason = "the pipe was closed" if closed else (error.strerror or str(error)).lower()
    terminal.report_error(f"cannot write the output: {reason}")
    # Python would try the rest of its buffer again at exit.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    return Exit.PIPE_CLOSED if closed else Exit.BAD_INPUT


@contextmanager
def _unwinding_when_terminated() -> Iterator[None]:
    """By default these signals end Python on the spot, which would leave temporary files."""
    ending = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP")]
    taken = [each for each in ending if signal.getsignal(each) is signal.SIG_DFL]
    taken = taken if current_thread() is main_thread() else []
    for each in taken:
        signal.signal(each, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        for each in taken:
            signal.signal(each, signal.SIG_DFL)
