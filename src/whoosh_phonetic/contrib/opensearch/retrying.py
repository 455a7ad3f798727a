"""Trying again when a cluster is busy, or is moving a shard to another node."""

import random
import time
from collections.abc import Iterator
from typing import Any

PASSING_STATUSES = (429, 502, 503, 504)
FORBIDDEN, TOO_LARGE = 403, 413
FIRST_PAUSE, LONGEST_PAUSE = 0.1, 10.0


def pauses(most: int) -> Iterator[int]:
    """Counts the tries, and waits about twice as long before each."""
    for tried in range(most):
        if tried:
            time.sleep(
                min(FIRST_PAUSE * 2 ** (tried - 1), LONGEST_PAUSE) * random.uniform(0.8, 1.2)
            )
        yield tried


def status_of(error: Exception) -> object:
    """The HTTP status, if the client raised this for one."""
    return getattr(error, "status_code", None)


def reason_in(error: Any) -> str:
    """The innermost cause in one of the engine's errors."""
    if not isinstance(error, dict):
        return str(error)
    if cause := error.get("caused_by") or next(iter(error.get("root_cause", ())), None):
        return reason_in(cause)
    return f"{error.get('type')}: {error.get('reason')}"
