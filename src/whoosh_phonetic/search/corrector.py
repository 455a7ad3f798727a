"""Did you mean."""

import numpy as np
from rapidfuzz.distance import OSA
from whoosh.reading import IndexReader
from whoosh.spelling import Corrector

from whoosh_phonetic.fields import PHONETIC, SCIENTIFIC_NAME, SoundField
from whoosh_phonetic.planning.plan import in_case_of
from whoosh_phonetic.ranking.confidence import PLAUSIBLE, compare
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.ranking.names import rank_names, suggestions_from
from whoosh_phonetic.search.sound_fields.field_view import FieldView, sound_field
from whoosh_phonetic.search.sound_fields.query_words import QueryWord
from whoosh_phonetic.search.sound_fields.word_lookup import by_sound
from whoosh_phonetic.search.stock_fields.typed_word import vocabulary_of
from whoosh_phonetic.spelling.model import table
from whoosh_phonetic.spelling.words import corrections
from whoosh_phonetic.storage.terms import is_word_term
from whoosh_phonetic.taxa.parsing import is_citation
from whoosh_phonetic.taxa.words import plain_words

_LEAST_WORD_SCORE = 0.55
#: In running text, a lone word is taken for a misspelled name only if it is this close to one.
_SURELY_A_NAME = 0.75


class PhoneticCorrector(Corrector):
    """Suggests the names and words of a field that sound like the text.

    ``searcher.correct_query(query, text, correctors={"author": corrector})`` uses it for a query.
    What is already right is its own first suggestion.
    """

    def __init__(self, reader: IndexReader, fieldname: str) -> None:
        self.reader = reader
        self.fieldname = fieldname
        self.field: SoundField = sound_field(reader, fieldname)

    def suggest(self, text: str, limit: int = 5, maxdist: int = 2, prefix: int = 0) -> list[str]:
        """`maxdist` bounds only the ordinary words of running text: by ear, many letters change."""
        if limit < 1:
            return []
        start, count = text[:prefix].lower(), max(limit, 50) if prefix else limit
        typed = text.as_typed if isinstance(text, QueryWord) else text
        suggestions = self._suggest(typed, count, maxdist)
        return [each for each in suggestions if each.lower().startswith(start)][:limit]

    def _suggest(self, text: str, limit: int, maxdist: int) -> list[str]:
        if isinstance(self.field, SCIENTIFIC_NAME):
            return self._names(text, limit)
        if isinstance(self.field, PHONETIC):
            tokens = self.field.word_analyzer(text, mode="query", chars=True)
            words = [(token.text, token.startchar, token.endchar) for token in tokens]
        else:
            words = list(plain_words(text))
            is_known = all(self._records_with(word) for word, _, _ in words)
            if (
                not is_known
                and len(words) > 1
                and is_citation(text)
                and (names := self._names(text, limit))
            ):
                return names
        if len(words) == 1:
            word, start, end = words[0]
            return [_rewrite(text, start, end, each) for each in self._words(word, limit, maxdist)]
        return self._each_word(text, words, maxdist)

    def _each_word(self, text: str, words: list[tuple[str, int, int]], maxdist: int) -> list[str]:
        is_helped = False
        for word, start, end in reversed(words):
            if self._records_with(word):
                is_helped = True
            elif len(word.rstrip(".")) > 1 and (best := self._words(word, 1, maxdist)):
                text, is_helped = _rewrite(text, start, end, best[0]), True
        return [text] if is_helped else []

    def _names(self, text: str, limit: int, least: float | None = None) -> list[str]:
        """None at all for what is a name in its own right, which the index lacks."""
        index = self._view().index
        ranked = rank_names(text, index, Settings(least, limit, rerank=True))
        if not (ranked and ranked.scores) or compare(text, ranked, index).plausibility < PLAUSIBLE:
            return []
        return [each.name for each in suggestions_from(ranked, index)]

    def _words(self, word: str, limit: int, maxdist: int) -> list[str]:
        itself = [word] if self._records_with(word) else []
        if any(map(str.isdigit, word)):
            return itself
        if isinstance(self.field, PHONETIC):
            others = self._sound_alikes(word)
        else:
            others = self._names(word, limit, _SURELY_A_NAME) + self._near_spellings(word, maxdist)
        distinct: dict[str, str] = {}
        for each in itself + others:
            distinct.setdefault(each.lower(), each)
        return list(distinct.values())[:limit]

    def _sound_alikes(self, word: str) -> list[str]:
        scores = by_sound(word, self._view(), Settings(_LEAST_WORD_SCORE, 50, True))
        counts = {each: max(self._records_with(each), 1) for each in scores}
        # Their scores become odds again, to which a word's count adds as it does for any word.
        names, for_count = table("names").stored, table("words").weights["log count"]
        odds = {
            each: np.interp(score, names["scores"], names["odds"])
            + for_count * np.log(counts[each])
            for each, score in scores.items()
        }
        return sorted(odds, key=lambda each: (-odds[each], each))

    def _near_spellings(self, word: str, maxdist: int) -> list[str]:
        vocabulary = vocabulary_of(self.reader, self.fieldname, self.field.encoder)
        found = (each.term for each in corrections(word, [vocabulary]))
        # A segment of format 1 has codes among its terms.
        return [t for t in found if OSA.distance(word, t) <= maxdist and is_word_term(t.encode())]

    def _records_with(self, word: str) -> int:
        return sum(len(segment.docs_with_word(word)) for segment in self._view().segments)

    def _view(self) -> FieldView:
        return FieldView.of(self.reader, self.fieldname)


def _rewrite(text: str, start: int, end: int, word: str) -> str:
    """Put a word in place of the one typed, in the same case."""
    typed = text[start:end]
    if typed.lower() == word.rstrip("."):
        return text
    return text[:start] + in_case_of(typed, word) + text[end:]
