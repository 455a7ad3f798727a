"""Answering a query on a PHONETIC field: a record must match every word, and scores their mean."""

import dataclasses
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic.fields import SoundField
from whoosh_phonetic.phonetics.words import PARTICLES
from whoosh_phonetic.planning.stop_words import is_stop_word, without_stop_words
from whoosh_phonetic.planning.words import MOST_WORDS_BY_SOUND
from whoosh_phonetic.ranking.name_index import ANY, Settings
from whoosh_phonetic.ranking.record_scores import INITIAL_SCORE, JOINED, OUT_OF_ORDER, SURELY_JOINED
from whoosh_phonetic.search.sound_fields import initials
from whoosh_phonetic.search.sound_fields.across_scripts import AcrossScripts
from whoosh_phonetic.search.sound_fields.expansion import Expansion, Reading, SegmentExpansion
from whoosh_phonetic.search.sound_fields.field_view import FieldView
from whoosh_phonetic.search.sound_fields.hits import Hits, best_of, hits_of
from whoosh_phonetic.search.sound_fields.phrases import phrase_hits
from whoosh_phonetic.search.sound_fields.readings import either, mean, merge, of_word
from whoosh_phonetic.search.sound_fields.word_lookup import as_written, by_initial, by_sound
from whoosh_phonetic.spelling.nicknames import NICKNAME_SCORE, nicknames_of
from whoosh_phonetic.storage.segment import Segment
from whoosh_phonetic.taxa.names import Name


class _Part(NamedTuple):
    """A word of the query."""

    text: str
    verbatim: bool = False
    is_surname: bool = True
    #: Whether it is written as part of a person's name, and not as the C of "vitamin C".
    is_personal: bool = False
    #: As it was typed, after a hyphen or a space. Wade-Giles needs them, and the apostrophes.
    typed: str = ""

    @property
    def is_initial(self) -> bool:
        letter = self.text.rstrip(".")
        return len(letter) == 1 and letter.upper() != letter


def search_words(text: str, view: FieldView, settings: Settings) -> Expansion:
    groups = list(_groups(text if settings.slop else without_stop_words(text), view.field))
    parts = [part for group in groups for part in group]
    if settings.slop:
        readings = _phrase(parts, view, settings)
    elif parts:
        readings = _words(groups, view, settings)
    return [
        SegmentExpansion(segment, [readings[at]] if parts else (), by_name=False)
        for at, segment in enumerate(view.segments)
    ]


def _groups(text: str, field: SoundField) -> Iterator[list[_Part]]:
    """The query's words, together where they may be one word in the record: Van Deusen."""
    tokens = field.word_analyzer(text, mode="query", chars=True)
    words = [(t.text, t.verbatim, t.glued, t.startchar, t.endchar) for t in tokens]
    # The surname is the word before a comma, or else the last one. An initial won't do for it.
    spans = [(start, end) for word, _, _, start, end in words if len(word.rstrip(".")) > 1]
    surname = next((s for s in spans if text.startswith(",", s[1])), max(spans, default=(0, 0)))
    group: list[_Part] = []
    for at, (word, verbatim, glued, start, end) in enumerate(words):
        if group and not (glued or group[-1].text.rstrip(".") in PARTICLES):
            yield group
            group = []
        is_personal = text.startswith(".", end) or text[surname[0]].isupper()
        typed = ("-" * (text[start - 1] in "-\u2010\u2011") if glued else " ") + text[start:end]
        is_exact = verbatim or at >= MOST_WORDS_BY_SOUND
        group.append(_Part(word, is_exact, end == surname[1], is_personal, typed))
    if group:
        yield group


def _phrase(parts: list[_Part], view: FieldView, settings: Settings) -> list[Reading]:
    if not settings.rerank:  # A phrase asks for more than a word does: the same full codes.
        settings = dataclasses.replace(settings, min_score=1)
    settings = dataclasses.replace(settings, max_names=None)
    parts = [p._replace(verbatim=p.verbatim or p.is_initial or is_stop_word(p.text)) for p in parts]
    by_part = [_match(part, view, settings) for part in parts]
    readings = []
    for at, segment in enumerate(view.segments):
        each = [
            either(found[at], across.word(part.text))
            if (across := _across([part], at, view, settings))
            else found[at]
            for part, found in zip(parts, by_part, strict=True)
        ]
        slots = [reading.word_scores() for reading in each]
        readings.append(merge(phrase_hits(segment, slots, settings.slop), each))
    return readings


def _words(groups: list[list[_Part]], view: FieldView, settings: Settings) -> list[Reading]:
    parts = [part for group in groups for part in group]
    # Each syllable of Tse-tung sounds like hundreds of names, and none is meant if Zedong is there.
    syllables = {p for g in groups if settings.rerank and _is_wade_giles(g, view) for p in g}
    found = {
        part: _match(part._replace(verbatim=part.verbatim or part in syllables), view, settings)
        for part in parts
    }
    together = [_joined(group, view, settings) for group in groups]
    pairs = [_joined_pair(a, b, view, settings) for a, b in pairwise(groups)]
    surname = next((part for part in parts if part.is_surname), None)
    nicknames = {part: each for part in parts if (each := _nicknames(part, parts, view, settings))}

    def in_segment(at: int, segment: Segment) -> Reading:
        readings = {part: found[part][at] for part in parts}
        for part in parts if surname and not settings.as_written else ():
            if surname and not (part.is_surname or part.verbatim):
                readings[part] = _as_forename(segment, part, readings, surname)
        for part, others in nicknames.items():
            surnames = [w for p in parts if p != part for w in found[p][at].word_scores()]
            docs = initials.within(
                segment,
                others[at].hits.docs,
                others[at].word_scores(),
                surnames,
                initials.FORENAME_REACH,
            )
            hits = best_of([readings[part].hits, others[at].hits.among(docs)])
            readings[part] = merge(hits, [readings[part], others[at]])
        apart = [mean([readings[part] for part in group]) for group in groups]
        each = [either(a, t[at], JOINED) if t else a for a, t in zip(apart, together, strict=True)]
        whole = mean(each)
        for first, pair in enumerate(pairs):
            if pair and len(pair[at].hits.docs):
                joined = mean([*each[:first], pair[at], pair[at], *each[first + 2 :]])
                whole = either(whole, joined, JOINED)
        whole = _in_order(segment, whole, each)
        if across := _across(parts, at, view, settings):
            return either(whole, across.name("".join(part.typed for part in parts).split()))
        return whole

    return [in_segment(at, segment) for at, segment in enumerate(view.segments)]


def _match(part: _Part, view: FieldView, settings: Settings) -> list[Reading]:
    word = part.text
    is_exact = part.verbatim or settings.as_written
    if part.is_initial:
        words = by_initial(word.rstrip("."), view, exact=is_exact)
    elif is_exact:
        words = as_written(word, view)
    else:
        words = by_sound(word, view, settings, part.typed.lstrip("- "))
    return [of_word(word, words, segment) for segment in view.segments]


def _is_wade_giles(group: list[_Part], view: FieldView) -> bool:
    typed = "".join(part.typed for part in group).lstrip()
    return len(group) > 1 and any(each.scripts.in_pinyin(typed) for each in view.lists)


def _across(
    parts: list[_Part], at: int, view: FieldView, settings: Settings
) -> AcrossScripts | None:
    """For one segment, if it has another script than that of these words."""
    if not settings.rerank or settings.as_written or any(part.verbatim for part in parts):
        return None
    scripts = view.lists[at].scripts
    has_others = any(scripts.other_than(part.text) for part in parts)
    return AcrossScripts(view.segments[at], scripts, settings) if has_others else None


def _nicknames(
    part: _Part, parts: list[_Part], view: FieldView, settings: Settings
) -> list[Reading]:
    is_wanted = settings.rerank and not (settings.as_written or part.verbatim) and len(parts) > 1
    others = nicknames_of(part.text) if is_wanted else ()
    if not others or (settings.min_score or 0) > NICKNAME_SCORE:
        return []
    located = view.locate({(other, ANY): NICKNAME_SCORE for other in others})
    return [Reading(hits_of(scored), [(Name(part.text), scored)]) for scored in located]


def _joined(parts: list[_Part], view: FieldView, settings: Settings) -> list[Reading]:
    if len(parts) < 2 or settings.as_written:
        return []
    word = "".join(part.text.rstrip(".") for part in parts)
    typed = "".join(part.typed for part in parts)
    return _match(_Part(word, any(part.verbatim for part in parts), typed=typed), view, settings)


def _joined_pair(
    first: list[_Part], second: list[_Part], view: FieldView, settings: Settings
) -> list[Reading]:
    parts = first + second
    if settings.as_written or any(part.verbatim or part.is_initial for part in parts):
        return []
    if not settings.rerank:
        return _match(_Part("".join(part.text for part in parts), verbatim=True), view, settings)
    least = max(settings.min_score or 0, SURELY_JOINED)
    return _joined(parts, view, dataclasses.replace(settings, min_score=least))


def _as_forename(
    segment: Segment, part: _Part, readings: dict[_Part, Reading], surname: _Part
) -> Reading:
    """The word's hits, with the initials that count for it and without those that do not."""
    reading, of_surname = readings[part], readings[surname]
    surnames = of_surname.word_scores()
    if not part.is_initial:
        initial = f"{part.text[0]}."
        docs = np.intersect1d(segment.docs_with_word(initial), of_surname.hits.docs)
        if not len(docs):
            return reading
        docs = initials.beside(segment, docs, initial, surnames, {each.text for each in readings})
        hits = best_of([reading.hits, Hits(docs, np.full(len(docs), INITIAL_SCORE))])
        return dataclasses.replace(reading, hits=hits)

    hits = reading.hits.among(of_surname.hits.docs)
    words = reading.word_scores(segment.names_in(hits.docs))
    letters = [word for word, score in words.items() if score == 1]
    exact: Ids = hits.docs[hits.scores == 1]
    if part.is_personal:
        exact = initials.within(segment, exact, letters, surnames, initials.ANYWHERE_IN_THE_NAME)
    near = initials.within(segment, hits.docs, words, surnames, initials.FORENAME_REACH)
    both = [Hits(exact, np.ones(len(exact))), Hits(near, np.full(len(near), INITIAL_SCORE))]
    return dataclasses.replace(reading, hits=best_of(both))


def _in_order(segment: Segment, whole: Reading, words: Sequence[Reading]) -> Reading:
    """John Smith before Smith John. The table lists a document's words in their order."""
    docs, scores = whole.hits
    if len(words) < 2 or len(docs) < 2:
        return whole
    held, sizes = segment.table.doc_names.gather(docs[docs < len(segment.table.doc_names)])
    owners = np.arange(len(sizes)).repeat(sizes)
    firsts = np.full((len(words), len(docs)), np.nan)
    for first, reading in zip(firsts, words, strict=True):
        ids = np.concatenate([scored.ids for _, scored in reading.sources])
        places = np.flatnonzero(np.isin(held, ids))[::-1]
        first[owners[places]] = places
    turned = (np.diff(firsts, axis=0) < 0).mean(axis=0)
    return dataclasses.replace(whole, hits=Hits(docs, scores - OUT_OF_ORDER * turned))
