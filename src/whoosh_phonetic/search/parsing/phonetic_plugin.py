"""The parser plugin for stock fields."""

import copy
import sys
from collections.abc import Callable, Iterable

from whoosh.qparser import Plugin, QueryParser, syntax
from whoosh.qparser.taggers import FnTagger
from whoosh.query import (
    AndNot,
    BinaryQuery,
    CompoundQuery,
    DisjunctionMax,
    MultiTerm,
    Not,
    Or,
    Query,
    Sequence,
    Term,
    WrappingQuery,
)
from whoosh.searching import Searcher

from whoosh_phonetic._support.options import field_names
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, EncoderLike, get_encoder
from whoosh_phonetic.search.compounds import BestOf, ScaledOr, SureAndNot
from whoosh_phonetic.search.stock_fields.did_you_mean import rewritten
from whoosh_phonetic.search.stock_fields.sounds_like import SoundsLike
from whoosh_phonetic.search.stock_fields.typed_word import (
    MOST_WORDS_BY_SOUND,
    TypedWord,
    holds_words,
    is_identifier,
)
from whoosh_phonetic.taxa.names import Span

# Whoosh tries every tagger at every character. Taking a run of letters whole gives the same node,
# and saves more time than this plugin spends on a word that is spelled right.
_PLAIN_WORD = FnTagger(r"(?<!\S)(?P<text>[^\W\d_]+)(?!\S)", syntax.WordNode)


class PhoneticPlugin(Plugin):
    """Lets a word that the searched fields lack find the words that sound or look like it.

    >>> from whoosh import fields, qparser
    >>> parser = qparser.QueryParser("title", fields.Schema(title=fields.TEXT()))
    >>> parser.add_plugin(PhoneticPlugin())
    >>> parser.parse("polution NOT water")
    And([SoundsLike('title', 'polution', boost=1.0), Not(Term('title', 'water'))])

    It works on `fields`, or on every TEXT and KEYWORD field that is not unique. In the fields
    listed in `always`, such as authors, a word that is there finds its other spellings too.
    A word for which the parser's own `termclass` finds anything is left to that class.
    """

    def __init__(
        self,
        fields: Iterable[str] | None = None,
        always: Iterable[str] = (),
        encoder: EncoderLike = DEFAULT_ENCODER,
    ) -> None:
        self.fields = None if fields is None else field_names("fields", fields)
        self.always = field_names("always", always)
        self.encoder = get_encoder(encoder)

    @staticmethod
    def did_you_mean(searcher: Searcher, query: Query, text: str) -> str | None:
        """The text that `query` was parsed from, with the words that were searched for instead.

        None if every word was searched for as it was typed.
        """
        return rewritten(searcher.reader(), query, text)

    def taggers(self, parser: QueryParser) -> list[tuple[FnTagger, int]]:
        return [(_PLAIN_WORD, sys.maxsize)]

    def filters(self, parser: QueryParser) -> list[tuple[Callable[..., syntax.GroupNode], int]]:
        return [(self._take_over, sys.maxsize)]

    def _take_over(self, parser: QueryParser, group: syntax.GroupNode) -> syntax.GroupNode:
        for name in sorted(self.always.union(self.fields or ())) if parser.schema else ():
            if name not in parser.schema or not holds_words(parser.schema[name]):
                raise ValueError(
                    f"PhoneticPlugin needs a TEXT or KEYWORD field of words, and {name!r} is not"
                    " one in this schema"
                )
        return _WholeQuery([group], plugin=self)

    def _applies_to(self, parser: QueryParser, fieldname: str) -> bool:
        if not parser.schema or fieldname not in parser.schema:
            return False
        if self.fields is not None or fieldname in self.always:
            return fieldname in self.always or fieldname in (self.fields or ())
        field = parser.schema[fieldname]
        return holds_words(field) and not field.unique


class _WholeQuery(syntax.GroupNode):
    """Builds and tidies the query just as Whoosh would, and only then swaps its terms.

    So the query has the same shape as without the plugin, and with known words the same scores.
    """

    def query(self, parser: QueryParser) -> Query | None:
        plugin: PhoneticPlugin = self.kwargs["plugin"]
        notes = _Notes(parser)
        query = notes.marking(self.nodes[0]).query(parser)
        if not query:
            return query

        words: dict[str, TypedWord] = {}
        typed_words = list(notes.fields)
        for at, (text, boosts) in enumerate(list(notes.fields.items())[:MOST_WORDS_BY_SOUND]):
            by_sound = frozenset(name for name in boosts if plugin._applies_to(parser, name))
            if by_sound and not is_identifier(text):
                always = by_sound & plugin.always
                fields = tuple(boosts.items())
                beside = [*typed_words[max(at - 1, 0) : at], *typed_words[at + 1 : at + 2]]
                neighbours = tuple(beside) if always else ()
                words[text] = TypedWord(text, fields, by_sound, always, plugin.encoder, neighbours)

        query = query.normalize()

        def swap(term: Query) -> Query:
            typed = notes.terms.get(_key(term), [])
            text = getattr(term, "typed", "")
            # Of `"elefant" OR elefant`, tidying keeps only the first.
            twins = (leaf for leaf in query.leaves() if leaf == term)
            if typed and not text and not any(hasattr(twin, "typed") for twin in twins):
                text = typed[0][0]
            if text not in words or term.fieldname not in words[text].by_sound:
                return term
            spans = [span for _, span in typed]
            return SoundsLike._in_place_of(
                term, words[text], spans, notes.in_all_fields(text, term)
            )

        return _with_swapped_terms(query, swap)


class _Notes:
    """What was typed, which the query's terms no longer show."""

    def __init__(self, parser: QueryParser) -> None:
        self._parser = parser
        #: For each word, the fields that it is searched in, with their boosts.
        self.fields: dict[str, dict[str, float]] = {}
        #: For each term, the words that gave it, and where they stand.
        self.terms: dict[tuple[type, str, str], list[tuple[str, Span]]] = {}
        #: For each word and field, the terms that it gave.
        self.parts: dict[str, dict[str, list[Query]]] = {}

    def in_all_fields(self, word: str, term: Query) -> list[Query]:
        """The term, and those that the same part of the word gave in other fields."""
        by_field = self.parts.get(word, {})
        keys = list(map(_key, by_field.get(term.fieldname, [])))
        at = keys.index(_key(term)) if _key(term) in keys else 0
        others = (terms for name, terms in by_field.items() if name != term.fieldname)
        return [term, *(terms[at] for terms in others if len(terms) == len(keys))]

    def marking(self, node: syntax.SyntaxNode) -> syntax.SyntaxNode:
        """The node, with words that note their terms here. Negated words stay as they are."""
        if isinstance(node, syntax.AndNotGroup):
            node.nodes[0] = self.marking(node.nodes[0])
        elif isinstance(node, syntax.GroupNode) and node.qclass not in (Not, Sequence):
            node.nodes = list(map(self.marking, node.nodes))
        elif type(node) is syntax.WordNode:
            fieldname = node.fieldname or self._parser.fieldname
            self.fields.setdefault(node.text, {})[fieldname] = node.boost
            marked = _MarkedWord(node.text)
            marked.__dict__ = vars(node) | {"notes": self}
            return marked
        return node


class _MarkedWord(syntax.WordNode):
    notes: _Notes

    def query(self, parser: QueryParser) -> Query | None:
        query = super().query(parser)
        if not query:
            return query
        terms = list(filter(_is_term, query.leaves()))
        for term in terms:
            term.typed = self.text
            self.notes.parts.setdefault(self.text, {})[term.fieldname] = terms
            noted = self.notes.terms.setdefault(_key(term), [])
            noted.append((self.text, (query.startchar, query.endchar)))
        return query


def _is_term(query: Query) -> bool:
    """Whether a `termclass` may have made it: Term, Variations, FuzzyTerm or the like."""
    return isinstance(query, Term | MultiTerm) and isinstance(getattr(query, "text", None), str)


def _key(term: Query) -> tuple[type, str, str]:
    return type(term), term.fieldname, term.text


def _with_swapped_terms(query: Query, swap: Callable[[Query], Query]) -> Query:
    if _is_term(query):
        return swap(query)
    if isinstance(query, AndNot):
        return SureAndNot(_with_swapped_terms(query.a, swap), query.b)
    if isinstance(query, BinaryQuery | WrappingQuery):
        return query.apply(lambda child: _with_swapped_terms(child, swap))
    if not isinstance(query, CompoundQuery) or isinstance(query, Sequence):
        return query
    children = [_with_swapped_terms(child, swap) for child in query]
    if type(query) is DisjunctionMax:
        return BestOf(children, query.boost, query.tiebreak)
    if type(query) is Or and query.scale:
        return ScaledOr(children, query.boost, query.minmatch, query.scale)
    query = copy.copy(query)  # apply() would forget the options of a subclass.
    query.subqueries = children
    return query
