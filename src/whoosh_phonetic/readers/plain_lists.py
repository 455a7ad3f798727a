"""Whether lines with no header are a list of names or words, and not some unknown format."""

import re
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from whoosh_phonetic._support.text_files import InputError

_LINES_JUDGED = 20_000
#: A real list may have a heading, a remark or a slip here and there.
_ODD_SHARE = 0.2
_LONGEST_NAME = 300
#: A name with its ranks and authors has fewer words in lower case, abbreviations aside.
_SENTENCE_WORDS = 7

_NOT_A_NAME = {
    "control characters": r"[\x00-\x08\x0e-\x1f]",
    "markup or code": r"""</?[A-Za-z!?][^<>]*>|[{}\\@$%^`]|=(?! ?[A-Z][a-z])|://|::|[a-z\d]\([a-z\d)]"""
    r"""|\b_|\S \*\w|^["'].*["'],$|^\["|^\[\w+\]$|\);$|^[a-z]+ ".*"$""",
    "figures": r"(?:\s-?\d[\d.]*(?!\S).*){3}|\s-\d+$",
    "a tag or a label": r"^(?:[A-Z][A-Z0-9]{1,3} {0,3}- |[A-Z]\d |[.=][A-Z0-9]{1,3}(?: |$)"
    r"|(?:- )?[^\W\d][\w ()/.-]{0,30}(?<!\d{4}):(?:\s|$)|LDR |00\d \S+$)|[‡|]a",
    "several columns": r"[,;|\t][^\s,;|]+[^,;|\t]*[,;|\t]\S",
    "no letter": r"^[\W\d_]+$",
}
_PATTERNS = {what: re.compile(pattern) for what, pattern in _NOT_A_NAME.items()}


def check_list(path: Path, lines: Iterable[tuple[int, str]], may_be_titles: bool) -> None:
    """Refuses the file, unless nearly all of these numbered lines could be names."""
    stripped = ((number, line.strip()) for number, line in lines)
    judged = list(islice((each for each in stripped if each[1][:1] not in "#"), _LINES_JUDGED))
    odd = [(n, line, what) for n, line in judged if (what := _oddity(line, may_be_titles))]
    if len(odd) > max(1, _ODD_SHARE * len(judged)) or 0 < len(odd) == len(judged):
        number, line, what = odd[0]
        raise InputError(
            f"{path} is in no known format, and does not look like a list of names: line {number}"
            f' has {what} ({line[:40]!r}). If it is a list, put the header "name" or "title" on'
            " its first line"
        )


def _oddity(line: str, may_be_title: bool) -> str | None:
    if len(line) > _LONGEST_NAME:
        return f"over {_LONGEST_NAME} characters"
    words = line.split()
    if len(words) >= _SENTENCE_WORDS and not may_be_title:
        if sum(word.rstrip(",").isalpha() and word.islower() for word in words) >= _SENTENCE_WORDS:
            return "running text"
        if re.search(r"\d+(?:\(\d+\))?[:,] ?\d+[-–]\d+|\(\d{4}\)\. \w", line):
            return "a citation"
    return next((what for what, pattern in _PATTERNS.items() if pattern.search(line)), None)
