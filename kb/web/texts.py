"""The content of files: as a request gives it, and as it is read from the disk at the start."""

from __future__ import annotations

import os
import re
import shlex
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from cnf.errors import EntailError, EntailWarning, shorten, withheld
from cnf.formats.feature_models.recognition import looks_like_uvl
from cnf.formats.reading import read_utf8, standard_input
from cnf.formats.table import load_document
from cnf.formats.writing import format_suffix
from cnf.support.file_system import Disk, using
from kb.web.errors import RequestError

HERE = Path(__file__).parent


class Text(NamedTuple):
    name: str  # for messages, and its suffix may tell the format; never looked up on the disk
    data: bytes

    @property
    def format(self) -> str:
        return format_suffix(self.name)[1:]

    def fields(self) -> dict[str, str]:
        return {"name": self.name, "format": self.format, "text": self.data.decode()}


def posted_text(value: object, key: str, stem: str) -> Text:
    """From a string, or from {"text", "name", "format"}. Without a name it is called `stem`."""
    given = value if isinstance(value, dict) else {"text": value}
    if unknown := given.keys() - {"text", "name", "format"}:
        raise RequestError(f"{key} has text, name and format, and no {shorten(min(unknown))}")
    text, name, form = given.get("text"), given.get("name") or "", given.get("format") or ""
    if not (isinstance(text, str) and isinstance(name, str) and isinstance(form, str)):
        raise RequestError(f"{key} takes a file's content, and any name or format, as strings")
    if not re.fullmatch(r"[A-Za-z]{0,10}", form):
        raise RequestError(f"a format is a file's suffix, such as kb or uvl, not {shorten(form)}")
    name = re.split(r"[/\\]", name)[-1] or stem
    if len(name) > 255 or not name.isprintable():
        raise RequestError("a name has at most 255 characters, all printable")
    if form and format_suffix(name) != f".{form.lower()}":
        name += f".{form.lower()}"
    return Text(name, text.encode())


class _Recorder(Disk):
    """Keeps each file that a model's imports lead to."""

    def __init__(self, folder: str) -> None:
        self._folder = folder or os.curdir
        self.contents: dict[str, bytes] = {}

    def is_file(self, path: str) -> bool:
        if found := super().is_file(path):
            self.contents[os.path.relpath(path, self._folder)] = read_utf8(path)
        return found


def read_with_imports(path: str) -> tuple[Text, dict[str, bytes]]:
    """The imports are keyed by their paths from the file's folder."""
    if path == "-":
        return Text("input", read_utf8(standard_input())), {}
    text = Text(os.path.basename(path), read_utf8(path))
    recorder = _Recorder(os.path.dirname(path))
    if b"imports" in text.data and looks_like_uvl(text.data, path):
        # Errors and warnings are reported when the text is opened.
        with using(recorder), withheld(EntailWarning), suppress(EntailError):
            load_document(path)
    return text, recorder.contents


def read_examples() -> dict[str, Text]:
    """A wheel has them in this package, and a checkout at its top."""
    folder = HERE / "examples" if (HERE / "examples").is_dir() else HERE.parents[1] / "examples"
    paths = [each for each in folder.rglob("*") if each.suffix not in ("", ".py", ".pyc")]
    names = sorted(each.relative_to(folder).as_posix() for each in paths)
    return {name: Text(name, (folder / name).read_bytes()) for name in names}


def example_summary(example: Text) -> dict[str, str]:
    """Its kind is rules, proof, or data that goes with some rules."""
    comments = re.findall(r"^(?:#|//|\*) (?!#variable)(.*)", example.data.decode(), re.MULTILINE)
    comments = [each.strip() for each in comments]
    kinds = {"txt": "proof", "csv": "data"}
    return {
        "name": example.name,
        "format": example.format,
        "kind": kinds.get(example.format, "rules"),
        "description": re.split(r"[.:](?: |$)", " ".join(comments))[0],
        **_suggestion(comments),
    }


def _suggestion(comments: list[str]) -> dict[str, str]:
    """The query or the grid of the command in a comment "Try: entail COMMAND FILE ..."."""
    tried = next((each for each in comments if each.startswith("Try: entail ")), "")
    words = shlex.split(tried)[2:]
    following = dict(pairwise(words))
    if "--grid" in following:
        return {"grid": following["--grid"]}
    if words[:1] not in (["ask"], ["why"]):
        return {}
    told = following.get("--tell")
    return {"query": f"({told}) => ({words[2]})" if told else words[2]}
