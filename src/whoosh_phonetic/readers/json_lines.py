"""JSON Lines, and a JSON array of the same objects."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from whoosh_phonetic._support.text_files import (
    MAX_RECORD_LENGTH,
    TOO_LONG,
    InputError,
    read_head,
    read_lines,
    read_whole,
)
from whoosh_phonetic.readers.rows import SEPARATOR, Damage, Row, clean, column_name

START = re.compile(r"(?:\[\s*)?\{")

_ARRAY_START = re.compile(r"\s*\[\s*\{")
_OBJECT_START = re.compile(r'\{\s*"')
_COMMA = re.compile(r"\s*,\s*(?=\{)")
_ARRAY_END = re.compile(r"\s*\]\s*\Z")
#: What comes before and after an object that is inside a record.
_INNER_START = re.compile(r'"\s*[:\[][\s\[]*\Z')
_INNER_END = re.compile(r'\s*(?:[\]}]|,\s*")')
#: Each fault costs a pass over the text.
_MOST_FAULTS = 1000
_DECODER = json.JSONDecoder(strict=False)


def read_json(path: Path, encoding: str) -> Iterator[Row | Damage]:
    head = read_head(path, encoding)
    if head.split("\n")[0].strip() == "{":
        raise InputError(
            f"{path} is one JSON object: give an array of records, or one on each line"
        )
    if _ARRAY_START.match(head):
        yield from _read_array(path, encoding)
        return
    for number, line in enumerate(read_lines(path, encoding, cut=True), 1):
        if len(line) > MAX_RECORD_LENGTH:
            yield Damage(f"line {number}", TOO_LONG)
        elif line.strip():
            try:
                yield _row(f"line {number}", json.loads(line))
            except (ValueError, RecursionError) as error:
                reason = f"not JSON ({getattr(error, 'msg', 'too large or too deep')})"
                yield Damage(f"line {number}", reason, line.strip())


def _read_array(path: Path, encoding: str) -> list[Row | Damage]:
    text = read_whole(path, encoding, "a JSON array")
    try:
        items = _DECODER.decode(text)
    except (ValueError, RecursionError) as error:
        items = list(_salvage(text))
        if all(isinstance(item, Damage) for item in items):
            raise InputError(f"{path} is not valid JSON: {error}") from error
    return [
        item if isinstance(item, Damage) else _row(f"item {number}", item)
        for number, item in enumerate(items, 1)
    ]


def _salvage(text: str) -> Iterator[object]:
    """The whole records of a broken array, and a Damage for each stretch between them."""
    done = at = first = text.index("{")
    line, counted, is_closed = 1, 0, False

    def damage(end: int) -> Damage:
        nonlocal line, counted
        lost = text[done:end].lstrip(", \t\n")
        line, counted = line + text.count("\n", counted, end - len(lost)), end - len(lost)
        reason = f"not JSON: {lost[:60]!r}" if lost else "the file is cut short"
        return Damage(f"line {line}", reason, lost.strip())

    for _ in range(_MOST_FAULTS):
        if not (found := _OBJECT_START.search(text, at)):
            break
        start = found.start()
        run, end = _run_of_objects(text, start)
        at = max(end, start + 1)
        is_inner = _INNER_START.search(text, max(done, start - 200), start) or (
            _INNER_END.match(text, end) and not _ARRAY_END.match(text, end)
        )
        if run and (start == first or not is_inner):
            if start != first:
                yield damage(start)
            yield from run
            done, is_closed = end, bool(_ARRAY_END.match(text, end))
    if not is_closed:
        yield damage(len(text))


def _run_of_objects(text: str, start: int) -> tuple[list[object], int]:
    run, end = [], start
    with suppress(ValueError, RecursionError):
        while True:
            item, end = _DECODER.raw_decode(text, start)
            run.append(item)
            if not (comma := _COMMA.match(text, end)):
                break
            start = comma.end()
    return run, end


def _row(place: str, item: object) -> Row | Damage:
    if not isinstance(item, dict):
        return Damage(place, "not a JSON object", json.dumps(item))
    written = {column_name(key): key for key in item}
    return Row(place, {name: _text(item[key]) for name, key in written.items()}, written=written)


def _text(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(filter(None, map(_text, value.values())))
    if isinstance(value, list):
        return SEPARATOR.join(filter(None, map(_text, value)))
    return "" if value is None else clean(str(value))
