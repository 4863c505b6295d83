"""Where lark may keep its tables between runs.

They are a pickle, and loading one runs code. So they are kept only where nobody else can write,
and otherwise built anew. lark ignores tables that are for another grammar or version.
"""

from __future__ import annotations

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cnf.support.file_system import files

if TYPE_CHECKING:
    from lark import Lark


def open_grammar(beside: str, name: str, **options: Any) -> Lark:
    from lark import Lark

    options |= {"rel_to": beside, "parser": "lalr"}
    try:
        return Lark.open(f"{name}.lark", cache=tables_file(name), **options)
    except OSError:  # a full disk, say
        return Lark.open(f"{name}.lark", **options)


def open_extension(beside: str, name: str, **options: Any) -> Lark:
    """A grammar that continues `grammar.lark`. An %import would rename the rules it extends."""
    from lark import Lark

    paths = [Path(__file__).with_name("grammar.lark"), Path(beside).with_name(f"{name}.lark")]
    text = "\n".join(path.read_text("utf-8") for path in paths)
    try:
        return Lark(text, parser="lalr", cache=tables_file(name), **options)
    except OSError:
        return Lark(text, parser="lalr", **options)


def tables_file(name: str = "grammar") -> str | bool:
    """False if there is no safe place."""
    if not files().is_real:
        return False
    with suppress(OSError, RuntimeError):
        is_windows = sys.platform == "win32"
        chosen = os.environ.get("LOCALAPPDATA" if is_windows else "XDG_CACHE_HOME", "")
        folder = (Path(chosen) if os.path.isabs(chosen) else Path.home() / ".cache") / "entail"
        folder.parent.mkdir(0o700, exist_ok=True)
        folder.mkdir(0o700, exist_ok=True)
        path = folder.resolve() / f"{name}-{sys.implementation.cache_tag}.lark"
        # Windows has no modes to look at, but a user's profile is private.
        if path.is_relative_to(Path.home()) if is_windows else _is_private(path):
            return str(path)
    return False


def _is_private(path: Path) -> bool:
    os.close(os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW | os.O_NONBLOCK, 0o600))
    for level, each in enumerate([path, *path.parents]):
        status = each.lstat()
        # In a sticky folder further up, such as /tmp, others cannot replace what is ours.
        is_sticky = level > 1 and status.st_mode & stat.S_ISVTX
        if status.st_uid not in (0, os.getuid()) or (status.st_mode & 0o022 and not is_sticky):
            return False
    return True
