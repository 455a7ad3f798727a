"""What Whoosh knows when it calls a field, but does not pass on.

A field is all that a stock parser or writer lets this package supply. It is never told whether it
is asked about a word or a wildcard, whether that is negated, or what else the document holds, and
each of these changes the right answer. So they are read from the frames of Whoosh's own functions.
"""

import inspect
import sys
from collections.abc import Iterator
from types import FrameType
from typing import Any, NamedTuple

from whoosh.classify import Expander
from whoosh.qparser import QueryParser, syntax
from whoosh.query import Term
from whoosh.reading import IndexReader


class TermRequest(NamedTuple):
    termclass: type
    #: False for a wildcard or another pattern.
    tokenize: bool


class Lookup(NamedTuple):
    reader: IndexReader
    fieldname: str
    #: How far up the user's own code is, as a warning's `stacklevel`.
    depth: int


class Parsing(NamedTuple):
    parser: QueryParser | None
    text: str
    #: The node whose query is being built, then the group that holds it, and so on outwards.
    nodes: list[syntax.SyntaxNode]


def term_request() -> TermRequest | None:
    """What the calling parser wants of a field, if it is building the query for a term.

    An app's own `term_query` may have any signature. What it does not name, the node supplies.
    """
    known: dict[str, Any] = {}
    for frame in _frames():
        function = frame.f_code.co_name
        if function == "term_query":
            _, _, keywords, names = inspect.getargvalues(frame)
            known = {**names.get(keywords or "", {}), **names, **known}
        elif function == "query" and isinstance(
            node := frame.f_locals.get("self"), syntax.SyntaxNode
        ):
            if isinstance(node, syntax.TextNode):
                default = getattr(frame.f_locals.get("parser"), "termclass", Term)
                known = {"termclass": node.qclass or default, "tokenize": node.tokenize, **known}
            break
        if "termclass" in known and "tokenize" in known:
            break
    if "termclass" not in known:
        return None
    return TermRequest(known["termclass"] or Term, known.get("tokenize", True))


def parsing() -> Parsing:
    parser, text = None, ""
    nodes: list[syntax.SyntaxNode] = []
    for frame in _frames():
        function = frame.f_code.co_name
        owner = frame.f_locals.get("self") if function in ("query", "parse") else None
        if isinstance(owner, QueryParser):
            text = frame.f_locals.get("text", "")
            break
        if isinstance(owner, syntax.SyntaxNode) and not (nodes and nodes[-1] is owner):
            parser = parser or frame.f_locals.get("parser")
            nodes.append(owner)
    return Parsing(parser, text, nodes)


def is_column_passed_over() -> bool:
    """Whether the calling `add_document` was given `_stored_<field>=None`, and so fills none."""
    frame = next((each for each in _frames() if each.f_code.co_name == "add_document"), None)
    names = frame.f_locals if frame else {}
    fields = names.get("fields")
    return isinstance(fields, dict) and fields.get(f"_stored_{names.get('fieldname')}", "") is None


def is_finding_key_terms() -> bool:
    """Whoosh indexes a text again to find them."""
    return any(frame.f_code is Expander.add_text.__code__ for frame in _frames())


def users_lookup() -> Lookup | None:
    """The reader that is looking up a term, unless it does so for this package."""
    names = None
    for depth, frame in enumerate(_frames(), 1):
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if names is None:
            names = frame.f_locals if frame.f_code.co_name == "_text_to_bytes" else None
        elif package == "whoosh_phonetic":
            break
        elif package != "whoosh":
            return Lookup(names["self"], names["fieldname"], depth)
    return None


def _frames() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe(2)
    while frame:
        yield frame
        frame = frame.f_back
