"""JSON Lines, and a JSON array of the same objects."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from whoosh_phonetic._support.text_files import InputError, read_head, read_lines, read_whole
from whoosh_phonetic.readers.rows import SEPARATOR, Damage, Row, clean, column_name

START = re.compile(r"(?:\[\s*)?\{")

_ARRAY_START = re.compile(r"\s*\[\s*\{")


def read_json(path: Path, encoding: str) -> Iterator[Row | Damage]:
    head = read_head(path, encoding)
    if head.split("\n")[0].strip() == "{":
        raise InputError(
            f"{path} is one JSON object: give an array of records, or one on each line"
        )
    if _ARRAY_START.match(head):
        yield from _read_array(path, encoding)
        return
    for number, line in enumerate(read_lines(path, encoding), 1):
        if line.strip():
            try:
                yield _row(f"line {number}", json.loads(line))
            except (ValueError, RecursionError) as error:
                reason = f"not JSON ({getattr(error, 'msg', 'too large or too deep')})"
                yield Damage(f"line {number}", reason, line.strip())


def _read_array(path: Path, encoding: str) -> list[Row | Damage]:
    text = read_whole(path, encoding, "a JSON array")
    try:
        return [_row(f"item {number}", item) for number, item in enumerate(json.loads(text), 1)]
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from error


def _row(place: str, item: object) -> Row | Damage:
    if not isinstance(item, dict):
        return Damage(place, "not a JSON object", json.dumps(item))
    return Row(place, {column_name(key): _text(value) for key, value in item.items()})


def _text(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(filter(None, map(_text, value.values())))
    if isinstance(value, list):
        return SEPARATOR.join(filter(None, map(_text, value)))
    return "" if value is None else clean(str(value))
