"""MARC-8 and UNIMARC's ISO 5426, which Python has no codec for. Both put an accent first."""

import re
from functools import cache

_ASCII, _ANSEL, _EAST_ASIAN = "B", "E", "1"
_ESCAPE = re.compile(r"\x1b(?:(\$?[)-]|\$?[(,]|\$)!?([ -~])|([bgps]))")
_EAST_ASIAN_CHARACTER = re.compile(r"[!-~\x7f][ -~]{2}|[^ ]")
_ACCENTS = "\u0300-\u036f\ufe20-\ufe23\u05b0-\u05bd\u05bf\u05c1\u05c2\ufb1e\u064b-\u0652"
_ACCENTS_AND_LETTER = re.compile(f"([{_ACCENTS}]{{1,4}})(&#x\\w{{1,6}};|[^{_ACCENTS}\x1f])")

_UNDEFINED = "\ufffd"
_ISO_5426 = dict(
    enumerate(
        (
            "________\x98\x9c______________________"
            " ¡„£$¥†§′‘“«♭©℗®ʻʼ‚___‡·″’”»♯ʹʺ¿"
            "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307"
            "\u0308\u0308\u030a\u0315\u0312\u030b\u031b\u030c"
            "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324"
            "\u0332\u0333\u0329\u032d_\ufe20\ufe21\ufe23"
            "_ÆĐ___Ĳ_ŁØŒ_Þ____æđð_ıĳ_łøœßþ___"
        ).replace("_", _UNDEFINED),
        0x80,
    )
)


def decode_marc8(field: bytes) -> str:
    r"""A byte that means nothing becomes U+FFFD.

    >>> decode_marc8(b"\xa1\x1b(Nris\x1b(B!")
    'ŁРИС!'
    """
    text = field.decode("latin-1")
    if "\x1b" in text:  # Each subfield starts in the default sets.
        text = "\x1f".join(map(_decode_with_escapes, text.split("\x1f")))
    elif text.isascii():
        return text
    else:
        text = text.translate(_table(_ASCII, _ANSEL))
    return _ACCENTS_AND_LETTER.sub(r"\2\1", text)


def decode_iso_5426(field: bytes) -> str:
    return _ACCENTS_AND_LETTER.sub(r"\2\1", field.decode("latin-1").translate(_ISO_5426))


def _decode_with_escapes(text: str) -> str:
    low, high, done = _ASCII, _ANSEL, 0
    pieces = []
    for escape in _ESCAPE.finditer(text):
        pieces.append(_decode_run(text[done : escape.start()], low, high))
        done = escape.end()
        if escape[3]:
            low = _ASCII if escape[3] == "s" else escape[3]
        elif escape[1][-1] in ")-":
            high = escape[2]
        else:
            low = escape[2]
    return "".join([*pieces, _decode_run(text[done:], low, high)])


def _decode_run(text: str, low: str, high: str) -> str:
    if low == _EAST_ASIAN:
        return _EAST_ASIAN_CHARACTER.sub(_east_asian, text)
    return text.translate(_table(low, high))


def _east_asian(character: re.Match[str]) -> str:
    from pymarc.marc8_mapping import CHARSET_31, ODD_MAP

    code = int.from_bytes(character[0].encode("latin-1"), "big")
    return chr(CHARSET_31[code][0] if code in CHARSET_31 else ODD_MAP.get(code, ord(_UNDEFINED)))


@cache
def _table(low: str, high: str) -> dict[int, int]:
    """Any set may be put in either half of the bytes."""
    from pymarc.marc8_mapping import CODESETS

    table = dict.fromkeys([0x1B, *range(0x21, 0x7F), *range(0x80, 0x100)], ord(_UNDEFINED))
    for half, name in ((0, low), (0x80, high)):
        codes = CODESETS.get(ord(name), {}) if name != _EAST_ASIAN else {}
        table |= {code & 0x7F | half: to[0] for code, to in codes.items() if code & 0x7F > 0x20}
    return table | {0x88: 0x98, 0x89: 0x9C, 0x8D: 0x200D, 0x8E: 0x200C}
