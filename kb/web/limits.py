"""What one server allows. `GET /api/start` states these."""

from __future__ import annotations

from typing import NamedTuple


class Limits(NamedTuple):
    request_bytes: int = 16 * 2**20
    reply_bytes: int = 32 * 2**20
    seconds: float = 120  # for one request, with loading and grounding
    memory_bytes: int = 2 * 2**30  # the resident size of the process
    listed: int = 1000  # lines of a listing that has no `limit`
    running: int = 16  # requests at once
    bases: int = 16  # besides that of FILE
