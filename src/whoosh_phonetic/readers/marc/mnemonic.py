"""MARC as lines of text, the .mrk of MARCMaker and MarcEdit: `=245  10$aTitle`."""

import re
from collections.abc import Collection, Iterator
from html.entities import html5
from pathlib import Path

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH, TOO_LONG, read_lines
from whoosh_phonetic.readers.marc.marc8 import decode_marc8
from whoosh_phonetic.readers.marc.meaning import Interpreter
from whoosh_phonetic.readers.marc.record import DELIMITER, Record
from whoosh_phonetic.readers.rows import Damage, Item, Notice

_LINE = re.compile(r"\s*=(\w{3})(?:[^\S\n]{1,2}|$)(.*)")
#: Known by its shape, since with a spoilt tag its record would join the one before.
_LEADER = re.compile(r"(?!=\d{3}).{5,7}(\d{5}[a-z]{2}.{3}22\d{5}.{3}45..)\s*$")
_LEADER_TAGS = ("LDR", "000")
#: The tag of a line that has none.
_STRAY = "???"
_MNEMONIC = re.compile(rb"\{(?:([89A-F][0-9A-F])|U\+([0-9A-Fa-f]{4,6})|(\w{2,10}))\}")
#: The names of MARC-8's bytes, in runs. Any other name is looked up among HTML's: {eacute}.
_RUNS = {
    0x1B: "esc",
    0x8D: "joiner nonjoin",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn"
    " mlrhring",
    0xB0: "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth",
    0xBC: "ohorn uhorn",
    0xC0: "deg scriptl phono copy sharp iquest iexcl",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac"
    " candra cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil",
    0xFE: "commaa",
}
_BYTES = {
    name.encode(): bytes([code])
    for first, names in _RUNS.items()
    for code, name in enumerate(names.split(), first)
} | {b"mlprime": b"\xa7", b"mlPrime": b"\xb7"}


def read_mnemonic(path: Path, encoding: str | None, wanted: Collection[str]) -> Iterator[Item]:
    interpreter = Interpreter(wanted)
    for number, (line, fields) in enumerate(_cut(path, encoding), 1):
        place = f"record {number} (line {line})"
        if not fields:
            yield Damage(place, TOO_LONG)
            continue
        leader = fields.pop(0)[1].replace("\\", " ") if fields[0][0] in _LEADER_TAGS else ""
        for tag, text in fields:
            if tag == _STRAY or (tag.isdigit() and tag >= "010" and "$" not in text):
                yield Notice(place, f"left out, as it has no tag or no subfield: {text[:60]!r}")
        record = Record(leader, [(tag, _content(tag, text)) for tag, text in fields])
        yield from interpreter.items(place, record)


def _cut(path: Path, encoding: str | None) -> Iterator[tuple[int, list[tuple[str, str]]]]:
    """A leader starts a record. So does a blank line, if the tags then start over.

    A record that is too long has no fields.
    """
    fields: list[tuple[str, list[str]]] = []
    start, size, is_after_blank = 0, 0, False
    for number, line in enumerate(read_lines(path, encoding, cut=True), 1):
        leader = _LEADER.match(line)
        if found := _LINE.match(f"=LDR  {leader[1]}" if leader else line):
            tag = found[1].upper()
            if fields and (tag in _LEADER_TAGS or (is_after_blank and _starts_over(tag, fields))):
                yield start, _joined(fields, size)
                fields = []
            if not fields:
                start, size = number, 0
            fields.append((tag, [found[2]]))
        elif fields and line.strip():  # A long field may be wrapped, but never a control field.
            if fields[-1][0] < "010" or fields[-1][0] in _LEADER_TAGS:
                fields.append((_STRAY, []))
            fields[-1][1].append(line.strip())
        is_after_blank = not line.strip()
        if (size := size + len(line)) > MAX_RECORD_LENGTH:
            fields = [(tag, []) for tag, _ in fields[:1] + fields[-1:]]  # to tell where it ends
    if fields:
        yield start, _joined(fields, size)


def _joined(fields: list[tuple[str, list[str]]], size: int) -> list[tuple[str, str]]:
    return [(tag, " ".join(lines)) for tag, lines in fields if size <= MAX_RECORD_LENGTH]


def _starts_over(tag: str, fields: list[tuple[str, list[str]]]) -> bool:
    last = fields[-1][0]
    if last in (*_LEADER_TAGS, _STRAY):
        return False
    return tag == last == "245" or (
        tag < last and (tag < "010" or fields[0][0] not in _LEADER_TAGS)
    )


def _content(tag: str, text: str) -> str:
    text = text.replace("\\", " ") if tag < "010" else text.replace("$", DELIMITER)
    if "{" not in text:
        return text
    # Mnemonics stand for MARC-8, which holds any other character as a reference.
    data = re.sub("[^\0-\x7f]", lambda found: _references(found[0]), text).encode()
    return decode_marc8(_MNEMONIC.sub(_marc8, data))


def _marc8(mnemonic: re.Match[bytes]) -> bytes:
    byte, point, name = mnemonic.groups()
    if byte:
        return bytes([int(byte, 16)])
    if point:
        return b"&#x%s;" % point
    return (
        _BYTES.get(name) or _references(html5.get(f"{name.decode()};", "")).encode() or mnemonic[0]
    )


def _references(text: str) -> str:
    return "".join(f"&#x{ord(character):04X};" for character in text)
