"""Scoring the words of a PHONETIC field for one word of a query."""

from collections.abc import Collection, Mapping

from rapidfuzz.distance import OSA

from whoosh_phonetic.phonetics.adapters import Stemmed
from whoosh_phonetic.phonetics.closeness import spelling_closeness
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.ranking.dice import SPELLING_SHARE
from whoosh_phonetic.ranking.name_index import NameIndex, Settings
from whoosh_phonetic.spelling.names import LEAST_NAME_SCORE, scored_names
from whoosh_phonetic.spelling.scripts import with_tables
from whoosh_phonetic.taxa.name_arrays import GENUS
from whoosh_phonetic.taxa.names import Name

#: The default `min_score` without `rerank`, chosen on labelled surnames: see docs/encoders.md.
MIN_DICE = 0.6
#: With `rerank`, the least that another form of the same stem scores.
SAME_STEM = 0.95
#: What a word within `max_edits` scores if its codes would give it less.
NEAR_SPELLING = 0.8
#: Separates Müller from Muller, which fold to the same letters.
_ACCENTS_SHARE = 1e-5


def rank_sounds(
    word: str,
    index: NameIndex,
    settings: Settings,
    *,
    written: Collection[str] = (),
    max_edits: int = 0,
    widely: bool = False,
    also: Collection[str] = (),
    respelled: Mapping[str, float] | None = None,
    never: Collection[str] = (),
) -> dict[str, float]:
    """The best first. `written` always match.

    `also` are scored though they share no code, and `widely` so are words of like letters.
    `respelled` have scores of their own, which count if they are higher.
    """
    least = settings.min_score
    if least is None:
        least = LEAST_NAME_SCORE if settings.rerank else MIN_DICE
    sharing = index.by_dice(Name(word), 0 if settings.rerank else least, None)
    spelled_alike = index.look_alikes(GENUS, word) if widely else ()
    scores = dict.fromkeys([*also, *spelled_alike], 0.0) | dict(
        zip(sharing.genera, sharing.values.tolist(), strict=True)
    )
    if settings.rerank:
        scores = with_tables(word, scored_names(word, scores, also), respelled or {})
    for near in index.look_alikes(GENUS, word) if max_edits else ():
        if OSA.distance(word, near) <= max_edits:
            scores[near] = max(scores.get(near, 0), NEAR_SPELLING)
    kept = {w: score for w, score in scores.items() if score >= max(least, 1e-9) and w not in never}
    for same in written:
        kept[same] = max(scores.get(same, 0), max(SAME_STEM, least) if settings.rerank else 1)
    ranked = sorted(by_spelling(word, kept).items(), key=lambda each: (-each[1], each[0]))
    return dict(ranked[: settings.max_names])


def same_stem(word: str, index: NameIndex) -> list[str]:
    """The word itself if the index has it, and its other forms if the encoder stems."""
    encoder = index.encoder
    if not isinstance(encoder, Stemmed) or not (codes := encoder.codes(word)):
        return [word] if index.partners(GENUS, [word])[0] else []
    stem = encoder.stem_of(word)
    return [each for each in index.coded(GENUS, codes) if encoder.stem_of(each) == stem]


def by_spelling(word: str, scores: dict[str, float]) -> dict[str, float]:
    """Take a little off each score for a difference in spelling, to order ties."""
    found = list(scores)
    plain = 1 - spelling_closeness(fold(word), list(map(fold, found)))
    as_written = 1 - spelling_closeness(word, found)
    penalties = (SPELLING_SHARE - _ACCENTS_SHARE) * plain + _ACCENTS_SHARE * as_written
    return {each: scores[each] - less for each, less in zip(found, penalties.tolist(), strict=True)}
