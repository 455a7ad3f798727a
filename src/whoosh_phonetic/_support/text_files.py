"""Opening a text file however it was saved. Every reader of users' text goes through here."""

import codecs
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import TextIO

#: Characters in a line, a cell or a record. A long abstract has about 5,000.
MAX_RECORD_LENGTH = 1_000_000
TOO_LONG = f"over {MAX_RECORD_LENGTH:,} characters"
#: For the formats that cannot be read a piece at a time.
MAX_WHOLE_BYTES = 100 << 20

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CHUNK = 1 << 20
_MOST_MENDED = 100_000
#: In order of preference.
_LATIN_CODE_PAGES = ["cp1252", "cp1250", "cp1254", "mac_roman", "cp850"]
_ALPHABET_CODE_PAGES = ["cp874", "cp1251", "cp1253", "cp1255", "cp1256", "koi8_r"]
_CJK_CODE_PAGES = ["cp932", "cp949", "cp950", "gb18030", "euc_jis_2004"]
#: GBK's punctuation and commonest characters. Big5 ends two in five characters with a low byte.
_COMMON_GBK = re.compile(rb"(?:[\0-\x7f]|[\xa1\xa3\xb0-\xd7][\xa1-\xfe])*")
_HIGH_BYTE_RUN = re.compile(rb"[\x80-\xff]{3,}")
#: The letters beyond ASCII of single languages.
_WESTERN_ALPHABETS = ["àâæçèéêëîïôùûü", "àáâãçéêíóôõú", "àèéìòù", "åæéø", "áæðéíóöúýþ"]
_CENTRAL_ALPHABETS = ["áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "čćđšž", "áéíóöőúüű", "ąćęłńóśźż"]
_TURKISH_ALPHABET = "âçğıîöşûüİ"
_ONLY_TURKISH = re.compile("[ğışĞİŞ]")
#: What the wrong code page gives: an unused byte, or a symbol or a capital inside a word.
#: MARC's "$a" is no part of a word.
_ODDITY = re.compile(
    r"""\ufffd | (?<=[a-z])(?<!\$[a-z])[À-ÞŠŽŒŸ] | (?<=[A-Z])[À-ÞŠŽŒŸ](?=[a-z]{2})
      | (?<=[^\W\d])[¡-¬®-¿†‡ˆ‰‹›‚„•˜™ƒ‘](?=[^\W\d])""",
    re.VERBOSE,
)


class InputError(ValueError):
    """A file cannot be read. The message says which, and why."""


class _DamagedUtf8Error(InputError):
    pass


class Mending(str):
    """The encoding of a file that has a few bad bytes, each of which is read as U+FFFD."""

    #: The line of each run of them.
    lines: list[int]


@contextmanager
def open_text(path: Path, encoding: str | None = None) -> Iterator[TextIO]:
    encoding = encoding or detect_encoding(path)
    errors = "replace" if isinstance(encoding, Mending) else "strict"
    try:
        with path.open(encoding=encoding, errors=errors) as file:
            yield file
    except UnicodeError as error:
        raise InputError(f"{path} is not {encoding} text: give its encoding") from error


def read_lines(path: Path, encoding: str | None = None, *, cut: bool = False) -> Iterator[str]:
    """The lines of a file with their ends, each of which becomes a line feed.

    One that is too long is an error, or with `cut` is given only to just past the limit.
    """
    with open_text(path, encoding) as file:
        for number, line in enumerate(iter(lambda: file.readline(MAX_RECORD_LENGTH + 1), ""), 1):
            if len(line) > MAX_RECORD_LENGTH:
                if not cut:
                    raise InputError(f"{path}, line {number}: {TOO_LONG}")
                rest = line
                while rest and not rest.endswith("\n"):
                    rest = file.readline(_CHUNK)
            # Files that were joined together have a byte-order mark at each join.
            yield line.lstrip("\ufeff").removesuffix("\x1a")


def read_head(path: Path, encoding: str) -> str:
    """As much of the start as one record may take up, past any white space."""
    with open_text(path, encoding) as file:
        return file.read(MAX_RECORD_LENGTH).replace("\ufeff", "").lstrip()


def read_whole(path: Path, encoding: str, kind: str) -> str:
    if path.stat().st_size > MAX_WHOLE_BYTES:
        raise InputError(f"{path} is {kind} of over {MAX_WHOLE_BYTES >> 20} MB: split it")
    with open_text(path, encoding) as file:
        return file.read().replace("\ufeff", "")


def mending_encoding(path: Path, given: str | None, declared: str | None) -> str:
    """The file's encoding, as a `Mending` if that is needed and the rest bears the encoding out."""
    try:
        encoding = Mending(given or detect_encoding(path, declared))
    except _DamagedUtf8Error:
        encoding = Mending("utf-8")
    if _decodes(path, encoding):
        return str(encoding)
    encoding.lines, line, sound = [], 1, 0
    with open_text(path, encoding) as file:
        while len(encoding.lines) <= _MOST_MENDED and (chunk := file.read(_CHUNK)):
            for number, piece in enumerate(re.split("\ufffd+", chunk)):
                encoding.lines += [line] * bool(number)
                line += piece.count("\n")
                sound += len(piece) - len(piece.encode("ascii", "ignore"))
    # Little is UTF-8 by chance, but most bytes mean something in the wrong code page.
    allowed = sound if codecs.lookup(encoding).name.startswith("utf-8") else sound // 100
    return encoding if len(encoding.lines) <= min(max(1, allowed), _MOST_MENDED) else str(encoding)


def detect_encoding(path: Path, declared: str | None = None) -> str:
    """`declared` is what the file says of itself, which re-saving often leaves out of date."""
    with path.open("rb") as file:
        head = file.read(4096)
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    zeros = head[0::2].count(0), head[1::2].count(0)
    if max(zeros) > 4 * min(zeros) and max(zeros) > len(head) // 50:
        return "utf-16-be" if zeros[0] > zeros[1] else "utf-16-le"
    if sum(zeros) > len(head) // 50:
        raise InputError(f"{path} is not a text file")
    if _decodes(path, "utf-8"):
        return "utf-8"
    if declared and not declared.lower().startswith("utf"):
        with suppress(LookupError, ValueError):
            "a".encode(declared)  # Some codecs, such as "hex", are not for text.
            return codecs.lookup(declared).name
    return _guess_code_page(path)


def _decodes(path: Path, encoding: str) -> bool:
    try:
        with path.open(encoding=encoding, newline="") as file:
            while file.read(_CHUNK):
                pass
    except UnicodeError:
        return False
    return True


def _guess_code_page(path: Path) -> str:
    with path.open("rb") as file:
        lines = iter(lambda: file.readline(4096), b"")
        sample = b"".join(islice((line for line in lines if not line.isascii()), 500))
    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    sound = sum(ord(character) > 127 for character in as_utf8) - broken
    # „Gruß“ in cp1252 also has one of each, but its chance UTF-8 is no Latin letter or sign.
    if sound > broken or (
        sound == broken == 1 and re.search("[\xa0-\u017f\u2010-\u2122]", as_utf8)
    ):
        raise _DamagedUtf8Error(f"{path} is UTF-8 with damaged bytes: repair it")

    # An accent here and there gives a detector too little to go on. Other scripts make long runs.
    high_bytes = sum(byte > 127 for byte in sample)
    if 2 * sum(map(len, _HIGH_BYTE_RUN.findall(sample))) < high_bytes:
        return _guess_latin(sample)
    best = _likeliest(sample, _ALPHABET_CODE_PAGES + _CJK_CODE_PAGES + _LATIN_CODE_PAGES[:3])
    if best in _LATIN_CODE_PAGES:
        return _guess_latin(sample)
    if best == "cp950" and _COMMON_GBK.fullmatch(sample):
        best = "gb18030"
    characters = sum(not each.isascii() for each in sample.decode(best or "ascii", "ignore"))
    # Nearly any few bytes make some Chinese or Korean.
    if best and (best in _ALPHABET_CODE_PAGES or characters >= 5):
        return best
    raise InputError(f"{path} is not in UTF-8, and its code page is unclear: give its encoding")


def _guess_latin(sample: bytes) -> str:
    """A detector expects one language, and would take a Western catalogue's many for Czech."""
    best = min(_LATIN_CODE_PAGES, key=lambda page: _oddities(sample, page))
    western, central, turkish = (sample.decode(page, "replace") for page in _LATIN_CODE_PAGES[:3])
    telling = "".join(filter(_ONLY_TURKISH.search, turkish.split()))
    if _share_in(telling, _TURKISH_ALPHABET) > 0.9 and _share_in(turkish, _TURKISH_ALPHABET) > 0.8:
        return "cp1254"
    if best == "cp1252" and sum(byte > 127 for byte in sample) >= 12:
        fit = max(_share_in(central, alphabet) for alphabet in _CENTRAL_ALPHABETS)
        if fit > max(0.97, *(_share_in(western, alphabet) for alphabet in _WESTERN_ALPHABETS)):
            return "cp1250"
    return best


def _share_in(text: str, alphabet: str) -> float:
    letters = [letter for letter in text if letter.isalpha() and not letter.isascii()]
    return sum(c in alphabet or c.lower() in alphabet for c in letters) / max(1, len(letters))


def _likeliest(sample: bytes, code_pages: list[str]) -> str | None:
    import chardet

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that none of them fits
        found = chardet.detect(sample, include_encodings=code_pages, compat_names=False)["encoding"]
    name = codecs.lookup(found).name.replace("-", "_") if found else ""
    name = "cp950" if name == "big5hkscs" else name
    return name if name in code_pages else None


def _oddities(sample: bytes, code_page: str) -> int:
    return len(_ODDITY.findall(sample.decode(code_page, errors="replace")))
