"""How a command that gives models writes them: as text, or in a format that `validate` reads."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import click

from cnf.formats.configurations import writer
from cnf.formats.configurations.writer import FORMAT_OF_SUFFIX, FORMATS, ONE_A_FILE, Model
from cnf.formats.writing import format_suffix
from kb.commands.support import flags
from kb.commands.support.command import Option
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output
from kb.results.describe import model_text

FLAGS = (
    Option(
        "--format",
        "form",
        type=click.Choice(["text", *FORMATS], case_sensitive=False),
        metavar="NAME",
        help="text, csv, tsv, json, jsonl, or FeatureIDE's xml or config, which for several models "
        "need a folder as -o.  [default: by the suffix of -o, else text]",
    ),
    flags.OUTPUT,
)


class ModelOutput:
    """The values of FLAGS. Make it after reading and before the search: it checks them."""

    def __init__(
        self, context: Context, form: str | None, output: str | None, only_true: bool = False
    ) -> None:
        self._context, self._only_true = context, only_true
        self.path = None if output == "-" else output
        self.is_default = form in (None, "text") and self.path is None  # the command's own output
        self._form = form or self._form_of_path()
        if context.as_json and self._form not in ("json", "jsonl"):
            raise click.UsageError(f"--json cannot be used with the format {self._form}")
        if only_true and self._form in ("csv", "tsv", "xml"):
            raise click.UsageError(f"--only-true cannot be used with the format {self._form}")
        self._is_folder = self._form in ONE_A_FILE and bool(
            self.path and writer.is_folder(self.path)
        )
        if self._is_folder and self.path:
            writer.check_folder(self.path)
            context.check_outputs(writer.probe_of(self.path))
        else:
            context.check_outputs(self.path)

    def _form_of_path(self) -> str:
        suffix = format_suffix(self.path or "")
        if suffix in FORMAT_OF_SUFFIX:
            return FORMAT_OF_SUFFIX[suffix]
        if suffix not in ("", ".txt"):
            known = ", ".join(f".{each}" for each in ("txt", *FORMATS))
            raise click.UsageError(f"give --format, or end the name after -o in one of {known}")
        return "jsonl" if self._context.as_json else "text"

    def lines(self, models: Iterable[Model]) -> Iterator[str]:
        if self._form == "text" or (self._only_true and self._form == "jsonl"):
            return (model_text(each, self._only_true, self._form != "text") for each in models)
        if self._only_true and self._form == "json":
            return writer.json_array(model_text(each, True, as_json=True) for each in models)
        return writer.configuration_lines(models, None, self._form)

    def write(self, models: Iterable[Model]) -> Output:
        """Use as `yield from output.write(models)`. Every model has the same symbols."""
        if self._is_folder and self.path:
            writer.write_configurations(models, None, self.path, self._form)
        else:
            yield Content((line + "\n" for line in self.lines(models)), self.path)
