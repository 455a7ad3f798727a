"""A word of the query as an ordinary word, or as an author."""

import numpy as np
from rapidfuzz.distance import OSA

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic.catalogue.answers import Match
from whoosh_phonetic.catalogue.searching.parts import Parts, Terms
from whoosh_phonetic.catalogue.searching.ways import Way, Word
from whoosh_phonetic.phonetics.fuzzy_soundex import FuzzySoundex
from whoosh_phonetic.ranking.record_scores import JOINED
from whoosh_phonetic.search.explanation import Explanation
from whoosh_phonetic.search.sound_fields.hits import Hits, best_of
from whoosh_phonetic.search.sound_fields.stop_words import NO_SOUND_ALIKES
from whoosh_phonetic.search.stock_fields.did_you_mean import in_case_of
from whoosh_phonetic.search.stock_fields.typed_word import is_identifier
from whoosh_phonetic.spelling.names import name_variants
from whoosh_phonetic.spelling.word_list import is_word
from whoosh_phonetic.spelling.words import corrections, possible_words
from whoosh_phonetic.taxa.comparison import word_pairs
from whoosh_phonetic.taxa.lexicon import shipped_lexicon

#: A guess this close is taken to be the word, and no author who sounds like it is looked for.
SURE_GUESS = 0.7
#: What another spelling of an author counts for, beside its score as a name.
AUTHOR_VARIANT = 0.8
#: An everyday word is taken for an author only if it is this close to one.
CLOSE_VARIANT = 0.8
#: A word that is in no dictionary and this few records may be a slip in those records too.
RARE = 3
#: It is, if a word one edit away is this many times as common.
SLIP_RARITY = 10


class WordWays:
    def __init__(self, parts: Parts, query: str, scope: str | None) -> None:
        self._parts, self._query, self._scope = parts, query, scope

    def as_written(self, at: int, word: Word) -> Way:
        return self.of_terms(range(at, at + 1), word, self._parts.forms(word.text, self._scope))

    def of_terms(self, words: range, word: Word, terms: Terms, closeness: float = 1) -> Way:
        docs = self._parts.docs(terms, self._scope)

        def describe(doc: int) -> list[Match]:
            held = self._parts.held_by(doc, terms, self._scope)
            found = max(sorted(held), key=terms.__getitem__)
            is_slip = max(terms.values()) < 1 and _is_slip_for(word.text, found)
            typed, found = self._typed(word), self._in_its_script(word, found, doc)
            found = in_case_of(typed, found) if is_slip else found
            return [Match(typed, found, word.span, is_slip, words=frozenset(held))]

        def weigh(among: Ids) -> tuple[np.ndarray, np.ndarray]:
            return self._parts.weigh(terms, self._scope, among)

        return Way(words, docs, np.full(len(docs), closeness), weigh, describe, terms)

    def joined(self, at: int, first: Word, second: Word) -> list[Way]:
        """Health care for healthcare."""
        terms = dict.fromkeys(self._parts.known([first.text + second.text], self._scope), 1.0)
        both = Word("", (first.span[0], second.span[1]))
        return [self.of_terms(range(at, at + 2), both, terms, JOINED)] if terms else []

    def may_be_misspelled(self, word: Word) -> bool:
        typed = self._typed(word)
        is_shouted = self._query.isupper() and len(self._query) > len(typed)
        return is_word(word.text) and not is_identifier(typed.lower() if is_shouted else typed)

    def guesses(self, word: Word) -> dict[str, float]:
        found = corrections(word.text, [self._parts.vocabulary(self._scope)])
        return {guess.term: guess.weight for guess in found}

    def for_unknown(
        self, at: int, word: Word, guesses: dict[str, float], *, in_company: bool
    ) -> list[Way]:
        best = next(iter(guesses), "")
        is_sure = guesses.get(best, 0) >= SURE_GUESS and not self._is_only_an_author(best)
        if in_company:
            # A common word is likelier to be meant, but each of its records is not.
            count = self._parts.vocabulary(self._scope).count
            shared = {guess: each / count(guess) ** 0.3 for guess, each in guesses.items()}
            scale = max(guesses.values(), default=0) / max(shared.values(), default=1)
            guesses = {guess: each * scale for guess, each in shared.items()}
        return [self.corrected(at, word, guesses), *([] if is_sure else self.authors(at, word))]

    def for_known(self, at: int, word: Word, written: Way) -> list[Way]:
        """Little is added to a word that records have, so that a right search stays as it is."""
        if self._is_only_an_author(word.text):
            return self.authors(at, word)
        if len(written.docs) > RARE or word.text in shipped_lexicon().ordinary:
            return []
        vocabulary = self._parts.vocabulary(self._scope)
        least = SLIP_RARITY * vocabulary.count(word.text)
        right = {
            each.term: 0.9 * each.weight
            for each in corrections(word.text, [vocabulary])[:1]
            if vocabulary.count(each.term) >= least and OSA.distance(word.text, each.term) == 1
        }
        return [self.corrected(at, word, right)]

    def further(self, at: int, word: Word, is_settled: bool) -> list[Way]:
        """Far-fetched readings, which count only if a record has the other words too."""
        vocabulary = self._parts.vocabulary(self._scope)
        possible = possible_words(word.text, [vocabulary])
        least = 0.8 if is_settled else 0.6
        near = {
            each.term: 0.6 * (each.chance / possible[0].chance) ** 0.2
            for each in possible
            if OSA.normalized_similarity(word.text, each.term) >= least
        }
        least = CLOSE_VARIANT if is_settled and word.text in shipped_lexicon().everyday else 0
        return [self.corrected(at, word, near), *self.authors(at, word, least)]

    def authors(self, at: int, word: Word, least: float = 0) -> list[Way]:
        if self._scope is not None:
            return []
        variants = name_variants(word.text, self._parts.vocabulary("author"))
        weights = {v.term: AUTHOR_VARIANT * v.weight for v in variants if v.weight >= least}
        return [WordWays(self._parts, self._query, "author").corrected(at, word, weights)]

    def corrected(self, at: int, word: Word, guesses: dict[str, float]) -> Way:
        parts, scope = self._parts, self._scope
        guesses = {guess: each for guess, each in guesses.items() if guess not in NO_SOUND_ALIKES}
        forms = {
            guess: {guess: 1.0} if scope == "author" else parts.forms(guess, scope) | {guess: 1.0}
            for guess in guesses
        }
        found = [parts.docs(each, scope) for each in forms.values()]
        alternatives = zip(found, guesses.values(), strict=True)
        hits = best_of([Hits(docs, np.full(len(docs), weight)) for docs, weight in alternatives])
        terms = {term: share for each in reversed(forms.values()) for term, share in each.items()}

        def describe(doc: int) -> list[Match]:
            held = parts.held_by(doc, terms, scope)
            meant = max((g for g in guesses if held & forms[g].keys()), key=guesses.__getitem__)
            is_author = bool(parts.held_by(doc, [meant], "author")) and self._is_only_an_author(
                meant
            )
            pairs = word_pairs(word.text, meant, FuzzySoundex())
            why = Explanation(meant if is_author else None, guesses[meant], pairs)
            typed, words = self._typed(word), frozenset(held & forms[meant].keys())
            shown = in_case_of(typed, self._in_its_script(word, meant, doc))
            return [Match(typed, shown, word.span, True, True, words, why)]

        def weigh(among: Ids) -> tuple[np.ndarray, np.ndarray]:
            return parts.weigh(terms, scope, among)

        return Way(range(at, at + 1), hits.docs, hits.scores, weigh, describe, terms)

    def _in_its_script(self, word: Word, found: str, doc: int) -> str:
        """Someone who typed Greek is not answered in Latin letters."""
        return found if self._typed(word).isascii() else self._parts.as_spelled(doc, found).lower()

    def _is_only_an_author(self, word: str) -> bool:
        as_author = len(self._parts.docs([word], "author"))
        is_name = as_author and word not in shipped_lexicon().everyday
        return bool(is_name) and as_author == len(self._parts.docs([word], None))

    def _typed(self, word: Word) -> str:
        return self._query[slice(*word.span)]


def _is_slip_for(typed: str, form: str) -> bool:
    """Planing is a word, but croping only shares its stem with cropping."""
    is_ending = typed.startswith(form) or form.startswith(typed)
    return (
        not is_ending and OSA.distance(typed, form) == 1 and typed not in shipped_lexicon().ordinary
    )
