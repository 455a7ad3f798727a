"""Binary MARC, or ISO 2709: a leader, a directory, and the fields that it points to."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import accumulate, pairwise
from pathlib import Path

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH
from whoosh_phonetic.readers.marc.character_sets import Decoder, RawRecord
from whoosh_phonetic.readers.marc.meaning import Interpreter
from whoosh_phonetic.readers.marc.record import Record
from whoosh_phonetic.readers.rows import Damage, Item, Notice

_LEADER_LENGTH, _ENTRY_LENGTH = 24, 12
_END_OF_RECORD, _END_OF_FIELD = b"\x1d", b"\x1e"
_PADDING = b" \t\r\n\0\x1a\xef\xbb\xbf"
_RECORD_START = re.compile(rb"\d{5}[a-z ][A-Za-z][ -~]{3}22\d{5}[ -~]{3}45[ -~]{2}\w{3}\d{9}")
#: Many writers leave a leader's constants blank. Its base address must then bear it out.
_POSSIBLE_START = re.compile(rb"(?=[ -~]{5}[A-Za-z ]{2}[ -~]{5}(\d{5})[ -~]{7}\w{3}\d{9})")
_DIRECTORY = re.compile(rb"(?:\w{3}\d{9})+\x1e")
_END_OF_DIRECTORY = re.compile(rb"\d{12}\x1e")
_ENTRY = re.compile("(...)(....)(.....)", re.DOTALL)
_CHUNK = 1 << 16
#: A fault of the program that wrote a file may be in every record.
_MOST_NOTICES = 100


class _Unreadable(ValueError):
    pass


def is_marc(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(MAX_RECORD_LENGTH)
    if start.startswith((b"PK\x03\x04", b"\x1f\x8b")) or _END_OF_FIELD not in start:
        return False  # An archive may hold its files uncompressed.
    is_named_so = path.suffix.lower() in {".mrc", ".marc"} and b"\x1fa" in start
    return is_named_so or bool(_END_OF_DIRECTORY.search(start) and b"\x1f" in start)


def read_marc(path: Path, encoding: str | None, wanted: Collection[str]) -> Iterator[Item]:
    decoder = Decoder(path, encoding, lambda: _sound_records(path))
    interpreter = Interpreter(wanted)
    notices = 0
    for number, (offset, data) in enumerate(_cut(path), 1):
        place = f"record {number} (byte {offset})"
        try:
            raw, repairs = _parse(data)
        except _Unreadable as error:
            yield Damage(place, str(error))
            continue
        texts, notes = decoder.decode(raw)
        record = Record(raw.leader, list(zip(raw.tags, texts, strict=True)))
        if messages := repairs + notes:
            notices += 1
            if notices <= _MOST_NOTICES:
                key = dict(record.fields).get("001", "").strip()[:40]
                yield Notice(f"{place}, id {key!r}" if key else place, "; ".join(messages))
        yield from interpreter.items(place, record)
    if notices > _MOST_NOTICES:
        yield Notice("later records", f"{notices - _MOST_NOTICES:,} more repairs or guesses")


def _sound_records(path: Path) -> Iterator[RawRecord]:
    for _, data in _cut(path):
        with suppress(_Unreadable):
            yield _parse(data)[0]


def _cut(path: Path) -> Iterator[tuple[int, bytes]]:
    """Each record with its offset. Of one that is too long, only the start."""
    is_overlong = False
    for offset, piece in _terminated(path):
        later_starts = () if _is_one_record(piece) else _later_starts(piece)
        for start, end in pairwise([0, *later_starts, len(piece)]):
            data = piece[start:end]
            is_rest = is_overlong and not _starts_a_record(data, 0)
            if not is_rest and data.strip(_PADDING + _END_OF_RECORD):
                yield offset + start, data
            is_overlong = len(data) > MAX_RECORD_LENGTH and not data.endswith(_END_OF_RECORD)


def _terminated(path: Path) -> Iterator[tuple[int, bytes]]:
    """Terminators decide where records end, since lengths are often wrong."""
    start, held = 0, b""
    for offset, piece in _pieces(path):
        if held and _is_as_long_as_it_says(held + piece):  # A bad byte looked like a terminator.
            yield start, held + piece
            held = b""
            continue
        if held:
            yield start, held
        padding = len(piece) - len(piece.lstrip(_PADDING))
        if padding >= 5 and _starts_a_record(piece, padding - 5):  # Its length is left blank.
            padding -= 5
        held = piece[padding:]
        start = offset + padding
        if _is_as_long_as_it_says(held):
            yield start, held
            held = b""
    yield start, held


def _pieces(path: Path) -> Iterator[tuple[int, bytes]]:
    offset, pending = 0, b""
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            *pieces, pending = (pending + chunk).split(_END_OF_RECORD)
            for piece in pieces:
                yield offset, piece + _END_OF_RECORD
                offset += len(piece) + 1
            if len(pending) > 2 * MAX_RECORD_LENGTH:
                end = max(_later_starts(pending), default=len(pending) - MAX_RECORD_LENGTH // 2)
                yield offset, pending[:end]
                offset, pending = offset + end, pending[end:]
    yield offset, pending


def _is_as_long_as_it_says(data: bytes) -> bool:
    return data[:5] == b"%05d" % len(data)


def _is_one_record(data: bytes) -> bool:
    """Its length, base address and number of fields all agree, which spares a slow search."""
    end = data.find(_END_OF_FIELD)
    return (
        _is_as_long_as_it_says(data)
        and data[12:17] == b"%05d" % (end + 1)
        and end == _LEADER_LENGTH + _ENTRY_LENGTH * (data.count(_END_OF_FIELD) - 1)
    )


def _later_starts(data: bytes) -> list[int]:
    """A record that was cut short runs into the next one, which is still whole."""
    possible = (found.start() for found in _POSSIBLE_START.finditer(data, 1))
    return [start for start in possible if _starts_a_record(data, start)]


def _starts_a_record(data: bytes, at: int) -> bool:
    if not (leader := _POSSIBLE_START.match(data, at)):
        return False
    return bool(
        _RECORD_START.match(data, at)
        or _DIRECTORY.fullmatch(data, at + _LEADER_LENGTH, at + int(leader[1]))
    )


def _parse(data: bytes) -> tuple[RawRecord, list[str]]:
    """The record, and the repairs that it took."""
    if len(data) > MAX_RECORD_LENGTH:
        raise _Unreadable(f"over {MAX_RECORD_LENGTH:,} bytes")
    repairs = []
    leader = data[: 2 * _LEADER_LENGTH].decode(errors="replace")[:_LEADER_LENGTH]
    if not leader.isascii() and data.startswith(written := leader.encode()):
        data = leader.encode("ascii", "replace") + data[len(written) :]
        repairs.append("repaired: its leader has a character of several bytes")
    base = data.find(_END_OF_FIELD, _LEADER_LENGTH) + 1
    if not _ends_a_directory(base, data) or data[12:17] != b"%05d" % base:
        stated = int(data[12:17]) if data[12:17].isdigit() else 0
        if _ends_a_directory(stated, data) and _is_as_long_as_it_says(data):
            base = stated
    if not _ends_a_directory(base, data):
        raise _Unreadable("it has no whole leader and directory")
    head, body = data[: base - 1].decode("latin-1"), data[base:]
    entries = _ENTRY.findall(head, _LEADER_LENGTH)
    tags = [entry[0] for entry in entries]

    contents = _by_directory(entries, body)
    if contents is None:
        contents = _by_terminators(entries, body)
        repairs.append("repaired: its directory's lengths are wrong, so fields end at terminators")
    elif not _is_as_long_as_it_says(data):
        _check_nothing_follows(entries, body)
        repairs.append("repaired: it is not as long as its leader says")
    if not ("".join(tags).isalnum() and head[_LEADER_LENGTH:].isascii()):
        repairs.append("its directory has a bad byte, which may have cost it a field")
    return RawRecord(head[:_LEADER_LENGTH], tags, contents), repairs


def _ends_a_directory(base: int, data: bytes) -> bool:
    return _LEADER_LENGTH + 1 < base < len(data) and (base - 1) % _ENTRY_LENGTH == 0


def _by_directory(entries: list[tuple[str, str, str]], body: bytes) -> list[bytes] | None:
    try:
        lengths = [int(entry[1]) for entry in entries]
        starts = [int(entry[2]) for entry in entries]
    except ValueError:
        return None
    *pieces, _ = body.split(_END_OF_FIELD)
    is_in_order = [0, *accumulate(lengths)] == [*starts, len(body) - 1]
    if is_in_order and lengths == [len(piece) + 1 for piece in pieces]:
        return pieces
    spans = list(zip(starts, lengths, strict=True))
    fields = [body[start : start + length] for start, length in spans]
    closed = sum(field.endswith(_END_OF_FIELD) for field in fields)
    terminators = body.count(_END_OF_FIELD)
    if sum(length for _, length in spans) == len(body.removesuffix(_END_OF_RECORD)):
        # They fill the record, so one terminator that is missing altogether is only a bad byte.
        fits = closed == len(fields) or closed == terminators == len(fields) - 1
    else:  # Edited in place, a record may keep fields that are no longer listed.
        fits = closed == len(fields) < terminators
    return [field[:-1] for field in fields] if fits else None


def _by_terminators(entries: list[tuple[str, str, str]], body: bytes) -> list[bytes]:
    *pieces, rest = body.split(_END_OF_FIELD)
    if rest.endswith(_END_OF_RECORD) and rest[:-1]:  # Some writers leave the last field open.
        pieces.append(rest[:-1])
    if len(pieces) != len(entries):
        raise _Unreadable(f"its directory lists {len(entries)} fields, but it has {len(pieces)}")
    order = list(range(len(entries)))
    # A directory may be in any order. Its offsets show the fields' own, if they add up.
    by_offset = sorted(order, key=lambda number: entries[number][2])
    with suppress(ValueError):
        spans = [(int(entries[number][2]), int(entries[number][1])) for number in by_offset]
        if all(start + length == then for (start, length), (then, _) in pairwise(spans)):
            order = by_offset
    return [piece for _, piece in sorted(zip(order, pieces, strict=True))]


def _check_nothing_follows(entries: list[tuple[str, str, str]], body: bytes) -> None:
    if body.count(_END_OF_FIELD) > len(entries):
        raise _Unreadable("it runs on past the fields that its directory lists")
