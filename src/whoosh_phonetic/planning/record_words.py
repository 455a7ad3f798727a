"""Every alternative for one stretch of a query to a catalogue."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import groupby

from rapidfuzz.distance import OSA

from whoosh_phonetic.phonetics.thai_script import has_thai
from whoosh_phonetic.phonetics.words import has_greek_or_thai
from whoosh_phonetic.planning import compounds, persons
from whoosh_phonetic.planning.analysis import is_minor
from whoosh_phonetic.planning.conditions import Terms, all_of
from whoosh_phonetic.planning.index import RecordIndex
from whoosh_phonetic.planning.plan import Alternative, Clause, in_case_of
from whoosh_phonetic.planning.scientific_names import NameAlternatives, name_evidence
from whoosh_phonetic.planning.stop_words import NO_SOUND_ALIKES
from whoosh_phonetic.planning.syntax import Text
from whoosh_phonetic.planning.tokens import is_unspaced
from whoosh_phonetic.planning.words import (
    MOST_WORDS_BY_SOUND,
    WordAlternatives,
    is_identifier,
    likeness_of,
)
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.spelling.names import LEAST_NAME_SCORE
from whoosh_phonetic.spelling.nicknames import nicknames_of
from whoosh_phonetic.spelling.word_list import is_word
from whoosh_phonetic.spelling.words import Correction, possible_words, worth_searching
from whoosh_phonetic.taxa.lexicon import shipped_lexicon

#: A correction this close is taken to be the word, and no author who sounds like it is looked for.
SURE_CORRECTION = 0.7
#: What another spelling of an author counts for, beside its score as a name.
AUTHOR_VARIANT = 0.8
#: A spelling this loose will do for an author whose record has the other words.
LOOSE_VARIANT = 0.6
#: A word in no dictionary and so few records is a slip, if a neighbour is so many times as common.
RARE, SLIP_RARITY = 3, 10

_THAI_NAMES_TRIED = 10
_CYRILLIC = re.compile("[\u0400-\u052f]")


class Stretch:
    """`places` are those of the clause's words that come from `text`."""

    def __init__(
        self,
        index: RecordIndex,
        as_words: WordAlternatives,
        text: Text,
        places: range,
        settings: Settings,
    ) -> None:
        self._index, self._as_words, self._words = index, as_words, as_words.words
        self._text, self.places, self._settings = text, places, settings
        self._names = NameAlternatives(index, as_words, text, places, settings)
        self._is_part: set[int] = set()
        self._possible = cache(self._possible_words)
        self._far_names = cache(lambda: list(self._names.by_sound(widely=True)))

    def likely(self) -> Iterator[Alternative]:
        """Little is added to a word that records have, so that a right search stays as it is."""
        respelled = [
            *compounds.as_one_word(self._as_words, self._text, self.places[:MOST_WORDS_BY_SOUND]),
            *compounds.in_runs(self._as_words, self.places),
        ]
        # The halves of "Qur'an" need no correcting if a record has the whole.
        self._is_part = {at for each in respelled if each.closeness == 1 for at in each.words}
        yield from self._written()
        if self._settings.as_written:
            yield from (each for each in respelled if each.closeness == 1)
            yield from self._names.as_written()
            return
        yield from self._names.by_sound(widely=False)
        yield from respelled
        yield from self._greek_and_thai()
        yield from self._authors_across()
        for at in self.places[:MOST_WORDS_BY_SOUND]:
            if self._may_be_misspelled(at):
                yield from (halves := list(compounds.as_two_words(self._as_words, at)))
                if self._as_words.forms(at):
                    yield from self._for_known(at)
                elif not halves:
                    yield from self._for_unknown(at)
            if at + 1 in self.places and not (
                is_minor(self._words[at]) or is_minor(self._words[at + 1])
            ):
                yield from self._for_pair(range(at, at + 2))

    def respaced(self, at: int) -> Iterator[Alternative]:
        return self._as_words.respaced(at) if self._may_be_misspelled(at) else iter(())

    def far_fetched(self, at: int) -> Iterator[Alternative]:
        if self._settings.as_written:
            return
        yield from (each for each in self._far_names() if at in each.words)
        if self._may_be_misspelled(at):
            yield from self._as_words.far_fetched(at, self._possible(at))
            is_right = (
                self._as_words.forms(at) or self._words[at].text in shipped_lexicon().ordinary
            )
            for each in self._authors(at, LOOSE_VARIANT):
                is_loose = each.closeness < AUTHOR_VARIANT * LEAST_NAME_SCORE
                if (is_right or is_loose) and each.changes:
                    likeness = likeness_of(each.closeness / AUTHOR_VARIANT)
                    evidence = self._as_words.evidence_for(at, each.changes[0][1].lower(), likeness)
                    yield replace(each, evidence=evidence, is_doubtful=True)
                else:
                    yield each

    def thai_names(self, places: range, typed: Text) -> Iterator[Alternative]:
        """The text as one Thai name or word, which may have been typed on an English keyboard."""
        text, span = typed.text, typed.span
        for name, score, _ in self._index.thai_names(text, _THAI_NAMES_TRIED):
            scope = self._index.thai_scope
            held = Terms(frozenset([name]), scope)
            found = Alternative(places, "person", held, ({name: 1.0},), scope, score)
            if name == text:
                yield found
            elif score:
                yield replace(found, changes=((span, name),), evidence=name_evidence(score))

    def _written(self) -> Iterator[Alternative]:
        for at in self.places:
            word = self._words[at]
            is_wanted = word.need != "extra" or not is_minor(word)
            if self._text.kind == "phrase" and word.need == "extra":
                slot = self._as_words.forms(at) | {word.text: 1.0}
                yield replace(self._as_words.written(at), slots=(slot,))
            elif is_wanted and (forms := self._as_words.forms(at)):
                # Planing is a word, but croping only shares its stem with cropping.
                right = [
                    f for f in sorted(forms) if max(forms.values()) < 1 and _is_slip(word.text, f)
                ]
                changes = tuple((word.span, in_case_of(word.typed, form)) for form in right[:1])
                is_in_run = is_unspaced(word.text) and at in self._is_part
                closeness = compounds.SCATTERED if is_in_run else 1
                yield replace(self._as_words.written(at), changes=changes, closeness=closeness)
            elif not is_wanted:  # The "it" of "it kingsley" may be all that there is of a title.
                in_title = Terms(frozenset([word.text]), word.scope or "title")
                yield Alternative(range(at, at + 1), "written", in_title, scope=in_title.scope)

    def _for_unknown(self, at: int) -> Iterator[Alternative]:
        found = [e for e in self._likely_words(at) if e.word not in NO_SOUND_ALIKES]
        sure = found[0].word if found and found[0].weight >= SURE_CORRECTION else ""
        ordinary = sure if sure in shipped_lexicon().ordinary else ""
        is_counted = self._words[at].need != "extra"
        names = self._names.for_one_word(at, ordinary, has_rivals=bool(found)) if is_counted else []
        yield from names
        for each in found:
            # The name that a word is part of says more than the word does.
            weight = min(each.weight, names[0].closeness - 0.01) if names else each.weight
            is_named = any(meant.lower() == each.word for n in names for _, meant in n.changes)
            other = self._as_words.corrected(at, each._replace(weight=weight))
            yield replace(other, evidence=name_evidence(weight / 2)) if is_named else other
        is_ordinary = self._words[at].text in shipped_lexicon().everyday
        if self._is_only_an_author(sure) if sure else not is_ordinary:
            yield from self._authors(at)

    def _for_known(self, at: int) -> Iterator[Alternative]:
        word = self._words[at]
        if word.text in shipped_lexicon().everyday:
            return
        if self._is_only_an_author(word.text):
            yield from self._authors(at)
        elif word.text not in shipped_lexicon().ordinary:
            (count,) = self._index.count([self._as_words.written(at).condition])
            for each in self._likely_words(at)[:1] if count <= RARE else ():
                right = self._as_words.corrected(at, each._replace(weight=0.9 * each.weight))
                is_common = self._index.count([right.condition])[0] >= SLIP_RARITY * count
                if is_common and OSA.distance(word.text, each.word) == 1:
                    yield right

    def _for_pair(self, pair: range) -> Iterator[Alternative]:
        """Bill Gates for Gates, William."""
        others = [other for at in pair for other in nicknames_of(self._words[at].text)]
        if self._text.scope is None and self._index.known(others, "person"):
            person = persons.by_sound(self._part(pair, "person"), self._index)
            if person.chosen and not person.changes:
                yield as_alternative(pair, person)

    def _authors(self, at: int, least: float = LEAST_NAME_SCORE) -> Iterator[Alternative]:
        if self._text.scope is None:
            place = range(at, at + 1)
            yield from persons.variants(
                self._words, place, "person", self._index, AUTHOR_VARIANT, least
            )

    def _authors_across(self) -> Iterator[Alternative]:
        """Only for words that no record has together, and never for a part of a run of Han."""
        if self._text.scope in (None, "author"):
            words, text, index = self._words, self._text, self._index
            for each in persons.respaced_across(words, self.places, text, index, AUTHOR_VARIANT):
                first, last = each.words[0], each.words[-1]
                edges = [(first - 1, first), (last, last + 1)]
                pairs = [(words[a], words[b]) for a, b in edges if a >= 0 and b < len(words)]
                written = all_of(self._as_words.written(at).condition for at in each.words)
                if not (any(a.span[1] == b.span[0] for a, b in pairs) or index.count([written])[0]):
                    yield each

    def _greek_and_thai(self) -> Iterator[Alternative]:
        foreign = groupby(self.places, lambda at: has_greek_or_thai(self._words[at].typed))
        for is_foreign, group in () if self._text.text.isascii() else foreign:
            if is_foreign:
                places = range((some := list(group))[0], some[-1] + 1)
                text = self._part(places, "sound")
                names = list(self.thai_names(places, text)) if has_thai(text.text) else []
                found = as_alternative(places, persons.by_sound(text, self._index))
                # A whole name goes before the records that only sound like its parts.
                best = max((name.closeness for name in names), default=0)
                is_behind = found.changes and best >= SURE_CORRECTION
                yield (
                    replace(found, closeness=best, evidence=name_evidence(best / 2))
                    if is_behind
                    else found
                )
                yield from names

    def _likely_words(self, at: int) -> list[Correction]:
        return worth_searching(self._words[at].text, self._possible(at))

    def _possible_words(self, at: int) -> list[Correction]:
        word = self._words[at]
        if _CYRILLIC.search(word.typed) and (own := self._index.vocabularies("written"))[0].total:
            # Edits are counted in its own letters, and not in the Latin ones of its term.
            return possible_words(word.typed.lower(), own)
        return possible_words(word.text, self._index.vocabularies(word.scope))

    def _may_be_misspelled(self, at: int) -> bool:
        word, text = self._words[at], self._text.text
        is_shouted = text.isupper() and len(text) > len(word.typed)
        is_free = (
            at not in self._names.surely_named | self._is_part and not self._settings.as_written
        )
        is_plain = not is_identifier(word.typed.lower() if is_shouted else word.typed)
        is_wanted = word.need != "extra" or not is_minor(word)
        return is_free and is_wanted and is_plain and is_word(word.text) and not has_thai(word.text)

    def _is_only_an_author(self, word: str) -> bool:
        if word in shipped_lexicon().everyday or not self._index.known([word], "author"):
            return False
        counts = self._index.count([Terms(frozenset([word]), scope) for scope in ("author", None)])
        return counts[0] == counts[1]

    def _part(self, places: range, scope: str) -> Text:
        start, end = self._words[places[0]].span[0], self._words[places[-1]].span[1]
        return Text(
            self._text.text[start - self._text.start : end - self._text.start], start, scope
        )


def as_alternative(places: range, clause: Clause) -> Alternative:
    closeness = min((each.closeness for each in clause.chosen if each.changes), default=1)
    evidence = name_evidence(closeness) if clause.changes else None
    return Alternative(
        places,
        "clause",
        clause.condition(),
        changes=clause.changes,
        evidence=evidence,
        clause=clause,
    )


def _is_slip(typed: str, form: str) -> bool:
    is_ending = typed.startswith(form) or form.startswith(typed)
    is_near = not is_ending and OSA.distance(typed, form) == 1
    return is_near and typed not in shipped_lexicon().ordinary
