"""One field of one reader: its names for ranking, and its segments for finding their documents."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from whoosh.query import QueryError
from whoosh.reading import IndexReader

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic.fields import SoundField, sound_field_of
from whoosh_phonetic.phonetics.blurring import Blurring
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.ranking.name_index import ANY, NameIndex, Pair
from whoosh_phonetic.ranking.name_list import JoinedLists, NameList
from whoosh_phonetic.storage.cache import ReaderMemory, derived
from whoosh_phonetic.storage.segment import Segment, open_segments
from whoosh_phonetic.taxa.name_arrays import SLOTS


class Scored(NamedTuple):
    """Names of one segment's table, each with a score. One may come up twice."""

    segment: Segment
    ids: Ids
    scores: Floats


class NameView:
    def __init__(self, segments: list[Segment], encoder: Encoder, blurring: Blurring) -> None:
        def list_of(segment: Segment) -> NameList:
            whole = derived(segment.table, options, lambda: NameList(segment.names, *options))
            return whole.only(segment.live_names)

        options = encoder, blurring
        self.segments = segments
        self.lists = list(map(list_of, segments))
        joined = JoinedLists(self.lists, *options)
        self.index: NameIndex = self.lists[0] if len(self.lists) == 1 else joined

    def locate(self, scores: Mapping[Pair, float]) -> list[Scored]:
        """Ranked names, as each segment has them."""
        return [scored_in(segment, scores) for segment in self.segments]


class FieldView(NameView):
    def __init__(self, reader: IndexReader, fieldname: str) -> None:
        self.field = field = sound_field(reader, fieldname)
        super().__init__(open_segments(reader, fieldname, field), field.encoder, field.blurring)

    @classmethod
    def of(cls, reader: IndexReader, fieldname: str) -> "FieldView":
        return ReaderMemory.of(reader).hold(("view", fieldname), lambda: cls(reader, fieldname))


def sound_field(reader: IndexReader, fieldname: str) -> SoundField:
    field = sound_field_of(reader.schema, fieldname)
    if field is None:
        raise QueryError(
            "A SCIENTIFIC_NAME, SCIENTIFIC_TEXT or PHONETIC field is needed, and"
            f" {fieldname!r} is not one. DiceQuery also takes TEXT with a PhoneticFilter."
        )
    return field


def scored_in(segment: Segment, scores: Mapping[Pair, float]) -> Scored:
    names = segment.names
    if ANY not in next(iter(scores), ()):
        ids = dict(zip(names.name_ids(scores), scores.values(), strict=True))
        ids.pop(None, None)
        return Scored(segment, np.array([*ids], np.int32), np.array([*ids.values()], float))

    found, values = [], []
    for slot in SLOTS:
        words = {names.word_id(p[slot]): score for p, score in scores.items() if p[slot] != ANY}
        words.pop(None, None)
        holders, counts = names.word_names[slot].gather(np.array([*words], np.int32))
        found.append(holders)
        values.append(np.array([*words.values()], float).repeat(counts))
    return Scored(segment, np.concatenate(found), np.concatenate(values))
