"""The parser plugin for stock fields."""

import sys
from collections.abc import Callable, Iterable
from itertools import count

from whoosh.qparser import PhrasePlugin, Plugin, QueryParser, syntax
from whoosh.qparser.taggers import FnTagger
from whoosh.query import MultiTerm, Not, Phrase, Query, Sequence, Term
from whoosh.searching import Searcher

from whoosh_phonetic._support.options import field_names, require_flag
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, EncoderLike, get_encoder
from whoosh_phonetic.planning.plan import Word
from whoosh_phonetic.planning.words import MOST_WORDS_BY_SOUND, is_identifier
from whoosh_phonetic.search.compounds import with_leaves
from whoosh_phonetic.search.stock_fields.did_you_mean import as_meant
from whoosh_phonetic.search.stock_fields.parts import Part
from whoosh_phonetic.search.stock_fields.retrying import QuotedPhrase, QuotedTerm, Retried
from whoosh_phonetic.search.stock_fields.sounds_like import SoundsLike
from whoosh_phonetic.search.stock_fields.typed_word import (
    TypedWord,
    holds_words,
)
from whoosh_phonetic.search.stock_fields.whole_query import WholeQuery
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
    With `retry`, a query that finds nothing is searched as its likeliest correction.
    """

    def __init__(
        self,
        fields: Iterable[str] | None = None,
        always: Iterable[str] = (),
        encoder: EncoderLike = DEFAULT_ENCODER,
        *,
        retry: bool = False,
    ) -> None:
        require_flag("retry", retry)
        self.retry = retry
        self.fields = None if fields is None else field_names("fields", fields)
        self.always = field_names("always", always)
        self.encoder = get_encoder(encoder)

    @staticmethod
    def did_you_mean(searcher: Searcher, query: Query, text: str) -> str | None:
        """The text that `query` was parsed from, as it was likeliest meant.

        None if it finds something as it was typed, or if no correction does.
        """
        return as_meant(searcher, query, text)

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
        return _TakenOver([group], plugin=self)

    def _applies_to(self, parser: QueryParser, fieldname: str) -> bool:
        if not parser.schema or fieldname not in parser.schema:
            return False
        if self.fields is not None or fieldname in self.always:
            return fieldname in self.always or fieldname in (self.fields or ())
        field = parser.schema[fieldname]
        return holds_words(field) and not field.unique


class _TakenOver(syntax.GroupNode):
    """Builds and tidies the query just as Whoosh would, and only then swaps its terms.

    So the query has the same shape as without the plugin, and with known words the same scores.
    """

    def query(self, parser: QueryParser) -> Query | None:
        plugin: PhoneticPlugin = self.kwargs["plugin"]
        notes = _Notes(parser)
        query = notes.marking(self.nodes[0]).query(parser)
        if not query:
            return query

        searched = notes.quoted_in.union(*notes.fields.values())
        sounded = frozenset(name for name in searched if plugin._applies_to(parser, name))
        words: dict[str, TypedWord] = {}
        typed_words = list(notes.fields)
        for at, (text, boosts) in enumerate(list(notes.fields.items())[:MOST_WORDS_BY_SOUND]):
            by_sound = sounded.intersection(boosts)
            if by_sound and not is_identifier(text):
                always = by_sound & plugin.always
                fields = tuple(boosts.items())
                beside = [*typed_words[max(at - 1, 0) : at], *typed_words[at + 1 : at + 2]]
                neighbours = tuple(beside) if always else ()
                words[text] = TypedWord(text, fields, by_sound, always, plugin.encoder, neighbours)

        query, numbers = query.normalize(), count()
        whole = WholeQuery(notes.words, sounded, plugin.encoder, plugin.retry, parser)

        def swap(term: Query) -> Query:
            is_term = _is_term(term)
            if term.field() not in sounded or not (is_term or type(term) is Phrase):
                return term
            typed = notes.terms.get(_key(term), []) if is_term else []
            text = getattr(term, "typed", "")
            # Of `"elefant" OR elefant`, tidying keeps only the first.
            if (
                typed
                and not text
                and not any(hasattr(e, "typed") for e in query.leaves() if e == term)
            ):
                text = typed[0][0]
            part: Part
            if text in words and term.fieldname in words[text].by_sound:
                own = [] if type(term) is Term else notes.in_all_fields(text, term)
                part = SoundsLike._in_place_of(term, words[text], [span for _, span in typed], own)
                whole.words.append(part)
                whole.wants_variants |= bool(words[text].always)
            elif not text and (quoted := notes.phrase_of(term)):
                part = (QuotedTerm if is_term else QuotedPhrase)(term, *quoted)
            else:
                return term
            part.whole, part.number = whole, next(numbers)
            return part

        whole.root = with_leaves(query, swap)
        return Retried(whole.root, whole) if plugin.retry else whole.root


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
        #: Every word in its place, stop words too.
        self.words: list[Word] = []
        #: The text of each phrase by where it starts, and the fields that phrases are sought in.
        self._phrases: dict[int, str] = {}
        self.quoted_in: set[str] = set()

    def phrase_of(self, query: Query) -> tuple[str, int] | None:
        """The text that a Phrase, or the Term of one quoted word, came from, and its start."""
        ranges = getattr(query, "char_ranges", None)
        at = ranges[0][0] if ranges else query.startchar if type(query) is Term else None
        found = ((text, start) for start, text in self._phrases.items())
        return None if at is None else next((f for f in found if 0 <= at - f[1] < len(f[0])), None)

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
        elif type(node) is PhrasePlugin.PhraseNode:
            self._phrases[node.textstartchar] = node.text
            self.quoted_in.add(node.fieldname or self._parser.fieldname)
        elif type(node) is syntax.WordNode:
            if node.startchar is not None and not (
                self.words and self.words[-1].span[1] == node.endchar
            ):
                self.words.append(
                    Word(node.text.lower(), node.text, (node.startchar, node.endchar))
                )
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
