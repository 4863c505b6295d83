"""The loop on a terminal."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from kb.commands.support.workspace import Quit
from kb.console import terminal
from kb.repl.editing import Completions, Highlighting
from kb.repl.lines import is_unfinished
from kb.repl.shell import Shell

_GREETING = (
    "Type a sentence to tell it, or end it with ? to ask. Tab completes; help lists commands."
)


def converse(shell: Shell) -> None:
    session: PromptSession[str] = PromptSession(
        [("bold", "entail> ")],
        history=_history(),
        completer=Completions(shell.space),
        complete_while_typing=False,
        lexer=Highlighting(),
        multiline=True,
        prompt_continuation="   ...> ",
        key_bindings=_keys(),
    )
    shell.is_at_terminal = True
    terminal.show([_GREETING])
    while True:
        try:
            text = session.prompt()
            try:
                shell.run_lines(text.split("\n"), "<input>")
            except KeyboardInterrupt:
                terminal.note("interrupted")
        except KeyboardInterrupt:
            continue
        except (EOFError, Quit):
            if not shell.space.has_unsaved_changes or _confirms_leaving():
                return


def _keys() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter")
    def _(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if is_unfinished(buffer.text):
            buffer.insert_text("\n")
        else:
            buffer.validate_and_handle()

    return keys


def _confirms_leaving() -> bool:
    try:
        reply: str = PromptSession(
            "There are unsaved changes. Leave without saving? [y/N] "
        ).prompt()
    except EOFError:
        return True
    except KeyboardInterrupt:
        return False
    return reply.strip().lower() in ("y", "yes")


def _history() -> History:
    """If the file cannot be written, the history is kept in memory."""
    with suppress(OSError, RuntimeError):
        path = Path(
            os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state",
            "entail",
            "history",
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
        return _ForgivingHistory(path)
    return InMemoryHistory()


class _ForgivingHistory(FileHistory):
    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            super().store_string(string)
