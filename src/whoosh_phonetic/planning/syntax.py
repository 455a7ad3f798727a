"""Reading a query. Whatever is not clearly an operator or a field is the reader's own text."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from whoosh_phonetic._support.identifiers import IDENTIFIER
from whoosh_phonetic._support.text_files import InputError

#: Characters in a query, or in a name to match.
MAX_QUERY_LENGTH = 1000
MOST_NESTING = 20

SCOPES = {
    "title": "title", "author": "author", "subject": "subject", "series": "series", "year": "year",
    "abstract": "abstract", "notes": "abstract", "name": "name", "species": "name", "id": "id",
    "isbn": "identifier", "issn": "identifier", "doi": "identifier", "call": "call",
    "publisher": "publisher", "journal": "journal",
}  # fmt: skip
_PREFIX = rf"(?<![^\s(-])(?i:{'|'.join(SCOPES)}):"
_SPACED_PREFIX = re.compile(rf"{_PREFIX}\s")
_LEXEME = re.compile(
    rf"""(?P<scope>{_PREFIX})\s*
    | (?P<identifier>(?:(?i:isbn|issn)\s)?(?-x:{IDENTIFIER.pattern}))
    | (?<![^\s(:-])["“](?P<quoted>[^"“”]*)["”]
    | (?P<range>[\[{{]\s*(?:\d{{4}}\s+)?(?i:to)(?:\s+\d{{4}})?\s*[\]}}])
    | (?<![^\s()])(?P<operator>ANDNOT|AND|OR|NOT)(?=[\s(])
    | (?<![^\s(])(?P<minus>-)(?=[^\W\d]|["“(])
    | (?P<open>\() | (?P<close>\))
    | (?P<chunk>[^\s()]+)""",
    re.VERBOSE,
)
_PREFIX_WORD = re.compile(r"\w+\*")
_YEAR_SPAN = re.compile(r"(?:1\d|20)\d\d[-\u2010-\u2015](?:1\d|20)\d\d")
#: A text in capitals with this many words is a pasted title, and its NOT is one of them.
_TITLE_LENGTH = 5


@dataclass(frozen=True)
class Text:
    """Words that stand together in the query, from `start` on."""

    text: str
    start: int
    scope: str | None = None
    #: "words", "phrase", "prefix" or "identifier".
    kind: str = "words"

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.start + len(self.text)


@dataclass
class AnyOf:
    branches: list["AllOf"]


@dataclass
class AllOf:
    #: Words that a record may lack, if none has them all.
    loose: list[Text] = field(default_factory=list)
    required: list["Text | AllOf | AnyOf"] = field(default_factory=list)
    excluded: list["AllOf"] = field(default_factory=list)

    def add(self, node: "Text | AllOf | AnyOf", *, insist: bool = False) -> "AllOf":
        if isinstance(node, AllOf) and not insist:
            self.loose += node.loose
            self.required += node.required
            self.excluded += node.excluded
        elif isinstance(node, Text) and (node.scope, node.kind, insist) == (None, "words", False):
            self.loose.append(node)
        else:
            self.required.append(node)
        return self


Node = Text | AllOf | AnyOf
#: Whether two words are a scientific name, and so go together after NOT.
IsName = Callable[[str], bool]


def check_query(text: str) -> None:
    if not isinstance(text, str):
        raise TypeError(f"The query must be a string, not {text!r}")
    if len(text) > MAX_QUERY_LENGTH:
        raise InputError(
            f"The query has {len(text):,} characters; the limit is {MAX_QUERY_LENGTH:,}"
        )
    if text.count("(") > MOST_NESTING:
        raise InputError(f"The query has more than {MOST_NESTING} brackets")


def may_be_a_title(text: str) -> bool:
    """Whether a field's name in it may be only a word before a colon: "Time series: methods"."""
    return bool(_SPACED_PREFIX.search(text))


def as_plain_text(text: str) -> AllOf:
    return AllOf([Text(text, 0)])


def parse(text: str, is_name: IsName = lambda words: False, is_issn: IsName = bool) -> AllOf:
    """
    >>> parse("rice -maize").excluded[0].loose
    [Text(text='maize', start=6, scope=None, kind='words')]
    """
    is_title = text.isupper() and len(text.split()) >= _TITLE_LENGTH
    lexemes = []
    for found in _LEXEME.finditer(text):
        kind = next(name for name in _KINDS if found[name] is not None)
        is_word = is_title and found[kind] in ("NOT", "AND")
        is_word = is_word or bool(_YEAR_SPAN.fullmatch(found[0]) and not is_issn(found[0]))
        lexemes.append(_Lexeme("chunk" if is_word else kind, found[kind], *found.span(kind)))
    if not any(each.kind in ("scope", "operator", "minus") for each in lexemes):
        # With nothing for them to group, brackets are part of a title or of a name's author.
        lexemes = [e._replace(kind="chunk") if e.kind in ("open", "close") else e for e in lexemes]
    return _Parser(text, lexemes, is_name).sequence(None)


class _Lexeme(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


_KINDS = ("scope", "identifier", "quoted", "range", "operator", "minus", "open", "close", "chunk")
_END = _Lexeme("end", "", 0, 0)


class _Parser:
    def __init__(self, text: str, lexemes: list[_Lexeme], is_name: IsName) -> None:
        self._text = text
        self._ahead = lexemes[::-1]
        self._is_name = is_name

    def sequence(self, scope: str | None, *, in_brackets: bool = False) -> AllOf:
        whole, insist = AllOf(), False
        items: list[Node] = []
        while (lexeme := self._peek()) is not _END:
            operator = lexeme.text if lexeme.kind == "operator" else ""
            if lexeme.kind == "close":
                self._ahead.pop()
                if in_brackets:
                    break
            elif operator in ("NOT", "ANDNOT") or lexeme.kind == "minus":
                self._ahead.pop()
                whole.excluded.append(AllOf().add(self._item(scope, one_word=True)))
            elif operator:
                self._ahead.pop()
                insist = insist or operator == "AND"
                if operator == "OR" and items:
                    items[-1] = _either(items[-1], self._item(scope))
            else:
                items.append(self._item(scope))
        for item in items:
            whole.add(item, insist=insist)
        return whole

    def _item(self, scope: str | None, *, one_word: bool = False) -> Node:
        lexeme = self._peek()
        if lexeme.kind in ("end", "operator", "close", "minus"):
            return AllOf()
        self._ahead.pop()
        if lexeme.kind == "scope":
            while self._peek().kind == "scope":
                lexeme = self._ahead.pop()
            return self._item(SCOPES[lexeme.text[:-1].lower()], one_word=True)
        if lexeme.kind == "open":
            return self.sequence(scope, in_brackets=True)
        node = Text(lexeme.text, lexeme.start, scope)
        if lexeme.kind in ("quoted", "identifier"):
            return replace(node, kind="phrase" if lexeme.kind == "quoted" else "identifier")
        if _PREFIX_WORD.fullmatch(lexeme.text):
            return replace(node, text=lexeme.text[:-1], kind="prefix")
        while (following := self._peek()).kind == "chunk" and not following.text.endswith("*"):
            longer = self._text[lexeme.start : following.end]
            is_pair = len(longer.split()) == 2 and (scope == "name" or self._is_name(longer))
            is_number = scope == "call" and any(map(str.isdigit, following.text))
            if one_word and not (is_pair or is_number):
                break
            node = replace(node, text=longer)
            self._ahead.pop()
        return node

    def _peek(self) -> _Lexeme:
        return self._ahead[-1] if self._ahead else _END


def _either(first: Node, second: Node) -> AnyOf:
    branches = first.branches if isinstance(first, AnyOf) else [AllOf().add(first)]
    return AnyOf([*branches, AllOf().add(second)])


_YEARS = re.compile(
    r"([\[{]|[<>]=?)?\s*(\d{1,4})?\s*(?:(\.\.|[-–]|to)\s*(\d{1,4})?)?\s*([\]}])?", re.I
)


def year_range(text: str) -> range:
    """From 1997, 1990-1999, 1990..1999, [1990 TO 1999], 1990-, >1990 or <=1999."""
    found = _YEARS.fullmatch(text.strip())
    if not found or not (found[2] or found[4]):
        raise InputError(f"year: takes a year or a range such as 1990-1999, not {text!r}")
    opening, first, between, last, closing = found.groups("")
    if opening.startswith("<"):
        return range(int(first or last) + (opening == "<="))
    start = int(first or 0) + (opening in (">", "{"))
    if opening.startswith(">") or (between and not last):
        return range(start, 10_000)
    return range(start, int(last or first) + (closing != "}"))
