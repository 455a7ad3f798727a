"""Answering a query on a field of scientific names."""

from collections.abc import Sequence

from whoosh_phonetic.search import dice_ranking
from whoosh_phonetic.search.expansion import Expansion, Reading, SegmentExpansion
from whoosh_phonetic.search.hits import hits_of
from whoosh_phonetic.search.reranking import rerank
from whoosh_phonetic.search.scored import Scored, Settings
from whoosh_phonetic.search.segment import Segment
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import parse_name


def rank_names(
    text: str, segments: Sequence[Segment], settings: Settings
) -> tuple[Name, list[Scored]] | None:
    """The name that the text was read as, and the names in each segment that match it."""
    name = parse_name(text)
    if name is None:
        return None
    if settings.rerank:
        return rerank(text, name, segments, settings)[:2]
    if name.epithet is None:
        return name, dice_ranking.rank_words(name.words[0], segments, settings)
    return name, dice_ranking.rank_binomials(name, segments, settings)


def search_names(text: str, segments: Sequence[Segment], settings: Settings) -> Expansion:
    ranked = rank_names(text, segments, settings)
    if ranked is None:
        return [SegmentExpansion(segment, ()) for segment in segments]
    typed, by_segment = ranked
    return [SegmentExpansion(s.segment, [Reading(hits_of(s), [(typed, s)])]) for s in by_segment]
