"""The commands that the API has, and how a request's JSON becomes the values of their parameters.

A parameter's role decides: one that writes a path or starts processes is left out, and one that
reads a path takes the content.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import click

from cnf.errors import shorten
from kb.commands import Table
from kb.commands.support.command import Argument, Command, Parameter, Role
from kb.web.errors import RequestError
from kb.web.texts import Text, posted_text

Json = dict[str, Any]
_OTHER_OUTPUTS = ("format", "dot", "trace")  # With one of these, json is off by default.


class Call(NamedTuple):
    """A request that was checked."""

    command: Command
    values: Json  # as click gives them, with names in place of the inputs
    inputs: dict[str, bytes]
    knowledge: str | Text | None  # the id of a base, or its text
    assume: list[Any]


class Endpoint:
    def __init__(self, command: Command) -> None:
        self.command = command
        self.has_base = any(map(_is_file, command.parameters))
        offered = [
            each
            for each in command.parameters
            if each.role not in (Role.OUTPUT, Role.WORKERS) and not _is_file(each)
        ]
        self.parameters = {_public_name(each): each for each in offered}
        # The name in the command's function is accepted too.
        self._by_key = {str(each.name): each for each in offered} | self.parameters
        self.has_choices = (
            self.has_base and command.uses_choices and command.in_session
        ) and "assume" not in self._by_key
        # An argument that is a path to write gets -, which stands for the output.
        outputs = [each for each in command.arguments if each.role is Role.OUTPUT]
        # Without help: click would keep the option that it makes here, which lacks -h.
        context = command.make_context(
            command.name, [], resilient_parsing=True, help_option_names=[]
        )
        self._defaults = context.params
        self._defaults |= {str(each.name): "-" for each in outputs}
        for each in command.parameters:
            if is_repeated(each) and self._defaults.get(str(each.name)) is None:
                self._defaults[str(each.name)] = ()

    def read(self, body: Json) -> Call:
        body = {key: value for key, value in body.items() if value is not None}
        knowledge = self._knowledge(body.pop("base", None), body.pop("text", None))
        assume = [] if "assume" in self._by_key else self._choices(body.pop("assume", []))
        inputs = {knowledge.name: knowledge.data} if isinstance(knowledge, Text) else {}
        given: Json = {}
        for key, value in body.items():
            if (parameter := self._by_key.get(key.replace("-", "_"))) is None:
                known = ", ".join(self.parameters)
                name = self.command.name
                raise RequestError(f"{name} has no parameter {shorten(key)}; it has {known}")
            if parameter.name in given:
                raise RequestError(f"{_public_name(parameter)} is given twice")
            given[str(parameter.name)] = self._value(parameter, key, value, inputs)
        for key, parameter in self.parameters.items():
            if parameter.required and given.get(str(parameter.name), ()) == ():
                raise RequestError(f"{self.command.name} needs {key}")
            if parameter.role is Role.JSON:
                is_json = not any(body.get(each) for each in _OTHER_OUTPUTS)
                given.setdefault(str(parameter.name), is_json)
        return Call(self.command, self._defaults | given, inputs, knowledge, assume)

    def _knowledge(self, base: object, text: object) -> str | Text | None:
        """A client may send its base with every request, so one that is not needed is no error."""
        if not self.has_base:
            return None
        if base is not None and text is not None:
            raise RequestError(f"{self.command.name} needs one of base and text, not both")
        if base is None and text is None:
            raise RequestError(f"{self.command.name} needs one of base and text")
        if text is not None:
            return posted_text(text, "text", "input")
        if not isinstance(base, str):
            raise RequestError("base is the id that /api/bases gave")
        return base

    def _choices(self, value: object) -> list[Any]:
        choices = value if isinstance(value, list) else [value]
        for each in choices:
            is_mapping = isinstance(each, dict) and all(type(v) is bool for v in each.values())
            if not (is_mapping or isinstance(each, str)):
                raise RequestError("assume takes sentences, or an object of true and false values")
        if any(choices) and not self.has_choices:
            raise RequestError(f"{self.command.name} does not take assume")
        return choices

    def _value(self, parameter: Parameter, key: str, value: Any, inputs: dict[str, bytes]) -> Any:
        if parameter.name == "let":
            return let_pairs(value)
        items = value if isinstance(value, list) and is_repeated(parameter) else [value]
        found: list[object]
        if parameter.role is Role.INPUT:
            found = [_added(each, _public_name(parameter), inputs) for each in items]
        else:
            found = [_converted(parameter, key, each) for each in items]
        return tuple(found) if is_repeated(parameter) else found[0]


def let_pairs(value: object) -> tuple[str, ...]:
    if isinstance(value, dict):
        if all(type(each) in (str, int) for each in value.values()):
            return tuple(f"{name}={each}" for name, each in value.items())
    elif all(isinstance(each, str) for each in (value if isinstance(value, list) else [value])):
        return tuple(value) if isinstance(value, list) else (str(value),)
    raise RequestError('let takes names and their values, as in {"N": 8} or ["N=8"]')


def _added(value: object, key: str, inputs: dict[str, bytes]) -> str:
    """Adds the content to `inputs`, under a name that no other input has."""
    text = posted_text(value, key, key)
    name = text.name if text.name not in inputs else f"{len(inputs) + 1}-{text.name}"
    while name in inputs:
        name = f"_{name}"
    inputs[name] = text.data
    return name


def _converted(parameter: Parameter, key: str, value: object) -> object:
    """click's types check text, as on the command line: int(2.5) would pass for 2."""
    kind = json_type(parameter)
    allowed = {"boolean": (bool,), "string": (str,)}.get(kind, (int, float, str))
    if type(value) not in allowed:
        raise RequestError(f"{key} takes a value of type {kind}, not {shorten(json.dumps(value))}")
    try:
        return parameter.type.convert(str(value), None, None)
    except click.BadParameter as error:
        raise RequestError(f"{key}: {shorten(error.message, 300)}") from None


def json_type(parameter: Parameter) -> str:
    kinds = {"boolean": "boolean", "integer": "integer", "float": "number"}
    return kinds.get(parameter.type.name.split()[0], "string")


def is_repeated(parameter: Parameter) -> bool:
    return parameter.multiple or parameter.nargs != 1


def _is_file(parameter: Parameter) -> bool:
    return parameter.role is Role.KNOWLEDGE and isinstance(parameter, Argument)


def _public_name(parameter: Parameter) -> str:
    """The name that --help shows."""
    if isinstance(parameter, Argument):
        shown = (parameter.metavar or "").strip("[].").lower()
        return shown if shown.isidentifier() and shown != "file" else str(parameter.name)
    return max(parameter.opts, key=len).lstrip("-").replace("-", "_")


def endpoints() -> dict[str, Endpoint]:
    """By their paths below /api/."""
    return {path: Endpoint(command) for path, command in _commands()}


def _commands() -> Iterator[tuple[str, Command]]:
    for name, found in Table("kb.commands").items():
        entry: click.Command = found
        members = entry.commands if isinstance(entry, click.Group) else {"": entry}
        for word, command in members.items():
            if isinstance(command, Command) and not command.needs_terminal:
                yield f"{name}/{word}".rstrip("/"), command
