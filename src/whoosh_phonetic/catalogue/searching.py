"""Searching a catalogue's index."""

from collections.abc import Iterator
from typing import NamedTuple

from whoosh import qparser
from whoosh.fields import Schema
from whoosh.searching import Searcher

from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.catalogue.schema import from_document
from whoosh_phonetic.fields import SCIENTIFIC_NAME, SCIENTIFIC_TEXT
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.words import split_words
from whoosh_phonetic.search.explanation import Explanation
from whoosh_phonetic.search.plugin import DicePlugin
from whoosh_phonetic.search.query import DiceQuery
from whoosh_phonetic.taxa.finding import find_names
from whoosh_phonetic.taxa.names import Span
from whoosh_phonetic.text_files import InputError

#: Characters in a query, or in a name to match.
MAX_QUERY_LENGTH = 1000
_MOST_NESTING = 20


class Found(NamedTuple):
    record: Record
    score: float
    why: Explanation

    def spans_in(self, text: str) -> list[Span]:
        """Where the matched name and words stand in a part of the record."""
        why = self.why
        is_taxon = bool(why.name and why.name[0].isupper())  # A PHONETIC field's words are not.
        names = find_names(text, [str(why.name)]) if is_taxon else []
        spans = [(m.start, m.end) for m in names if str(m.name) == why.name]
        marked = {*why.words, *([] if is_taxon else (pair.found for pair in why.pairs))}
        words = [
            (start, end)
            for word, start, end, _ in split_words(text)
            if word in marked or fold(word).rstrip(".") in marked
        ]
        return sorted(spans + [w for w in words if not any(a <= w[0] < b for a, b in spans)])


def name_field(schema: Schema) -> str:
    for field_type in (SCIENTIFIC_NAME, SCIENTIFIC_TEXT):
        for name, field in schema.items():
            if isinstance(field, field_type):
                return str(name)
    raise InputError("The index has no SCIENTIFIC_NAME or SCIENTIFIC_TEXT field")


def check_query(text: str) -> None:
    if len(text) > MAX_QUERY_LENGTH:
        raise InputError(
            f"The query has {len(text):,} characters; the limit is {MAX_QUERY_LENGTH:,}"
        )
    if text.count("(") > _MOST_NESTING:
        raise InputError(f"The query has more than {_MOST_NESTING} brackets")


def search(
    searcher: Searcher, text: str, limit: int, *, rerank: bool, min_score: float | None
) -> Iterator[Found]:
    check_query(text)
    fieldname = name_field(searcher.schema)
    plugins = [
        qparser.FieldsPlugin(),
        qparser.PhrasePlugin(),
        qparser.GroupPlugin(),
        qparser.OperatorsPlugin(),
        qparser.PrefixPlugin(),
        DicePlugin(rerank=rerank, min_score=min_score, max_names=max(limit, 50)),
    ]
    indexed = Schema(**{name: field for name, field in searcher.schema.items() if field.indexed})
    query = qparser.QueryParser(fieldname, indexed, plugins).parse(text)
    parts = [leaf for leaf in query.leaves() if isinstance(leaf, DiceQuery)]
    for hit in searcher.search(query, limit=limit):
        reasons = filter(None, (part.explain(searcher, hit.docnum) for part in parts))
        unexplained = Explanation(None, hit.score, ())
        why = max(reasons, key=lambda each: (bool(each.name), each.score), default=unexplained)
        yield Found(from_document(hit.fields(), fieldname), hit.score, why)


def did_you_mean(best: Found) -> str | None:
    """The words that the best hit has in place of those that were typed, if they differ."""
    why = best.why
    if not why.name or why.score > 0.99999:
        return None
    found = " ".join(pair.found for pair in why.pairs).strip()
    return " ".join(
        [found.capitalize() if why.name.lower().startswith(found) else found, *why.words]
    )
