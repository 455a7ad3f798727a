"""Answering a query on a field of scientific names."""

from collections.abc import Sequence

from whoosh_phonetic.search import dice_ranking
from whoosh_phonetic.search.expansion import Expansion, SegmentExpansion
from whoosh_phonetic.search.hits import NO_HITS, hits_of
from whoosh_phonetic.search.scored import Scored, Settings
from whoosh_phonetic.search.segment import Segment
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import parse_name


def rank_names(name: Name, segments: Sequence[Segment], settings: Settings) -> list[Scored]:
    if name.epithet is None:
        return dice_ranking.rank_words(name.words[0], segments, settings)
    return dice_ranking.rank_binomials(name, segments, settings)


def search_names(text: str, segments: Sequence[Segment], settings: Settings) -> Expansion:
    name = parse_name(text)
    if name is None:
        return [SegmentExpansion(segment, NO_HITS, ()) for segment in segments]
    return [
        SegmentExpansion(names.segment, hits_of(names), [(text, names)])
        for names in rank_names(name, segments, settings)
    ]
