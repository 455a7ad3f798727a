"""The queries that a field gives to a parser with no plugin."""

from itertools import pairwise
from typing import Any

from whoosh.qparser import PhrasePlugin, SequencePlugin, syntax
from whoosh.query import FuzzyTerm, Or, Phrase, Prefix, Query, Regex, Term, TermRange, Wildcard

from whoosh_phonetic.fields import SoundField, sound_field_of
from whoosh_phonetic.planning.stop_words import is_stop_word, opens_a_sentence
from whoosh_phonetic.search.code_terms import warn_if_code as warn_if_code
from whoosh_phonetic.search.compounds import mend
from whoosh_phonetic.search.query import AS_WRITTEN, DiceQuery, has_words, typed_query
from whoosh_phonetic.search.sound_fields.patterns import (
    PlainPrefix,
    PlainWildcard,
    WordFuzzyTerm,
    WordRange,
    WordRegex,
)
from whoosh_phonetic.search.stock_fields.sounds_like import SoundsLike
from whoosh_phonetic.storage import call_stack

_PATTERNS: dict[type, type] = {Prefix: PlainPrefix, Wildcard: PlainWildcard, Regex: WordRegex}
_PATTERNS_AMONG_CODES = _PATTERNS | {FuzzyTerm: WordFuzzyTerm}


def goes_by_sound(termclass: Any) -> bool:
    """An app that asks for another kind of term, such as Prefix, gets that."""
    return isinstance(termclass, type) and issubclass(termclass, Term | SoundsLike | DiceQuery)


def builds_own_query(field: SoundField) -> bool:
    request = call_stack.term_request()
    if request is None:
        return True
    termclass = request.termclass
    return goes_by_sound(termclass) if request.tokenize else termclass in _patterns(field)


def word_query(field: SoundField, fieldname: str, word: str, boost: float) -> Query | None:
    request = call_stack.term_request()
    if request and not request.tokenize:
        pattern = _patterns(field).get(request.termclass, request.termclass)
        return pattern(fieldname, field.as_pattern(word), boost=boost)
    parsing = call_stack.parsing()
    is_needless = is_stop_word(word) or _opens_a_sentence(word, parsing)
    if (is_needless and not _is_in_sequence(parsing.nodes)) or not has_words(field, word):
        return None
    return _query(field, fieldname, word, parsing.nodes, boost=boost)


def range_query(
    field: SoundField,
    fieldname: str,
    start: str | None,
    end: str | None,
    *exclusive: bool,
    boost: float,
) -> Query:
    start, end = (text and field.as_pattern(text) for text in (start, end))
    kind = WordRange if field.code_terms else TermRange
    # Latin codes begin with a capital, so they lie between the numbers and the words.
    below = kind(fieldname, start, min(end or ":", ":"), *exclusive, boost=boost)
    above = kind(fieldname, max(start or "[", "["), end, *exclusive, boost=boost)
    return Or([each for each in (below, above) if (each.start or "") <= (each.end or each.start)])


def take_over_phrases() -> None:
    """Whoosh's Phrase looks for terms, and a parser's `phraseclass` is the one way round it."""
    parser, _, nodes = call_stack.parsing()
    if parser and parser.phraseclass is Phrase and isinstance(nodes[0], PhrasePlugin.PhraseNode):
        parser.phraseclass = _phrase


def _patterns(field: SoundField) -> dict[type, type]:
    return _PATTERNS_AMONG_CODES if field.code_terms else _PATTERNS


def _phrase(fieldname: str, words: list[str], **options: Any) -> Query:
    parser, text, nodes = call_stack.parsing()
    field = parser and parser.schema and sound_field_of(parser.schema, fieldname)
    if not (field and words and isinstance(node := nodes[0], PhrasePlugin.PhraseNode)):
        return Phrase(fieldname, words, **options)
    query = _query(
        field, fieldname, node.text, nodes, slop=node.slop, min_score=1, boost=node.boost
    )
    query.exact = query.exact or text.endswith(AS_WRITTEN, 0, node.startchar)
    return query


def _query(
    field: SoundField, fieldname: str, text: str, nodes: list[syntax.SyntaxNode], **options: Any
) -> DiceQuery:
    for node in nodes[1:]:
        mend(node)
    negated = any(inner in negated_children(outer) for inner, outer in pairwise(nodes))
    # A stock parser ANDs a name's words, so no word may be narrowed to its own best matches.
    return typed_query(field, fieldname, text, negated=negated, max_names=None, **options)


def negated_children(node: syntax.SyntaxNode) -> list[syntax.SyntaxNode]:
    if isinstance(node, syntax.NotGroup):
        return list(node)
    return node[1:] if isinstance(node, syntax.AndNotGroup) else []


def _is_in_sequence(nodes: list[syntax.SyntaxNode]) -> bool:
    return any(isinstance(node, SequencePlugin.SequenceNode) for node in nodes)


def _opens_a_sentence(word: str, parsing: call_stack.Parsing) -> bool:
    start = getattr(parsing.nodes[0], "startchar", None) if parsing.nodes else None
    if start is None or parsing.text[:start].rstrip()[-1:] not in ("", "("):
        return False
    following = parsing.text[start + len(word) :]
    return following[:1].isspace() and opens_a_sentence(word, "".join(following.split()[:1]))
