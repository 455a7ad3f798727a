"""The ways to have each word of a stretch of text: as a word, an author, or part of a name."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import groupby

import numpy as np

from whoosh_phonetic._support.arrays import NO_IDS, Ids, union
from whoosh_phonetic.catalogue.schema import SOUND_FIELD, has_greek_or_thai
from whoosh_phonetic.catalogue.searching import sound_ways
from whoosh_phonetic.catalogue.searching.name_ways import NameWays
from whoosh_phonetic.catalogue.searching.snapshot import Snapshot
from whoosh_phonetic.catalogue.searching.syntax import Text
from whoosh_phonetic.catalogue.searching.ways import Way, Word
from whoosh_phonetic.catalogue.searching.word_ways import SURE_GUESS, WordWays
from whoosh_phonetic.phonetics.thai_script import has_thai
from whoosh_phonetic.ranking.confidence import LIKELY, PLAUSIBLE
from whoosh_phonetic.ranking.name_index import ANY, Ranked, Settings
from whoosh_phonetic.search.sound_fields.field_view import FieldView
from whoosh_phonetic.search.sound_fields.stop_words import NO_SOUND_ALIKES, is_stop_word
from whoosh_phonetic.search.stock_fields.typed_word import MOST_WORDS_BY_SOUND
from whoosh_phonetic.spelling.nicknames import nicknames_of
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import is_citation, locate_name, respaced
from whoosh_phonetic.taxa.words import plain_words

#: Two words that come this close to a name are taken for it, and not corrected one by one.
SURELY_A_NAME = 0.8
#: One word is taken for a genus or an epithet from this score on, if no ordinary word is likelier.
LONE_NAME = 0.75


def words_of(text: Text, need: str, drop_marks: bool) -> list[Word]:
    """Stop words and letters are extras, and so is the author or rank that follows a name."""
    name = locate_name(text.text) if is_citation(text.text, surely=True) else None
    words = []
    for word, start, end in plain_words(text.text, drop_marks):
        is_minor = is_stop_word(text.text[start:end]) or word in NO_SOUND_ALIKES
        is_minor = is_minor or (len(word) == 1 and word.isascii() and word.isalpha())
        is_beside = name is not None and not name.start <= start < name.end
        is_beside = is_beside and name is not None and name.epithet is not None
        span = text.start + start, text.start + end
        words.append(Word(word, span, "extra" if is_minor or is_beside else need))
    return words


class Reading:
    """`words` are all of the query's, and `mine` the places of those that come from `text`."""

    def __init__(
        self,
        index: Snapshot,
        query: str,
        text: Text,
        words: Sequence[Word],
        mine: range,
        settings: Settings,
    ) -> None:
        self._index, self._query, self._text, self._settings = index, query, text, settings
        self._words, self._mine = words, mine
        self._as_word = WordWays(index.parts, query, text.scope)
        self._as_name = NameWays(index.parts, index.names, query, settings)
        self._takes_names = text.scope in (None, "name", "title", "subject", "abstract")
        self._written = {
            at: self._as_word.as_written(at, words[at])
            for at in mine
            if words[at].need != "extra" or not _is_minor(words[at])
        }
        #: The words that are part of a name, and those of them that surely are.
        self._in_names: set[int] = set()
        self._named: set[int] = set()
        self._surely_guessed: set[int] = set()

    def ways(self) -> Iterator[Way]:
        yield from self._written.values()
        if self._settings.as_written:
            yield from self._names_as_written()
            return
        yield from self._in_scope(self._names(widely=False))
        yield from self._greek_and_thai()
        for at, word in self._correctable():
            if len(self._written[at].docs):
                yield from self._as_word.for_known(at, word, self._written[at])
            else:
                yield from self._unknown(at, word)
        for at in self._mine[:-1]:
            if at in self._written and at + 1 in self._written:
                yield from self._as_word.joined(at, self._words[at], self._words[at + 1])
                yield from self._by_nickname(range(at, at + 2))

    def _by_nickname(self, pair: range) -> Iterator[Way]:
        parts, words = self._index.parts, [self._words[at] for at in pair]
        others = [other for word in words for other in nicknames_of(word.text)]
        if self._text.scope is None and parts.known(others, "author"):
            text, span = self._typed(pair[0], pair[1]), (words[0].span[0], words[1].span[1])
            options = parts.authors, parts, self._settings
            yield sound_ways.by_sound(pair, text, span, *options, one_person=True)

    def further_ways(self) -> Iterator[Way]:
        yield from self._in_scope(self._names(widely=True))
        for at, word in self._correctable():
            is_known = len(self._written[at].docs) > 0
            yield from self._as_word.further(at, word, is_known or at in self._surely_guessed)

    def on_an_english_keyboard(self) -> list[Way]:
        text = self._text
        return sound_ways.thai_names(self._mine, text.text, text.span, self._index.thai)

    def _correctable(self) -> Iterator[tuple[int, Word]]:
        for at in list(self._written)[:MOST_WORDS_BY_SOUND]:
            word = self._words[at]
            is_free = at not in self._named and not has_thai(word.text)
            if is_free and self._as_word.may_be_misspelled(word):
                yield at, word

    def _unknown(self, at: int, word: Word) -> Iterator[Way]:
        guesses = self._as_word.guesses(word)
        best = next(iter(guesses), "")
        if guesses.get(best, 0) >= SURE_GUESS:
            self._surely_guessed.add(at)
        is_ordinary = guesses.get(best, 0) >= SURE_GUESS and best in shipped_lexicon().ordinary
        may_be_name = self._takes_names and word.need != "extra" and at not in self._in_names
        may_be_name = may_be_name and (not is_ordinary or self._as_name.is_in_a_name(best))
        ranked = self._as_name.by_sound(self._typed(at, at)) if may_be_name else None
        # An ordinary word that is also the best name, such as coleus, is shown as the name.
        if ranked and is_ordinary and best not in next(iter(ranked.scores)):
            ranked = None
        if ranked and (ranked.best >= LONE_NAME or (not guesses and self._will_do(at, ranked))):
            yield from self._in_scope([self._as_name.way(range(at, at + 1), [word], ranked)])
            guesses = {guess: min(weight, ranked.best - 0.01) for guess, weight in guesses.items()}
        yield from self._as_word.for_unknown(at, word, guesses, in_company=len(self._written) > 1)

    def _will_do(self, at: int, ranked: Ranked) -> bool:
        """For a word like no other, a weak name is better than none, if it may be meant."""
        is_asked_for = self._settings.min_score is not None or not self._settings.rerank
        return is_asked_for or self._as_name.plausibility(self._typed(at, at), ranked) >= PLAUSIBLE

    def _names_as_written(self) -> Iterator[Way]:
        if ranked := self._takes_names and self._as_name.as_written(self._text.text):
            yield from self._in_scope([self._as_name.way(self._mine, self._words, ranked)])

    def _names(self, *, widely: bool) -> Iterator[Way]:
        """The best names that do not overlap."""
        found = []
        for words in self._stretches() if self._takes_names else ():
            if self._named.isdisjoint(words) and (ranked := self._rank(words, widely)):
                found.append((words, ranked))
        taken: set[int] = set()
        for words, ranked in sorted(found, key=lambda each: (-len(each[0]), -each[1].best)):
            if not taken.isdisjoint(words):
                continue
            taken.update(words)
            self._in_names.update(words)
            typed = self._typed(words[0], words[-1])
            if ranked.best >= SURELY_A_NAME or self._as_name.plausibility(typed, ranked) >= LIKELY:
                self._named.update(words)
            way = self._as_name.way(words, self._words[words.start : words.stop], ranked)
            yield way
            genus, epithet = next(iter(ranked.scores))
            if ANY not in (genus, epithet) and epithet and ranked.best >= SURELY_A_NAME:
                name = Name(genus.capitalize(), epithet)
                yield self._as_name.abbreviated(way, name, ranked.best)
        for words in self._stretches() if self._takes_names and not widely else ():
            if len(words) == 2 and taken.isdisjoint(words):
                yield from self._only_abbreviated(words)

    def _only_abbreviated(self, words: range) -> Iterator[Way]:
        """A name that no record spells out."""
        genus, epithet = (self._words[at].text for at in words)
        if len(self._written[words[1]].docs) and shipped_lexicon().lists(genus, epithet):
            name = Name(genus.capitalize(), epithet)
            typed = self._words[words.start : words.stop]
            way = self._as_name.way(words, typed, Ranked(name, {(genus, epithet): 1.0}))
            yield self._as_name.abbreviated(way, name)

    def _stretches(self) -> list[range]:
        """The neighbouring words that may be one name."""
        words, mine = self._words, self._mine[:MOST_WORDS_BY_SOUND]
        counted = [at for at in mine if words[at].need != "extra"]
        pairs = [range(at - 1, at + 1) for at in counted if at - 1 in mine]
        pairs = [p for p in pairs if p[0] in counted or len(words[p[0]].text) == 1]
        is_whole = len(mine) > 2 and (respaced(self._text.text) or len(counted) == 2)
        is_whole = is_whole and len(counted) > 1 and counted != list(pairs[0] if pairs else ())
        whole = [range(counted[0], counted[-1] + 1)] if is_whole else []
        return whole + pairs + ([range(counted[0], counted[0] + 1)] if len(counted) == 1 else [])

    def _rank(self, words: range, widely: bool) -> Ranked | None:
        text = self._typed(words[0], words[-1])
        counted = [at for at in words if at in self._written]
        known = [self._words[at].text for at in counted if len(self._written[at].docs)]
        right = [word for word in known if word in shipped_lexicon().everyday]
        if any(char.isdigit() for char in text) or (len(words) == 1 and not known):
            return None
        exact = self._as_name.as_written(text)
        if exact and len(words) > 2 and not is_citation(text, surely=True):
            exact = None
        if len(words) == 1 or len(right) == len(counted):
            return exact
        if len(known) == len(counted) and not (exact or widely or not self._settings.rerank):
            return None
        ranked = self._as_name.by_sound(text, right)
        if ranked and len(words) > 2 and not is_citation(text, surely=True):
            is_respaced = ranked.reading in respaced(text) and ranked.best >= SURELY_A_NAME
            return ranked if is_respaced else None
        return ranked

    def _in_scope(self, ways: Iterator[Way] | list[Way]) -> Iterator[Way]:
        """Under `title:`, the name must be in the title."""
        for way in ways:
            if self._text.scope not in (None, "name"):
                way = way.among(self._with_name_in_scope(way))
            yield way

    def _with_name_in_scope(self, way: Way) -> Ids:
        parts, scope = self._index.parts, self._text.scope
        names = {match.words for doc in way.docs.tolist() for match in way.describe(doc)}
        found = [reduce(np.intersect1d, (parts.docs([w], scope) for w in name)) for name in names]
        return union(found) if found else NO_IDS

    def _greek_and_thai(self) -> Iterator[Way]:
        def is_foreign(at: int) -> bool:
            return has_greek_or_thai(self._typed(at, at))

        for foreign, group in (
            groupby(self._mine, is_foreign) if not self._text.text.isascii() else ()
        ):
            if foreign:
                places = list(group)
                words, text = range(places[0], places[-1] + 1), self._typed(places[0], places[-1])
                span = self._words[places[0]].span[0], self._words[places[-1]].span[1]
                view = FieldView.of(self._index.parts.reader, SOUND_FIELD)
                thai, parts = self._index.thai, self._index.parts
                names = sound_ways.thai_names(words, text, span, thai) if has_thai(text) else []
                way = sound_ways.by_sound(words, text, span, view, parts, self._settings)
                yield sound_ways.behind(way, names)
                yield from names

    def _typed(self, first: int, last: int) -> str:
        return self._query[self._words[first].span[0] : self._words[last].span[1]]


def _is_minor(word: Word) -> bool:
    return word.text in NO_SOUND_ALIKES or is_stop_word(word.text)
