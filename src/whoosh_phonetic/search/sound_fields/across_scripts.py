"""The records of a PHONETIC field that have a typed name in another script."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from whoosh_phonetic._support.arrays import union
from whoosh_phonetic.phonetics.words import PARTICLES
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.ranking.record_scores import OUT_OF_ORDER
from whoosh_phonetic.search.sound_fields.expansion import Reading
from whoosh_phonetic.search.sound_fields.hits import NO_HITS, Hits, best_of
from whoosh_phonetic.search.sound_fields.readings import either, mean, merge, of_word
from whoosh_phonetic.spelling.names import LEAST_NAME_SCORE
from whoosh_phonetic.spelling.scripts import OtherScripts, surname_and_forename
from whoosh_phonetic.storage.segment import Segment

#: How far one word of a name may fall below `min_score`, if the others make up for it.
_SLACK = 0.16
#: How far above `min_score` a whole name must be, since each of its words has many look-alikes.
_MARGIN = 0.13
#: What a middle name counts for if the record lacks it, and what an initial counts for.
_LEFT_OUT, _INITIAL = 0.8, 0.85
#: What words lose for being joined into one of a record's several, unless they fit this well.
_AMONG_OTHERS, _BEYOND_DOUBT = 0.04, 0.93
#: The records whose other words are weighed one by one, for each word of the query.
_MOST_LEADS = 30
#: With a hit this good, costlier ways to read the name are not tried.
_SETTLED = 0.9


class AcrossScripts:
    """For one segment."""

    def __init__(self, segment: Segment, scripts: OtherScripts, settings: Settings) -> None:
        self._segment, self._scripts, self._most = segment, scripts, settings.max_names
        self._least = LEAST_NAME_SCORE if settings.min_score is None else settings.min_score

    def name(self, words: Sequence[str]) -> Reading:
        """The words as they were typed, each with any hyphens."""
        ways = self._ways(words)
        found = next(ways)
        while not _is_settled(found) and (other := next(ways, None)):
            found = either(found, other)
        docs, scores = found.hits
        # Of records that have the name, the one that has little else comes first.
        sizes = self._segment.table.doc_names.gather(docs)[1]
        return replace(found, hits=Hits(docs, scores - OUT_OF_ORDER * np.log(np.maximum(sizes, 1))))

    def word(self, typed: str, slack: float = 0, among: OtherScripts | None = None) -> Reading:
        letter = typed.lower().rstrip(".")
        if slack and len(letter) == 1 and letter.isascii():
            scores = dict.fromkeys((among or self._scripts).beginning(letter), _INITIAL)
            return of_word("", scores, self._segment)
        scores, least = (among or self._scripts).like(typed), max(self._least - slack, 1e-9)
        close = sorted((-score, word) for word, score in scores.items() if score >= least)
        return of_word("", {word: -negated for negated, word in close[: self._most]}, self._segment)

    def _ways(self, words: Sequence[str]) -> Iterator[Reading]:
        whole = " ".join(words)
        as_one = self.word(whole)
        halved = [mean(list(map(self.word, halves))) for halves in surname_and_forename(whole)]
        yield reduce(either, halved, as_one) if len(words) == 1 else self._joined(as_one)
        parted = whole.replace("-", " ").split()
        for some in dict.fromkeys([tuple(words), tuple(parted)]):
            if len(some) > 1:
                yield self._surely(self._word_by_word(some))

    def _word_by_word(self, words: Sequence[str]) -> Reading:
        """One word's shortlist may miss what another word leads to."""
        found = [self.word(word, _SLACK) for word in words]
        if _is_settled(together := mean(found)):
            return together
        leads = union([e.hits.docs[np.argsort(-e.hits.scores)[:_MOST_LEADS]] for e in found])
        held = OtherScripts(sorted(set(self._segment.names.spell(self._segment.names_in(leads)))))
        found = [either(e, self.word(w, _SLACK, held)) for w, e in zip(words, found, strict=True)]
        docs = union([each.hits.docs for each in found])
        for at, word in enumerate(words):
            if 0 < at < len(words) - 1 or (word.lower() in PARTICLES and len(words) > 2):
                lacking = Hits(docs, np.full(len(docs), _LEFT_OUT))
                found[at] = merge(best_of([found[at].hits, lacking]), [found[at]])
        return mean(found)

    def _joined(self, found: Reading) -> Reading:
        """Eden Sher is less likely the Sheridan of a longer name than a name by itself."""
        docs, scores = found.hits
        has_more = self._segment.table.doc_names.gather(docs)[1] > 1
        doubt = _AMONG_OTHERS * (has_more & (scores < _BEYOND_DOUBT))
        return self._surely(replace(found, hits=Hits(docs, scores - doubt)))

    def _surely(self, found: Reading) -> Reading:
        docs, scores = found.hits
        is_sure = scores >= self._least + _MARGIN * (self._least <= LEAST_NAME_SCORE)
        return replace(found, hits=Hits(docs[is_sure], scores[is_sure]) if len(docs) else NO_HITS)


def _is_settled(found: Reading) -> bool:
    return bool(found.hits.scores.max(initial=0) >= _SETTLED)
