"""From typed text to the scientific names of an index that it may mean."""

from typing import NamedTuple

from whoosh_phonetic.ranking.confidence import LIKELY, compare
from whoosh_phonetic.ranking.dice import EPITHET_HANDICAP, rank_by_dice
from whoosh_phonetic.ranking.name_index import (
    NameIndex,
    Pair,
    Ranked,
    Settings,
    best_first,
    shown,
    spelling_of,
    with_word,
)
from whoosh_phonetic.ranking.rerank import rerank
from whoosh_phonetic.taxa.comparison import coefficient, pair_words
from whoosh_phonetic.taxa.name_arrays import EPITHET, GENUS, SLOTS
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import parse_name

#: The ranking that the confidence was fitted on.
FOR_CONFIDENCE = Settings(None, 2, rerank=True)
#: Beside a name that is there as typed, only one this close is shown: another spelling of it.
OTHER_SPELLING = 0.88
#: Beside any other, only those that are this little behind the best.
MOST_BEHIND = 0.12


def rank_names(text: str, index: NameIndex, settings: Settings) -> Ranked | None:
    """None if the text holds no name.

    >>> from whoosh_phonetic.ranking.name_list import NameList
    >>> index = NameList.of(["Coleus blumei", "Zea mays"])
    >>> list(rank_names("koleus blumi", index, Settings(None, 50, rerank=True)).scores)
    [('coleus', 'blumei')]
    """
    name = parse_name(text)
    return name and rank_reading(text, name, index, settings)


def rank_reading(text: str, name: Name, index: NameIndex, settings: Settings) -> Ranked:
    """For a text that has been read as this name."""
    if settings.as_written:
        written = _as_written(name, index)
        if written or not settings.or_meant:
            return Ranked(name, written)
        ranked = rerank(text, name, index, FOR_CONFIDENCE)
        is_meant = ranked.scores and compare(text, ranked, index).confidence >= LIKELY
        return Ranked(ranked.reading, best_first(ranked.scores, 1) if is_meant else {})
    return (
        rerank(text, name, index, settings)
        if settings.rerank
        else rank_by_dice(name, index, settings)
    )


def _as_written(name: Name, index: NameIndex) -> dict[Pair, float]:
    if name.epithet is None:
        slots = [slot for slot in SLOTS if index.partners(slot, name.words)[0]]
        return {with_word(slot, name.words[0]): 1 - slot * EPITHET_HANDICAP for slot in slots}
    genus, epithet = name.words
    if not name.is_abbreviated:
        return {(genus, epithet): 1.0} if epithet in index.partners(GENUS, [genus])[0] else {}
    genera = index.partners(EPITHET, [epithet])[0]
    return {(each, epithet): 1.0 for each in genera if each.startswith(genus[:-1])}


def worth_showing(scores: dict[Pair, float], settings: Settings) -> dict[Pair, float]:
    """For a reader of a catalogue, who has not asked for weaker names."""
    if not settings.rerank or settings.min_score is not None:
        return scores
    best = max(scores.values(), default=0)
    least = OTHER_SPELLING if best >= 1 - EPITHET_HANDICAP else best - MOST_BEHIND
    return {pair: score for pair, score in scores.items() if score >= least}


class Meant(NamedTuple):
    """The best name for some text, and the chance that it is the one meant."""

    name: str
    confidence: float
    #: The chance that it, or one as close, was meant, and not a name that the index lacks.
    plausibility: float


def meant_name(text: str, index: NameIndex) -> Meant | None:
    """
    >>> from whoosh_phonetic.ranking.name_list import NameList
    >>> index = NameList.of(["Fraxinus latifolia"])
    >>> meant_name("Fraxinus latipolia", index).confidence > 0.9
    True
    >>> meant_name("Fraxinus longifolia", index).confidence < 0.5
    True
    """
    ranked = rank_names(text, index, FOR_CONFIDENCE)
    if not (ranked and ranked.scores):
        return None
    comparison, best = compare(text, ranked, index), suggestions_from(ranked, index)[0]
    return Meant(best.name, comparison.confidence, comparison.plausibility)


class Suggestion(NamedTuple):
    name: str
    score: float
    dice: float

    @property
    def is_exact(self) -> bool:
        return self.score >= 1 - EPITHET_HANDICAP


def exact_name(text: str, index: NameIndex) -> list[Suggestion]:
    """The species, if the index has it as it is typed. Most names of a list need no more."""
    name = parse_name(text)
    is_there = name and name.epithet and not name.is_abbreviated and _as_written(name, index)
    return [Suggestion(str(name), 1.0, 1.0)] if is_there else []


def suggest_names(text: str, index: NameIndex, settings: Settings) -> list[Suggestion]:
    """The best distinct names. One word is answered with words."""
    return suggestions_from(rank_names(text, index, settings), index)


def suggestions_from(ranked: Ranked | None, index: NameIndex) -> list[Suggestion]:
    typed, scores = ranked or Ranked(Name(""), {})
    suggestions: dict[str, Suggestion] = {}
    for pair, score in scores.items():
        spelling = spelling_of(pair)
        if spelling not in suggestions:
            found = Name(*shown(pair).split())
            dice = coefficient(pair_words(typed, found, index.encoder, index.blurring))
            suggestions[spelling] = Suggestion(str(found), score, dice)
    return list(suggestions.values())
