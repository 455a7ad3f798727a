"""MARC-in-JSON: one record, an array of them, or one after another."""

import json
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH, InputError, open_text
from whoosh_phonetic.readers.marc.meaning import Interpreter
from whoosh_phonetic.readers.marc.record import DELIMITER, Record
from whoosh_phonetic.readers.rows import Damage, Item, Notice

_FIELDS = re.compile(r'"fields"\s*:\s*\[\s*\{\s*"\w{3}"\s*:')
#: OCLC's MARC-JSON draft of 2010, which has the names of MARCXML.
_DRAFT_FIELDS = re.compile(
    r'"datafield"\s*:\s*\[\s*\{[^{}]{0,200}"subfield"\s*:\s*\[\s*\{\s*"code"'
)
_MARC_KEY = re.compile(r'"(?:leader|subfields)"\s*:')
_VALUE_START = re.compile(r"[^\s,\[\]\ufeff\x1a\x1e]")
#: Where reading goes on after damage. No string can hold either.
_RECORD_START = re.compile(r'\{\s*"(?:leader|fields)"|(?<=\n)\{')
#: Indentation makes a record several times as long as its text.
_WINDOW = 4 * MAX_RECORD_LENGTH
#: Each fault costs a pass over the window.
_MOST_FAULTS = 1000


def is_marc_json(head: str) -> bool:
    is_json = head.lstrip("\ufeff \t\r\n").startswith(("{", "["))
    return is_json and bool(
        (_FIELDS.search(head) and _MARC_KEY.search(head)) or _DRAFT_FIELDS.search(head)
    )


def read_marc_json(path: Path, encoding: str | None, wanted: Collection[str]) -> Iterator[Item]:
    interpreter = Interpreter(wanted)
    found = ((line, each) for line, value in _values(path, encoding) for each in _unwrapped(value))
    for number, (line, value) in enumerate(found, 1):
        place = f"record {number} (line {line})"
        if isinstance(value, EOFError):
            yield Notice(place, "the file ends before its closing bracket, so it may be cut short")
            continue
        if isinstance(value, Exception):
            yield Damage(place, f"not JSON ({getattr(value, 'msg', 'too large or too deep')})")
            continue
        try:
            fields = [(tag, _content(field)) for tag, field in _tagged(value)]
            record = Record(_string(value.get("leader")), fields)
        except (AttributeError, KeyError, TypeError):
            yield Damage(place, "not a MARC-in-JSON record")
        else:
            yield from interpreter.items(place, record)


def _values(path: Path, encoding: str | None) -> Iterator[tuple[int, object]]:
    """Each outermost value with its line, or the error met there. Arrays are not held whole."""
    decode = json.JSONDecoder(strict=False).raw_decode
    # `balance` is sound values less faults, and `depth` counts the arrays that are open.
    text, at, line, balance, depth, is_lost = "", 0, 1, 0, 0, False
    with open_text(path, encoding) as file:
        while True:
            if len(text) - at < _WINDOW and (more := file.read(_WINDOW)):
                text, at = text[at:] + more, 0
                continue
            start = (_RECORD_START if is_lost else _VALUE_START).search(text, at + is_lost)
            end = start.start() if start else len(text)
            if not start and at == end:
                break
            if not is_lost:
                depth += text.count("[", at, end) - text.count("]", at, end)
            line += text.count("\n", at, end)
            at = end
            if not start:
                continue
            try:
                value, end = decode(text, at)
                balance, is_lost = balance + 1, False
            except (ValueError, RecursionError) as error:
                value, balance, is_lost = error, balance - 1, True
                if balance < -_MOST_FAULTS:
                    raise InputError(f"{path}, line {line}: too little of it is JSON") from error
            yield line, value
            line += text.count("\n", at, end)
            at = end
    if depth > 0 and not is_lost:
        yield line, EOFError()


def _unwrapped(value: object) -> list[Any]:
    """A service's reply may hold its records under a key: {"records": [...]}."""
    if not isinstance(value, dict) or "fields" in value:
        return [value]
    lists = (inner if isinstance(inner, list) else [inner] for inner in value.values())
    held = [each for each in lists if any(isinstance(v, dict) and "fields" in v for v in each)]
    return [record for each in held for record in each] or [value]


def _tagged(record: Any) -> list[tuple[str, Any]]:
    if "datafield" not in record:
        return [pair for field in record["fields"] for pair in field.items()]
    return [(_string(field["tag"]), field["data"]) for field in record.get("controlfield", ())] + [
        (_string(field["tag"]), {"subfields": [{s["code"]: s["data"]} for s in field["subfield"]]})
        for field in record["datafield"]
    ]


def _content(field: Any) -> str:
    if not isinstance(field, dict):
        return _string(field)
    pairs = (pair for subfield in field["subfields"] for pair in subfield.items())
    return "".join(f"{DELIMITER}{code[:1] or ' '}{_string(value)}" for code, value in pairs)


def _string(value: object) -> str:
    if isinstance(value, dict | list):
        raise TypeError(value)
    return "" if value is None else str(value)
