"""The OpenAPI 3.1 description, made from the table of commands."""

from __future__ import annotations

from collections.abc import Mapping

import click

import kb
from kb.commands.support.command import Parameter, Role
from kb.web.endpoints import Endpoint, Json, is_repeated, json_type
from kb.web.errors import STATUS
from kb.web.limits import Limits
from solvers.catalog import SOLVERS

_STRING: Json = {"type": "string"}
_INTEGER: Json = {"type": "integer"}
_OBJECT: Json = {"type": "object"}


def _list(item: Json) -> Json:
    return {"type": "array", "items": item}


def _object(*required: str, **properties: Json) -> Json:
    return {"type": "object", "properties": properties, "required": list(required)}


def _named(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


_TEXT = _object("text", text=_STRING, name=_STRING, format=_STRING)
_LET = {
    "anyOf": [_OBJECT | {"additionalProperties": {"type": ["string", "integer"]}}, _list(_STRING)]
}
_CHOICES = {"anyOf": [_STRING, _OBJECT | {"additionalProperties": {"type": "boolean"}}]}
_PLACE = {"message": _STRING, "file": _STRING, "line": _INTEGER, "column": _INTEGER}
_KIND = _STRING | {"enum": [*STATUS]}
_EXIT = (
    "The command's exit code: 0 for yes or done, 1 for no, 3 for unknown, and 2 if one of several "
    "inputs was bad. As in the solver competitions, solve gives 10 for satisfiable, 20 for "
    "unsatisfiable and 30 for an optimum. The status is 200 with any of them."
)
_RESULTS = (
    "The objects that the command prints with --json, in order. An integer of more than 4,000 "
    "digits is given as a string."
)
_SCHEMAS = {
    "Content": {"description": "A file's content, and never its path.", "anyOf": [_STRING, _TEXT]},
    "Reply": _object(
        *("exit", "results", "output", "notes", "warnings"),
        exit=_INTEGER | {"description": _EXIT},
        results=_list({}) | {"description": _RESULTS},
        output=_STRING | {"description": "Any other output."},
        notes=_list(_STRING),
        warnings=_list(_STRING),
    ),
    "Base": _object(
        "id",
        id=_STRING,
        name=_STRING,
        sentences=_INTEGER,
        symbols=_INTEGER,
        queries=_list(_STRING),
        has_tree={"type": "boolean"},
        warnings=_list(_STRING),
    ),
    "Progress": _object(
        doing=_STRING,
        text=_STRING,
        done={"type": ["integer", "null"]},
        total={"type": ["integer", "null"]},
        seconds={"type": "number"},
    ),
    "Error": _object(
        "error",
        error=_object("kind", "message", kind=_KIND, errors=_list(_object(**_PLACE)), **_PLACE),
    ),
}


def description(endpoints: Mapping[str, Endpoint], limits: Limits, url: str) -> Json:
    new_base = _object("text", **_TEXT["properties"], let=_LET)
    paths = {
        "/api/start": {"get": _operation("start", "Get FILE, the examples and the limits.")},
        "/api/examples/{name}": {"get": _operation("example", "Get an example.", _TEXT, "name")},
        "/api/bases": {"post": _post("open_base", "Load a text.", new_base, "Base")},
        "/api/bases/{id}": {"delete": _operation("close_base", "Close a base.", key="id")},
        "/api/requests/{id}": {
            "get": _operation("progress", "Get a request's progress.", _named("Progress"), "id"),
            "delete": _operation("cancel", "Cancel a request.", key="id"),
        },
    }
    for path, endpoint in endpoints.items():
        command = endpoint.command
        post = _post(path.replace("/", "_"), command.short_help or "", _body(endpoint), "Reply")
        paths[f"/api/{path}"] = {"post": post | {"description": command.help}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "entail", "version": kb.__version__, "x-limits": limits._asdict()},
        "servers": [{"url": url}],
        "security": [{"token": []}],
        "paths": paths,
        "components": {
            "schemas": _SCHEMAS,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _content(schema: Json) -> Json:
    return {"content": {"application/json": {"schema": schema}}}


def _operation(name: str, summary: str, reply: Json = _OBJECT, key: str | None = None) -> Json:
    in_path = [{"name": key, "in": "path", "required": True, "schema": _STRING}] if key else []
    responses = {
        "200": {"description": "It was done.", **_content(reply)},
        "default": {"description": "It was refused or stopped.", **_content(_named("Error"))},
    }
    return {"operationId": name, "summary": summary, "parameters": in_path, "responses": responses}


def _post(name: str, summary: str, body: Json, reply: str) -> Json:
    purpose = "Any name, by which /api/requests follows or cancels this request."
    header = {"name": "X-Request-Id", "in": "header", "description": purpose, "schema": _STRING}
    request = {"required": True, **_content(body | {"additionalProperties": False})}
    return _operation(name, summary, _named(reply)) | {
        "parameters": [header],
        "requestBody": request,
    }


def _body(endpoint: Endpoint) -> Json:
    properties = {name: _schema(each) for name, each in endpoint.parameters.items()}
    body = _object(*(name for name, each in endpoint.parameters.items() if each.required))
    if endpoint.has_base:
        properties["base"] = _STRING | {"description": "An id from /api/bases. Give this or text."}
        properties["text"] = _named("Content")
    if endpoint.has_choices:
        properties["assume"] = {"anyOf": [_CHOICES, _list(_CHOICES)]}
    return body | {"properties": properties}


def _solver_choices(name: str | None) -> list[str]:
    options = (each for info in SOLVERS.values() for each in info.options if each.name == name)
    return [*dict.fromkeys(choice for each in options for choice in each.choices)]


def _schema(parameter: Parameter) -> Json:
    kind = parameter.type
    is_input = parameter.role is Role.INPUT
    schema: Json = _named("Content") if is_input else {"type": json_type(parameter)}
    if isinstance(kind, click.Choice):
        schema["enum"] = list(kind.choices)
    elif parameter.role is Role.SETTING and (choices := _solver_choices(parameter.name)):
        schema["enum"] = choices
    elif isinstance(kind, click.IntRange):
        bounds = {"minimum": kind.min, "maximum": kind.max}
        schema |= {name: bound for name, bound in bounds.items() if bound is not None}
    if parameter.name == "let":
        schema = _LET
    elif is_repeated(parameter):
        schema = {"anyOf": [schema, _list(schema)]}
    text = getattr(parameter, "help", None)
    if parameter.role is Role.JSON:
        text = "false gives the command's text in output.  [default: true without a format]"
    return schema | ({"description": text} if text else {})
