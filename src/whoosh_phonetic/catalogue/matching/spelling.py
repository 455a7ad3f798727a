"""The verdict on a genus and epithet, by their spelling alone."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from whoosh_phonetic.catalogue.matching import verdict as said
from whoosh_phonetic.catalogue.matching.verdict import Verdict, exact
from whoosh_phonetic.ranking.confidence import LIKELY, PLAUSIBLE, Knowledge, compare, in_lexicon
from whoosh_phonetic.ranking.name_index import NameIndex, Ranked, Settings, shown, spelling_of
from whoosh_phonetic.ranking.names import (
    FOR_CONFIDENCE,
    Suggestion,
    exact_name,
    rank_names,
    suggest_names,
    suggestions_from,
)
from whoosh_phonetic.taxa.comparison import coefficient, pair_words
from whoosh_phonetic.taxa.name_arrays import EPITHET, GENUS
from whoosh_phonetic.taxa.names import Name

Suggest = Callable[[str], list[Suggestion]]

#: What a genus scores when it is offered for a species: one word of two.
GENUS_ALONE = 0.5
_Rival = tuple[str, float | None]
_NO_RIVAL: _Rival = "", None


@dataclass(frozen=True)
class Options:
    settings: Settings = FOR_CONFIDENCE
    min_confidence: float = LIKELY
    #: Takes the suggester that goes by sound, and gives one that knows better.
    corrected_by: Callable[[Suggest], Suggest] | None = None
    knows: Knowledge = in_lexicon


class Spelling(NamedTuple):
    verdict: Verdict
    plausibility: float = 1
    reading: Name | None = None


class Speller:
    def __init__(self, index: NameIndex, options: Options) -> None:
        self._index, self._options = index, options
        self._suggest: Suggest | None = None
        if options.settings != FOR_CONFIDENCE or options.corrected_by:
            self._suggest = (options.corrected_by or (lambda plain: plain))(self._by_sound)

    def judge(self, text: str) -> Spelling:
        if same := exact_name(text, self._index):
            return Spelling(exact(same[0].name))
        ranked = rank_names(text, self._index, FOR_CONFIDENCE)
        if self._suggest:
            return self._of_suggested(text, ranked, self._suggest(text))
        if not (ranked and ranked.scores):
            return Spelling(Verdict(), 0)
        # Only the best name's Dice coefficient is shown, and each takes some working out.
        (pair, score), *others = ranked.scores.items()
        (best,) = suggestions_from(Ranked(ranked.reading, {pair: score}), self._index)
        rivals = [(shown(p), s) for p, s in others if spelling_of(p) != spelling_of(pair)]
        return self._weighed(text, ranked, best, rivals[0] if rivals else _NO_RIVAL)

    def _of_suggested(self, text: str, ranked: Ranked | None, found: list[Suggestion]) -> Spelling:
        if not found:
            return Spelling(Verdict(), 0)
        best = found[0]
        rival: _Rival = (found[1].name, found[1].score) if found[1:] else _NO_RIVAL
        if ranked and ranked.scores and spelling_of(next(iter(ranked.scores))) == best.name.lower():
            return self._weighed(text, ranked, best, rival)
        # The confidence knows nothing of a name that the blend does not put first.
        status, reason = self.status(0, PLAUSIBLE)
        return Spelling(Verdict(*best, *rival, status, reason=reason), PLAUSIBLE)

    def _weighed(self, text: str, ranked: Ranked, best: Suggestion, rival: _Rival) -> Spelling:
        comparison = compare(text, ranked, self._index, self._options.knows)
        confidence = comparison.confidence
        is_sure = confidence >= max(self._options.min_confidence, LIKELY)
        plausibility = confidence if is_sure else comparison.plausibility  # It is never less.
        if best.is_exact and confidence == 1:
            status, reason = said.EXACT, said.SAME_NAME
        else:
            status, reason = self.status(confidence, plausibility)
        found = Verdict(*best, *rival, status, reason=reason, confidence=confidence)
        return Spelling(found, plausibility, ranked.reading)

    def _by_sound(self, text: str) -> list[Suggestion]:
        index = self._index
        return exact_name(text, index) or suggest_names(text, index, self._options.settings)

    def status(self, confidence: float, plausibility: float) -> tuple[str, str]:
        least = self._options.min_confidence
        if confidence >= least:
            return said.CLOSE, said.SPELLING
        return said.AMBIGUOUS, said.TIE if plausibility >= max(least, LIKELY) else said.UNSURE

    def genus_of(self, name: Name, neighbour: Verdict) -> Verdict | None:
        is_wanted = name.epithet and (self._options.settings.min_score or 0) <= GENUS_ALONE
        if not is_wanted or not self._index.partners(GENUS, name.words[:1])[0]:
            return None
        offered = self.offer(Name(name.genus), name)
        return replace(offered, runner_up=neighbour.best_name, runner_up_score=neighbour.score)

    def offer(self, genus: Name, typed: Name) -> Verdict:
        dice = self.dice(typed, genus)
        return Verdict(str(genus), GENUS_ALONE, dice, status=said.AMBIGUOUS, reason=said.NO_SPECIES)

    def is_an_epithet(self, found: Name, text: str) -> bool:
        """A word that may be either is a genus only if it was typed with a capital."""
        if found.genus.islower():
            return True
        return text.islower() and bool(self._index.partners(EPITHET, found.words)[0])

    def dice(self, typed: Name, found: Name) -> float:
        return coefficient(pair_words(typed, found, self._index.encoder, self._index.blurring))
