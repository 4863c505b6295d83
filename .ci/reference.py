"""Writes the pages of docs/reference/ that come from the commands and the docstrings.

Usage: python .ci/reference.py
"""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import click

import cnf
import kb
import solvers
from kb.cli.app import app
from kb.repl.lines import COMMANDS

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
NOTICE = "<!-- Do not edit: python .ci/reference.py writes this page. -->"
PACKAGES = ("kb", "cnf", "solvers")
SECTIONS = (
    "Knowledge bases",
    "Functions",
    "Sentences",
    "Results and data",
    "Errors and warnings",
    "Constants and types",
)


def pages() -> dict[str, str]:
    lines = {"commands.md": command_page(), "repl.md": repl_page()}
    lines |= {f"{package.__name__}.md": api_page(package) for package in (kb, cnf, solvers)}
    return {name: "\n".join([NOTICE, "", *page]).rstrip() + "\n" for name, page in lines.items()}


def as_markdown(text: str) -> str:
    """Plain help text on one line, with flags as code and no accidental markup."""
    escaped = re.sub(r"[*_\[\]|]", r"\\\g<0>", " ".join(text.split())).replace("<", "&lt;")
    return re.sub(r"(?<![\w`-])--[a-z][\w-]*", r"`\g<0>`", escaped)


def code_cell(text: str) -> str:
    return "`" + text.strip().replace("|", "\\|") + "`"


def command_page() -> Iterator[str]:
    yield from ["# Command reference", ""]
    yield "[Commands](../commands.md) explains what they share. `--help` prints the same text."
    yield ""
    yield from command_sections(click.Context(app, info_name="entail", **app.context_settings))


def command_sections(context: click.Context) -> Iterator[str]:
    command = context.command
    usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
    yield from [f"## `{context.command_path}`", "", "```text", usage, "```", ""]
    description = inspect.cleandoc(command.help or "").partition("\f")[0]
    for paragraph in [*description.split("\n\n"), *filter(None, [command.epilog])]:
        if paragraph.startswith("\b"):  # click's mark for a paragraph that keeps its lines
            yield from ["```text", paragraph.removeprefix("\b\n"), "```", ""]
        else:
            yield from [as_markdown(paragraph), ""]
    options = [parameter for parameter in command.params if isinstance(parameter, click.Option)]
    records = [record for option in options if (record := option.get_help_record(context))]
    if records:
        yield from ["| option | meaning |", "|---|---|"]
        yield from (f"| {code_cell(flag)} | {as_markdown(text)} |" for flag, text in records)
        yield ""
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            subcommand = command.get_command(context, name)
            if not subcommand.hidden:
                yield from command_sections(click.Context(subcommand, context, name))


def repl_page() -> Iterator[str]:
    yield from ["# REPL reference", ""]
    yield "[REPL input](repl-input.md) explains how a line is read. `help` lists these too."
    yield from ["", "| command | does | example |", "|---|---|---|"]
    for name, command in COMMANDS.items():
        usage = code_cell(f"{name} {command.line.usage}")
        example = code_cell(f"{name} {command.line.example}") if command.line.example else ""
        yield f"| {usage} | {as_markdown(command.short_help)} | {example} |"


def api_page(package: ModuleType) -> Iterator[str]:
    yield from [f"# `{package.__name__}`", ""]
    yield "These are summaries. For parameters, results, errors and examples, use `help()`,"
    yield "or [build the site](../../CONTRIBUTING.md), where this page has the whole docstrings."
    base_class_first = sorted(package.__all__, key=lambda name: (name != "Sentence", name))
    exported = {name: getattr(package, name) for name in base_class_first}
    for section in SECTIONS:
        names = [name for name, value in exported.items() if section_of(value) == section]
        if names:
            yield from ["", f"## {section}", ""]
        for name in names:
            value = exported[name]
            if section == "Constants and types":
                yield f"- `{name}`"
                continue
            yield list_item(name, value)
            if inspect.isclass(value):
                yield from (f"    {list_item(*member)}" for member in members(value))


def section_of(value: object) -> str:
    if value is kb.KnowledgeBase:
        return "Knowledge bases"
    if inspect.isroutine(value):
        return "Functions"
    if not inspect.isclass(value) or not is_ours(value):
        return "Constants and types"
    if issubclass(value, Exception):
        return "Errors and warnings"
    return "Sentences" if issubclass(value, cnf.Sentence) else "Results and data"


def is_ours(cls: type) -> bool:
    return cls.__module__.partition(".")[0] in PACKAGES


def members(cls: type) -> list[tuple[str, object]]:
    """The documented methods and properties, less those of an exported base class."""
    found: dict[str, object] = {}
    for base in filter(is_ours, cls.__mro__):
        if base is not cls and base.__name__ in kb.__all__:
            break
        for name, member in vars(base).items():
            is_method = inspect.isroutine(member) or isinstance(member, property)
            if is_method and not name.startswith("_") and member.__doc__:
                found.setdefault(name, member)
    return sorted(found.items())


def list_item(name: str, value: object) -> str:
    summary = " ".join(inspect.cleandoc(value.__doc__ or "").partition("\n\n")[0].split())
    return f"- `{name}`: {summary}".removesuffix(": ")


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, text in pages().items():
        (FOLDER / name).write_text(text, "utf-8")
