"""BibTeX and BibLaTeX."""

import logging
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH, read_whole
from whoosh_phonetic.readers.rows import Damage, Row
from whoosh_phonetic.readers.tagged import Fields

START = re.compile(
    r"^[ \t]*@(?:(?:string|preamble|comment)[ \t]*[{(]|[a-z]+[ \t]*[{(]\s*[^,\s{}]*\s*,)",
    re.MULTILINE | re.IGNORECASE,
)

_LAYOUT = {
    "id": "citation-key",
    "title": "TITLE+SUBTITLE BOOKTITLE",
    "author": "AUTHOR EDITOR",
    "subject": "KEYWORDS+KEYWORD+AUTHOR_KEYWORDS+KEYWORDS-PLUS",
    "abstract": "ABSTRACT",
    "journal": "JOURNAL JOURNALTITLE BOOKTITLE",
    "year": "YEAR DATE",
    "series": "SERIES",
    "isbn": "ISBN",
    "issn": "ISSN",
    "doi": "DOI",
    "link": "URL",
    "call": "CALLNUMBER CALL-NUMBER",
    "publisher": "PUBLISHER INSTITUTION SCHOOL ORGANIZATION",
    "place": "LOCATION ADDRESS",
    "edition": "EDITION",
    "extent": "PAGETOTAL NUMPAGES PAGES",
    "format": "entry-type",
    "language": "LANGUAGE LANGID",
    "control": "PMID+PMCID+LCCN+OCLC+EPRINT",
}
_READ = set(re.split("[ +]", " ".join(_LAYOUT.values())))
_CONCATENATION = re.compile("#")
_AND = re.compile(r"(?<=\s)and(?=\s)", re.IGNORECASE)
_GROUPING = re.compile(r'\\.|[{}"]')
#: Exports leave these bare, where LaTeX would take them for a comment or a table's column.
_BARE_SIGN = re.compile(r"(?<!\\)[%&#]")
_ENTRY = re.compile(r"(^[ \t]*@[a-z]+[ \t]*[{(])", re.MULTILINE | re.IGNORECASE)
_COMMENT_OR_GROUPING = re.compile(rf'(?<=[\s,}}"])%|{_GROUPING.pattern}')
_URL = re.compile(r"\\(?:url|nolinkurl|path)\s*\{([^{}]*)\}")
_LINK_TARGET = re.compile(r"\\href\s*\{[^{}]*\}\s*")
#: Commands that the library drops, or turns into another sign.
_SIGNS = {
    "textless": "<",
    "textgreater": ">",
    "textbar": "|",
    "textunderscore": "_",
    "textbraceleft": "{",
    "textbraceright": "}",
    "textasciicircum": "^",
    "textquotedbl": '"',
    "textperiodcentered": "·",
    "slash": "/",
    "hyp": "-",
    "hyphen": "-",
    "newline": " ",
    "par": " ",
    "TeX": "TeX",
    "LaTeX": "LaTeX",
}


def read_bibtex(path: Path, encoding: str, wanted: Collection[str]) -> Iterator[Row | Damage]:
    from bibtexparser import model
    from bibtexparser.entrypoint import parse_string

    _silence_libraries()
    parts = _ENTRY.split(read_whole(path, encoding, "BibTeX"))
    parts[2::2] = map(_without_comments, parts[2::2])
    blocks = parse_string("".join(parts), parse_stack=[]).blocks
    # An entry that repeats a key or a field is whole, though the library sets it aside.
    blocks = [getattr(block, "ignore_error_block", None) or block for block in blocks]
    named = {field.key.lower() for b in blocks if isinstance(b, model.Entry) for field in b.fields}
    extra_fields = sorted(named.intersection(wanted))
    read = _READ | set(map(str.upper, extra_fields))
    strings: dict[str, str] = {}
    for block in blocks:
        place = f"line {(block.start_line or 0) + 1}"
        if isinstance(block, model.String):
            strings[block.key.lower()] = _resolve(block.value, strings)
        elif isinstance(block, model.ParsingFailedBlock):
            yield Damage(place, "the entry's braces, quotes or commas are out of order")
        elif isinstance(block, model.Entry):
            record = Fields(place)
            record.add("citation-key", block.key)
            record.add("entry-type", block.entry_type)
            for field in block.fields:
                if (name := field.key.upper()) in read:
                    for value in _values(name, _resolve(field.value, strings)):
                        record.add(name, value)
            yield record.row(_LAYOUT, extra_fields)


def _without_comments(entry: str) -> str:
    """Between fields, % hides the rest of its line. In a value it is a percentage."""
    kept, start, at, depth, is_quoted = [], 0, 0, 0, False
    while depth >= 0 and (mark := _COMMENT_OR_GROUPING.search(entry, at)):
        at = mark.end()
        depth += (mark[0] == "{") - (mark[0] == "}")
        is_quoted ^= mark[0] == '"' and not depth
        if mark[0] == "%" and not (depth or is_quoted):
            kept.append(entry[start : mark.start()])
            start = at = end if (end := entry.find("\n", at)) >= 0 else len(entry)
    return "".join(kept) + entry[start:]


def _resolve(value: str, strings: Mapping[str, str]) -> str:
    """Without its outer braces or quotes, and with each @string's text in place of its name."""
    text = ""
    for part in map(str.strip, _split_outside_groups(value, _CONCATENATION)):
        text += part[1:-1] if part.startswith(("{", '"')) else strings.get(part.lower(), part)
        if len(text) > MAX_RECORD_LENGTH:  # Strings made of strings can double at each step.
            return text[: MAX_RECORD_LENGTH + 1]
    return text


def _values(name: str, latex: str) -> list[str]:
    if len(latex) > MAX_RECORD_LENGTH:
        return [latex]
    if name in {"AUTHOR", "EDITOR"}:
        people = map(_plain_text, _split_outside_groups(latex, _AND))
        return [person for person in people if person != "others"]
    is_verbatim = name in {"DOI", "URL"}  # A ~ or a -- in an address is no LaTeX.
    return [re.sub(r"\\url\b|[\\{}]", "", latex) if is_verbatim else _plain_text(latex)]


def _split_outside_groups(text: str, divider: re.Pattern[str]) -> list[str]:
    parts, start, depth, is_quoted = [], 0, 0, False
    for mark in re.finditer(f"{_GROUPING.pattern}|({divider.pattern})", text, divider.flags):
        depth += (mark[0] == "{") - (mark[0] == "}")
        is_quoted ^= mark[0] == '"' and not depth
        if mark[1] and not (depth or is_quoted):
            parts.append(text[start : mark.start()])
            start = mark.end()
    return [*parts, text[start:]]


def _plain_text(latex: str) -> str:
    latex = _LINK_TARGET.sub("", latex)
    latex = _URL.sub(lambda url: re.sub(r"\\?~", r"\\textasciitilde{}", url[1]), latex)
    text = re.sub(r"\\[a-zA-Z]+|\\|~", " ", latex).replace("{", "").replace("}", "")
    if "\\" in latex or "$" in latex:
        # The library fails in many ways on commands that lack their arguments.
        with suppress(Exception):
            text = _latex_decoder().latex_to_text(_BARE_SIGN.sub(r"\\\g<0>", latex))
    return " ".join(text.replace("---", "—").replace("--", "–").split())


@cache
def _latex_decoder() -> Any:
    from pylatexenc import latex2text

    # By default the library drops the argument of these, and with it the words.
    context = latex2text.get_default_latex_context_db()
    styles = ["texttt", "textsf", "textup", "textmd", "mbox", "mkbibemph", "mkbibitalic"]
    macros = [latex2text.MacroTextSpec(style, discard=False) for style in styles]
    macros += [latex2text.MacroTextSpec(name, sign) for name, sign in _SIGNS.items()]
    context.add_context_category("styles", macros=macros, prepend=True)
    return latex2text.LatexNodes2Text(context)


@cache
def _silence_libraries() -> None:
    """They log what is reported here as damage, and with no handler Python would print it."""
    for name in ("bibtexparser", "pylatexenc"):
        logging.getLogger(name).addHandler(logging.NullHandler())
