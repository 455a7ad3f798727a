"""The alternatives in which some words are a scientific name."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from whoosh_phonetic.planning.conditions import Names, Not, Phrase, Terms, all_of, any_of
from whoosh_phonetic.planning.index import RecordIndex
from whoosh_phonetic.planning.plan import Alternative
from whoosh_phonetic.planning.syntax import Text
from whoosh_phonetic.planning.words import MOST_WORDS_BY_SOUND, WordAlternatives, likeness_of
from whoosh_phonetic.ranking.confidence import LIKELY, PLAUSIBLE, compare
from whoosh_phonetic.ranking.dice import EPITHET_HANDICAP
from whoosh_phonetic.ranking.name_index import ANY, Pair, Ranked, Settings, shown
from whoosh_phonetic.ranking.names import meant_name, rank_names, worth_showing
from whoosh_phonetic.ranking.record_scores import ABBREVIATED
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.name_arrays import SLOTS
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import is_citation, respaced

#: Two words that come this close to a name are taken for it, and not corrected one by one.
SURELY_A_NAME = 0.8
#: One word is taken for a genus or an epithet from this score on, if no ordinary word is likelier.
LONE_NAME = 0.75

_AS_WRITTEN = Settings(None, None, rerank=False, as_written=True)
#: So many of the best names may each be put to the reader.
_MOST_OFFERED = 4


class NameAlternatives:
    """`places` are those of the words that come from `text`."""

    def __init__(
        self,
        index: RecordIndex,
        as_words: WordAlternatives,
        text: Text,
        places: range,
        settings: Settings,
    ) -> None:
        self._index, self._as_words, self._words = index.names, as_words, as_words.words
        self._text, self._places, self._settings = text, places, settings
        self._is_wanted = text.scope in (None, "name", "title", "subject", "abstract")
        #: The words that are part of a name, and those of them that surely are.
        self.in_names: set[int] = set()
        self.surely_named: set[int] = set()

    def as_written(self) -> Iterator[Alternative]:
        if ranked := self._is_wanted and self._exact(self._text.text):
            yield from self._alternatives(self._places, ranked)

    def by_sound(self, *, widely: bool) -> Iterator[Alternative]:
        """The best names that do not overlap. `widely`, also for words that records have."""
        stretches = self._stretches() if self._is_wanted else []
        free = (words for words in stretches if self.surely_named.isdisjoint(words))
        found = [(words, ranked) for words in free if (ranked := self._rank(words, widely))]
        taken: set[int] = set()
        for words, ranked in sorted(found, key=lambda each: (-len(each[0]), -each[1].best)):
            if not taken.isdisjoint(words):
                continue
            taken.update(words)
            if ranked.best >= SURELY_A_NAME or self._plausibility(words, ranked) >= LIKELY:
                self.surely_named.update(words)
            yield from self._alternatives(words, ranked)
            genus, epithet = pair = next(iter(ranked.scores))
            if ANY not in pair and epithet and ranked.best >= SURELY_A_NAME:
                yield self._abbreviated(words, pair, ranked.best)
        self.in_names |= taken
        for words in () if widely else stretches:
            if len(words) == 2 and taken.isdisjoint(words) and self._as_words.forms(words[1]):
                genus, epithet = (self._words[at].text for at in words)
                if shipped_lexicon().lists(genus, epithet):  # No record spells this one out.
                    yield self._abbreviated(words, (genus, epithet), 1)

    def for_one_word(self, at: int, ordinary: str, *, has_rivals: bool) -> list[Alternative]:
        """For an unknown word. `ordinary` is what it is surely a slip for, if anything."""
        words = range(at, at + 1)
        if not self._is_wanted or at in self.in_names or (ordinary and not self._is_held(ordinary)):
            return []
        ranked = self._close(self._typed(words), ())
        # An ordinary word that is also the best name, such as coleus, is shown as the name.
        if not ranked or (ordinary and ordinary not in next(iter(ranked.scores))):
            return []
        # For a word like no other, a weak name is better than none, if it may be meant.
        is_asked_for = self._settings.min_score is not None or not self._settings.rerank
        if ranked.best >= LONE_NAME or (
            not has_rivals and (is_asked_for or self._plausibility(words, ranked) >= PLAUSIBLE)
        ):
            return list(self._alternatives(words, ranked))
        return []

    def _stretches(self) -> list[range]:
        """The neighbouring words that may be one name."""
        words, mine = self._words, self._places[:MOST_WORDS_BY_SOUND]
        counted = [at for at in mine if words[at].need != "extra"]
        pairs = [range(at - 1, at + 1) for at in counted if at - 1 in mine]
        pairs = [p for p in pairs if p[0] in counted or len(words[p[0]].text) == 1]
        is_whole = len(mine) > 2 and (respaced(self._text.text) or len(counted) == 2)
        is_whole = is_whole and len(counted) > 1 and counted != list(pairs[0] if pairs else ())
        whole = [range(counted[0], counted[-1] + 1)] if is_whole else []
        return whole + pairs + ([range(counted[0], counted[0] + 1)] if len(counted) == 1 else [])

    def _rank(self, words: range, widely: bool) -> Ranked | None:
        text = self._typed(words)
        counted = [at for at in words if self._words[at].need != "extra" or at == words[0]]
        known = [self._words[at].text for at in counted if self._as_words.forms(at)]
        right = [word for word in known if word in shipped_lexicon().everyday]
        if any(map(str.isdigit, text)) or (len(words) == 1 and not known):
            return None
        is_loose = len(words) > 2 and not is_citation(text, surely=True)
        exact = None if is_loose else self._exact(text)
        if len(words) == 1 or len(right) == len(counted):
            return exact
        if len(known) == len(counted) and not (exact or widely or not self._settings.rerank):
            return None
        ranked = self._close(text, right)
        if ranked and is_loose:
            is_respaced = ranked.reading in respaced(text) and ranked.best >= SURELY_A_NAME
            return ranked if is_respaced else None
        return ranked

    def _exact(self, text: str) -> Ranked | None:
        ranked = rank_names(text, self._index, _AS_WRITTEN)
        return ranked if ranked and ranked.scores else None

    def _close(self, text: str, right_words: Sequence[str]) -> Ranked | None:
        """`right_words` are everyday words that records have, and so are no misspelled Latin."""
        ranked = all(map(self._is_held, right_words)) and rank_names(
            text, self._index, self._settings
        )
        if not ranked:
            return None
        scores = {p: s for p, s in ranked.scores.items() if all(w in p for w in right_words)}
        return Ranked(ranked.reading, worth_showing(scores, self._settings)) if scores else None

    def _is_held(self, word: str) -> bool:
        return any(self._index.partners(slot, [word])[0] for slot in SLOTS)

    def _plausibility(self, words: range, ranked: Ranked) -> float:
        """The chance that the best name, or one as close, was meant."""
        if ranked.best >= 1 - EPITHET_HANDICAP:
            return 1
        if self._settings.rerank:
            return compare(self._typed(words), ranked, self._index).plausibility
        meant = meant_name(self._typed(words), self._index)
        return meant.plausibility if meant else 0

    def _alternatives(self, words: range, ranked: Ranked) -> Iterator[Alternative]:
        """One for each of the best names, and one for all the rest."""
        first, last, scope = self._words[words[0]], self._words[words[-1]], self._text.scope
        is_likely = self._plausibility(words, ranked) >= PLAUSIBLE
        pairs = list(ranked.scores)
        # The last word of a name is spelled out even where its genus is not.
        terms = {_spelled(pair)[-1]: 1.0 for pair in pairs}
        for some in filter(None, [*zip(pairs[:_MOST_OFFERED]), pairs[_MOST_OFFERED:]]):
            score, conditions = ranked.scores[some[0]], [Names(frozenset(some))]
            in_scope = (all_of(Terms(frozenset([w]), scope) for w in _spelled(p)) for p in some)
            is_as_typed = score >= 1 - EPITHET_HANDICAP and (
                first.text == _spelled(some[0])[0] or ranked.reading.is_abbreviated
            )
            change = (first.span[0], last.span[1]), shown(some[0])
            yield Alternative(
                words,
                "name",
                all_of([*conditions, *([] if scope in (None, "name") else [any_of(in_scope)])]),
                (terms,),
                closeness=score,
                changes=(change,) * (is_likely and len(some) == 1 and not is_as_typed),
                evidence=None if is_as_typed else name_evidence(score),
                ranked=Ranked(ranked.reading, {pair: ranked.scores[pair] for pair in some}),
            )

    def _abbreviated(self, words: range, pair: Pair, score: float) -> Alternative:
        """For the records that have "E. coli" for Escherichia coli, and give it no other genus."""
        initial, epithet = pair[0][0], pair[1]
        scope = None if self._text.scope == "name" else self._text.scope
        beside = Phrase((frozenset([initial]), frozenset([epithet])), scope)
        any_genus, short = (Names(frozenset([(genus, epithet)])) for genus in (ANY, f"{initial}."))
        condition = all_of([beside, any_of([Not(any_genus), short])])
        found = Alternative(words, "name", condition, ({epithet: 1.0},), None, ABBREVIATED * score)
        if score >= 1 - EPITHET_HANDICAP:
            return found
        span = self._words[words[0]].span[0], self._words[words[-1]].span[1]
        change = span, str(Name(pair[0].capitalize(), epithet))
        return replace(found, changes=(change,), evidence=name_evidence(ABBREVIATED * score))

    def _typed(self, words: range) -> str:
        start, end = self._words[words[0]].span[0], self._words[words[-1]].span[1]
        return self._text.text[start - self._text.start : end - self._text.start]


def name_evidence(score: float) -> dict[str, float]:
    kind = "correction for an unknown word"
    return {f"{kind} ": 1, f"{kind} likeness": likeness_of(score)}


def _spelled(pair: Pair) -> list[str]:
    return [word for word in pair if word not in (ANY, "")]
