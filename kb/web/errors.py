"""From an exception to the status and the JSON of an error reply."""

from __future__ import annotations

import re
from typing import Any

import click

from cnf.errors import EntailError, ParseError

STATUS = {  # of every kind of error
    "bad_request": 400,
    "syntax": 400,
    "argument": 400,
    "argument_type": 400,
    "file": 400,
    "not_told": 400,
    "inconsistent": 400,
    "no_weight": 400,
    "limit": 400,
    "expansion": 400,
    "undecided": 400,
    "entail": 400,
    "unauthorized": 401,
    "forbidden": 403,
    "not_found": 404,
    "unknown_base": 404,
    "method_not_allowed": 405,
    "cancelled": 409,
    "request_too_large": 413,
    "reply_too_large": 422,
    "time_limit": 422,
    "out_of_memory": 422,
    "busy": 429,
    "bug": 500,
}


class RequestError(Exception):
    """Not an EntailError, which a command might catch as a fault of one input."""

    def __init__(self, message: str, kind: str = "bad_request") -> None:
        super().__init__(message)
        self.kind = kind


def described(error: BaseException) -> tuple[int, dict[str, Any]]:
    fields: dict[str, Any]
    if isinstance(error, ParseError):
        fields = {"kind": "syntax", **_located(error), "errors": [*map(_located, error.errors)]}
    elif isinstance(error, RequestError):
        fields = {"kind": error.kind, "message": str(error)}
    elif isinstance(error, click.UsageError):
        fields = {"kind": "bad_request", "message": error.format_message()}
    elif isinstance(error, EntailError):
        kind = next(kind for kind in map(_kind_of, type(error).__mro__) if kind in STATUS)
        fields = {"kind": kind, "message": str(error)}
    elif isinstance(error, MemoryError):
        fields = {"kind": "out_of_memory", "message": "out of memory"}
    else:
        import traceback

        traceback.print_exception(error)
        fields = {"kind": "bug", "message": "this is a bug: the server's terminal has the details"}
    return STATUS[fields["kind"]], {"error": fields}


def _kind_of(error_class: type) -> str:
    return "_".join(re.findall("[A-Z][a-z]*", error_class.__name__.removesuffix("Error"))).lower()


def _located(error: ParseError) -> dict[str, Any]:
    return {name: getattr(error, name) for name in ("message", "file", "line", "column")}
