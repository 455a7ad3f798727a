"""Searching an index that a program built with the field types, and so has its own fields."""

from whoosh import qparser
from whoosh.fields import Schema

from whoosh_phonetic.catalogue.answers import Answer, Hit, Match
from whoosh_phonetic.catalogue.searching.snapshot import Snapshot
from whoosh_phonetic.planning.plan import rewritten
from whoosh_phonetic.ranking.name_index import Settings

#: Words found as typed score a hair under 1.
_ALL_BUT_EXACT = 0.99998


def search(index: Snapshot, text: str, limit: int, offset: int, settings: Settings) -> Answer:
    # Imported here, since they would slow the start of every search of a catalogue.
    from whoosh_phonetic.search.parsing.dice_plugin import DicePlugin
    from whoosh_phonetic.search.parsing.phonetic_plugin import PhoneticPlugin
    from whoosh_phonetic.search.query import DiceQuery

    searcher = index.searcher
    plugins = [
        qparser.FieldsPlugin(),
        qparser.PhrasePlugin(),
        qparser.GroupPlugin(),
        qparser.OperatorsPlugin(),
        qparser.PrefixPlugin(),
        DicePlugin(
            rerank=settings.rerank, min_score=settings.min_score, max_names=settings.max_names
        ),
        PhoneticPlugin(),
    ]
    indexed = Schema(**{name: field for name, field in searcher.schema.items() if field.indexed})
    query = qparser.QueryParser(index.name_field, indexed, plugins).parse(text)
    parts = [leaf for leaf in query.leaves() if isinstance(leaf, DiceQuery)]

    def matches(docnum: int) -> tuple[Match, ...]:
        found = []
        for part in parts:
            if why := part.explain(searcher, docnum):
                meant = " ".join([why.name or "", *why.words]).strip()
                words = frozenset([*why.words, *(pair.found for pair in why.pairs)])
                span, is_corrected = (part.startchar, part.endchar), why.score < _ALL_BUT_EXACT
                found.append(Match(part.text, meant, span, is_corrected, words, why))
        return tuple(found)

    results = searcher.search(query, limit=offset + limit)
    best = max(results.score(0), 1) if results else 1
    hits = [
        Hit(index.record(h.docnum), h.score / best, matches(h.docnum)) for h in results[offset:]
    ]
    first = matches(results.docnum(0)) if results else ()
    meant = rewritten(text, ((each.span, each.found) for each in first if each.is_corrected))
    return Answer(hits, len(results), meant and meant.strip())
