"""How much one request may ask for, and reading its parameters within that."""

import json
from collections.abc import Sequence, Sized
from typing import Any

from flask import abort, request

from whoosh_phonetic.planning.syntax import MAX_QUERY_LENGTH

CHARACTERS = MAX_QUERY_LENGTH
BODY_BYTES = 1_000_000
#: How far down the hits a request may reach.
DEPTH = 10_000
HITS = 100
DOWNLOADED = 1000
FILTERS = 20
SUGGESTIONS = 20
NAMES = 1000
RECONCILED = 100
PROPERTIES = 20


def whole_parameter(name: str, default: int, least: int, most: int) -> int:
    text = request.args.get(name) or str(default)
    if not (text.isdecimal() and len(text) < 10 and least <= int(text) <= most):
        abort(400, f"The {name} must be a whole number from {least} to {most:,}")
    return int(text)


def parse_json(text: str | bytes, what: str) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        abort(400, f"{what} is not valid JSON: {error}")
    except RecursionError:
        abort(400, f"{what} is nested too deeply")


def check_count(items: Sized, most: int, noun: str) -> None:
    if len(items) > most:
        abort(413, f"Send at most {most:,} {noun} at a time, not {len(items):,}")


def check_text(text: object, what: str) -> str:
    if not isinstance(text, str):
        abort(400, f"{what} must be a string")
    if len(text) > CHARACTERS:
        abort(400, f"{what} has over {CHARACTERS:,} characters")
    return text


def check_names(names: Sequence[object]) -> list[str]:
    """All are checked before any is matched, so that a refusal is quick."""
    check_count(names, NAMES, "names")
    return [check_text(name, f"Name {number}") for number, name in enumerate(names, 1)]
