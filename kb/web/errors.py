"""From an exception to the status and the JSON of an error reply."""

from __future__ import annotations

import re
from typing import Any

import click

from cnf.errors import EntailError, ParseError

STATUS = {
    "bad_request": 400,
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
        words = re.findall("[A-Z][a-z]*", type(error).__name__.removesuffix("Error"))
        fields = {"kind": "_".join(words).lower(), "message": str(error)}
    elif isinstance(error, MemoryError):
        fields = {"kind": "out_of_memory", "message": "out of memory"}
    else:
        import traceback

        traceback.print_exception(error)
        fields = {"kind": "bug", "message": "this is a bug: the server's terminal has the details"}
    return STATUS.get(fields["kind"], 400), {"error": fields}


def _located(error: ParseError) -> dict[str, Any]:
    return {name: getattr(error, name) for name in ("message", "file", "line", "column")}
