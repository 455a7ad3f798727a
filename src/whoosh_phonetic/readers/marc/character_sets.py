"""Telling a binary record's character set, which its leader often gets wrong."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from whoosh_phonetic._support.text_files import InputError, detect_encoding
from whoosh_phonetic.readers.marc.marc8 import decode_iso_5426, decode_marc8
from whoosh_phonetic.readers.marc.record import is_unimarc


class RawRecord(NamedTuple):
    leader: str
    tags: list[str]
    contents: list[bytes]


class _Standard(NamedTuple):
    """The set that a format prescribes where it does not use UTF-8."""

    name: str
    decode: Callable[[bytes], str]
    #: A byte that it does not define, or that is unlikely where it stands.
    oddity: re.Pattern[bytes]
    #: What is common in it, and rare in any code page.
    hallmark: re.Pattern[bytes]


class _Survey(NamedTuple):
    """What a file's first records beyond ASCII show."""

    #: That of the records that fit neither UTF-8 nor their standard set.
    code_page: str | None
    #: Whether at least half are such.
    is_the_rule: bool
    #: Whether any is clearly in its standard set.
    has_hallmark: bool


#: The letters that carry each of MARC-8's accents, in any language or romanisation.
_VOWELS = rb"aeiouy\xa2\xa5\xac\xad\xb2\xb5\xb8\xbc\xbd"
_CARRIERS = {
    rb"\xe0\xe1\xe5\xe8": _VOWELS,
    rb"\xe2": _VOWELS + b"cgklnrsz",
    rb"\xe3": _VOWELS + b"cghjsw",
    rb"\xe4": _VOWELS + b"n",
    rb"\xe6": _VOWELS + b"g",
    rb"\xe7": b"cefgimnsyz",
    rb"\xe9": b"acdegilnorstuz",
    rb"\xea": b"au",
    rb"\xed\xfe": b"dgklt",
    rb"\xee\xf8": b"ou",
    rb"\xef": b"lmn",
    rb"\xf0\xf7": b"cgklnrst",
    rb"\xf1": b"aeiou",
    rb"\xf2": _VOWELS + b"bdhklmnrstvz",
    rb"\xf3": b"dhstz",
    rb"\xf4": b"lr",
    rb"\xf5\xf9": b"h",
    rb"\xf6": b"dghklnrstz",
}
_ACCENT_OR_REFERENCE = rb"[\xe0-\xe6\xe8\xf2][a-z]|&#"
_MARC_8 = _Standard(
    "MARC-8",
    decode_marc8,
    re.compile(
        b"|".join(
            [
                rb"[\x80-\x87\x8a-\x8c\x8f-\xa0\xaf\xbb\xbe\xbf\xc9-\xdf\xfc\xfd\xff]",
                rb"(?<=[\x80-\xff]{3})[\x80-\xff]|(?<=[aeou])\xf1|\xe7(?=\xe3)",
                # Latin-1's é is MARC-8's caron, but no language puts a caron in these places.
                rb"(?<=[bcdfglmnprstv])\xe9(?=[gn])|(?<=[cglmns])\xe9(?=r)|(?<=[cgilrsu])\xe9(?=e)",
                rb"\xe9(?=[dt][ei\xe9])",
                rb"[\xeb\xfa](?!.{1,3}[\xec\xfb])|(?<![\xeb\xfa].)(?<![\xeb\xfa]..)[\xec\xfb]",
                *(b"[%s](?![%s]|%s)" % (*pair, _ACCENT_OR_REFERENCE) for pair in _CARRIERS.items()),
            ]
        ),
        re.IGNORECASE,
    ),
    re.compile(rb"[\xe2\xe5][aeiou]|\xe8[aiou]|\xeb[a-z]\xec", re.IGNORECASE),
)
_ISO_5426 = _Standard(
    "ISO 5426",
    decode_iso_5426,
    re.compile(
        rb"[\x80-\x87\x8a-\x9f\xe0\xe3-\xe5\xe7\xeb\xed-\xf0\xf4\xf7\xfd-\xff]"
        rb"|(?<=[a-z])[\xe1-\xec]|[\xc0-\xdf](?![\xc0-\xdf]?[A-Za-z])|[\xc9\xe9](?![AOUaouy])"
    ),
    re.compile(rb"[\xc1-\xc3\xc8][aeiouAEIOU]|\xd0c"),
)
_STANDARDS = {"marc8": _MARC_8, "ansel": _MARC_8, "iso5426": _ISO_5426}
_ASCII_BYTES = bytes(range(128))
#: How many records beyond ASCII a guess rests on.
_SAMPLE = 300
_ADVICE = "if that is wrong, give --encoding"


class Decoder:
    """Serves one file. `reread` gives its records afresh, and is called only for a guess."""

    def __init__(
        self, path: Path, encoding: str | None, reread: Callable[[], Iterable[RawRecord]]
    ) -> None:
        self._path, self._encoding, self._reread = path, encoding, reread
        self._said: set[str] = set()
        self._given = _standard(encoding or "")
        if encoding and not self._given and b"a\x1f".decode(encoding, "replace") != "a\x1f":
            raise InputError(f"{path} is binary MARC, which is never {encoding}")

    def decode(self, record: RawRecord) -> tuple[list[str], list[str]]:
        """The text of each field, and what the user should be told of it."""
        data = b"".join(record.contents)
        if data.isascii() and b"\x1b" not in data:
            return list(map(bytes.decode, record.contents)), []
        chosen, notes = self._choose(record, data)
        if isinstance(chosen, _Standard):
            name, texts = chosen.name, list(map(chosen.decode, record.contents))
        else:
            name, texts = chosen, [content.decode(chosen, "replace") for content in record.contents]
        spoilt = [tag for tag, text in zip(record.tags, texts, strict=True) if "\ufffd" in text]
        if spoilt and not _is_utf8(data):
            listed = ", ".join(dict.fromkeys(spoilt))
            notes.append(f"repaired: bytes in {listed} that are not {name} became \ufffd")
        return texts, notes

    def _choose(self, record: RawRecord, data: bytes) -> tuple[str | _Standard, list[str]]:
        claims_utf8 = record.leader[9:10] == "a"
        if self._encoding:
            if claims_utf8 and _is_utf8(data) and "utf" not in self._encoding.lower():
                return "UTF-8", self._once("records that say they are UTF-8, and are, stay UTF-8")
            return self._given or self._encoding, []
        if _is_mostly_utf8(record, data):
            return "UTF-8", []
        standard = _standard_of(record)
        if b"\x1b" in data:
            return standard, []
        is_odd = _is_odd(standard, data)
        code_page, is_the_rule, has_hallmark = self._survey
        if is_the_rule and not code_page:
            raise InputError(
                f"{self._path} is neither UTF-8 nor {standard.name}, and its code page is unclear:"
                " give its encoding"
            )
        if is_the_rule and code_page and (is_odd or not standard.hallmark.search(data)):
            return code_page, self._once(
                f"neither UTF-8 nor {standard.name}, so this and the like are read as {code_page}:"
                f" {_ADVICE}"
            )
        if is_odd and (code_page := _code_page_of([record]) or code_page):
            return code_page, [f"neither UTF-8 nor {standard.name}, so read as {code_page}"]
        if is_odd and claims_utf8:
            return "UTF-8", []
        if claims_utf8:
            return standard, [f"marked as UTF-8, but read as {standard.name}"]
        doubt = f"read as {standard.name}, though it may be in a code page: {_ADVICE}"
        return standard, [] if has_hallmark else self._once(doubt)

    def _once(self, message: str) -> list[str]:
        is_new = message not in self._said
        self._said.add(message)
        return [message] * is_new

    @cached_property
    def _survey(self) -> _Survey:
        joined = ((record, b"".join(record.contents)) for record in self._reread())
        sample = list(islice((pair for pair in joined if not pair[1].isascii()), _SAMPLE))
        odd, has_hallmark = [], False
        for record, data in sample:
            if _is_mostly_utf8(record, data):
                continue
            standard = _standard_of(record)
            if b"\x1b" not in data and _is_odd(standard, data):
                odd.append(record)
            elif b"\x1b" in data or standard.hallmark.search(data):
                has_hallmark = True
        return _Survey(
            _code_page_of(odd) if odd else None, 2 * len(odd) >= len(sample), has_hallmark
        )


def _standard_of(record: RawRecord) -> _Standard:
    return _ISO_5426 if is_unimarc(record.tags) else _MARC_8


def _is_utf8(data: bytes) -> bool:
    """And not plain ASCII, which MARC-8's escapes make into other scripts."""
    return not data.isascii() and data.decode(errors="ignore").encode() == data


def _is_mostly_utf8(record: RawRecord, data: bytes) -> bool:
    """Other scripts' code pages make some valid UTF-8 by chance."""
    sound = data.decode(errors="ignore")
    characters = len(sound) - len(sound.encode("ascii", "ignore"))
    bad_bytes = len(data) - len(sound.encode())
    if record.leader[9:10] == "a":
        return characters > 0 and bad_bytes <= max(2, characters // 2)
    return characters > 4 * bad_bytes


def _is_odd(standard: _Standard, data: bytes) -> bool:
    # The patterns are slow, and need to see only the words that are not ASCII.
    words = b" ".join(word for word in data.split() if not word.isascii())
    oddities = len(standard.oddity.findall(words))
    high_bytes = len(words.translate(None, _ASCII_BYTES))
    return oddities > len(standard.hallmark.findall(words)) and 4 * oddities >= high_bytes


def _code_page_of(records: Sequence[RawRecord]) -> str | None:
    """Guessed as for a text file, from the text alone: codes and numbers mislead a detector."""
    values = (
        piece[1:]
        for record in records
        for content in record.contents
        for piece in content.split(b"\x1f")
        if not piece.isascii()
    )
    with TemporaryDirectory() as folder:
        sample = Path(folder, "sample")
        sample.write_bytes(b"\n" + b"\n".join(values).replace(b"\0", b""))
        try:
            return detect_encoding(sample)
        except InputError:
            return None


def is_marc_character_set(name: str) -> bool:
    """One that is read here, and that Python has no codec for."""
    return _standard(name) is not None


def _standard(name: str) -> _Standard | None:
    return _STANDARDS.get(re.sub(r"[\W_]", "", name).lower())
