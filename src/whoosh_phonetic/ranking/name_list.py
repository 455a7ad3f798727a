"""A `NameIndex` in memory. An index of several segments is several of these, joined."""

import copy
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, reduce
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from whoosh_phonetic._support.arrays import Flags, Groups, Ids, union
from whoosh_phonetic.phonetics.blurring import Blurring, blur
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.phonetics.code_index import CodeIndex, Overlaps
from whoosh_phonetic.phonetics.encoder import Encoder, codes_of
from whoosh_phonetic.phonetics.fuzzy_soundex import FuzzySoundex
from whoosh_phonetic.phonetics.words import plain_spelling
from whoosh_phonetic.ranking.name_index import ANY, Coefficients, Pair
from whoosh_phonetic.spelling.letter_sets import LetterSets
from whoosh_phonetic.spelling.name_keys import NameSounds
from whoosh_phonetic.spelling.scripts import OtherScripts
from whoosh_phonetic.taxa.name_arrays import EPITHET, GENUS, SLOTS, NameArrays
from whoosh_phonetic.taxa.names import Name

#: A name's coefficient is never above its better word's, so names are gathered by that word.
_DICE_LEVELS = (0.6, 0.4)


class _Lookups:
    """Each is built when it is first needed, and holds whatever is deleted."""

    def __init__(self, names: NameArrays, blurring: Blurring) -> None:
        self._names = names
        self.codes = CodeIndex(names.codes, blurring)

    @cached_property
    def letters(self) -> LetterSets:
        return LetterSets(self._names.words)

    @cached_property
    def sounds(self) -> NameSounds:
        return NameSounds(self._names.words)

    @cached_property
    def scripts(self) -> OtherScripts:
        return OtherScripts(self._names.words)

    @cached_property
    def by_genus_code(self) -> tuple[Groups, Ids]:
        """The names by their genus's first code, and beside each its epithet's."""
        genera, epithets = map(self._names.word_codes[0].take, self._names.name_words)
        groups = Groups.holding(genera, len(self._names.codes))
        return groups, epithets.take(groups.values)

    @cached_property
    def accented(self) -> dict[str, list[str]]:
        by_plain: dict[str, list[str]] = {}
        for word in self._names.words:
            if not word.isascii():
                by_plain.setdefault(plain_spelling(word), []).append(word)
        return by_plain


class NameList:
    """
    >>> NameList.of(["Zea mays", "Zea nana"]).partners(GENUS, ["zea"])
    [['mays', 'nana']]
    """

    def __init__(self, names: NameArrays, encoder: Encoder, blurring: Blurring) -> None:
        self.encoder = encoder
        self.blurring = blurring
        self._names = names
        self._lookups = _Lookups(names, blurring)
        self._live: Flags | None = None
        self._latest: list[tuple[str, list[str]]] = [("", []), ("", [])]

    @classmethod
    def of(
        cls, names: Iterable[str], encoder: Encoder | None = None, blurring: Blurring = blur
    ) -> "NameList":
        encoder = encoder or FuzzySoundex()
        return cls(NameArrays.of({name.lower() for name in names}, encoder)[0], encoder, blurring)

    def only(self, live: Flags | None) -> "NameList":
        """The same list without some names."""
        if live is None:
            return self
        part = copy.copy(self)
        part._live = live if self._live is None else live & self._live
        part._latest = [("", []), ("", [])]
        vars(part).pop("_in_slot", None)
        return part

    def partners(self, slot: int, words: Sequence[str]) -> list[list[str]]:
        return [self._partners_of(slot, word) for word in words]

    def same_codes(self, genus: str, epithet: str) -> list[Pair]:
        names, ids = self._names, self._lookups.codes.ids
        genus_code, epithet_code = (
            ids.get((codes_of(self.encoder, word) or ("",))[0]) for word in (genus, epithet)
        )
        if genus_code is None or epithet_code is None:
            return []
        groups, epithet_codes = self._lookups.by_genus_code
        start, end = groups.span(genus_code)
        found = self._kept(groups.values[start:end][epithet_codes[start:end] == epithet_code])
        return list(map(names.pair, found.tolist()))

    def coded(self, slot: int, codes: Collection[str]) -> list[str]:
        code_ids = union([self._lookups.codes.blurring_to(code) for code in codes])
        return self._spell(slot, union([self._names.code_words.gather(code_ids)[0]]))

    def look_alikes(self, slot: int, word: str) -> list[str]:
        return self._spell(slot, self._lookups.letters.within(2, word))

    def named_like(self, word: str) -> list[str]:
        """The entries that may be another romanisation of a personal name."""
        return self._spell(GENUS, self._lookups.sounds.like(word))

    def beginning(self, start: str) -> list[str]:
        ids = self._names.words_beginning(start)
        return self._spell(GENUS, np.arange(ids.start, ids.stop))

    @property
    def accented(self) -> dict[str, list[str]]:
        """The words that are not in ASCII, under their plain spellings. Deleted ones are here."""
        return self._lookups.accented

    @property
    def scripts(self) -> OtherScripts:
        """Deleted words are here."""
        return self._lookups.scripts

    def by_dice(self, name: Name, least: float, count: int | None) -> Coefficients:
        overlaps = [self._overlaps(word) for word in name.words]
        if name.epithet is None:
            return self._words_by_dice(overlaps[0], least, count)
        if name.is_abbreviated:
            sharing, levels = {EPITHET: self._lookups.codes.sharing(overlaps[EPITHET])}, [0.0]
        else:
            sharing = dict(enumerate(map(self._lookups.codes.sharing, overlaps)))
            levels = [level for level in _DICE_LEVELS if count and level > least] + [least]
        for level in levels:
            found = self._holding(
                {slot: ids[dice >= level] for slot, (ids, dice) in sharing.items()}
            )
            values = self._count_name(name, overlaps, found).dice
            cut = max(_cut(values, count), least)
            if all(dice[dice < level].max(initial=0) < cut for _, dice in sharing.values()):
                break
        is_kept, words = values >= cut, self._names.words_at
        found = found[is_kept]
        return Coefficients(words(GENUS, found), words(EPITHET, found), values[is_kept])

    def _partners_of(self, slot: int, word: str) -> list[str]:
        """One query asks about its own two words several times."""
        latest, partners = self._latest[slot]
        if word != latest:
            names, word_id = self._names, self._names.word_id(word)
            holders = self._kept(names.word_names[slot][word_id]) if word_id else None
            partners = [] if holders is None else names.words_at(1 - slot, holders)
            self._latest[slot] = word, partners
        return partners

    def _words_by_dice(
        self, overlaps: list[Overlaps], least: float, count: int | None
    ) -> Coefficients:
        codes, dice = self._lookups.codes.sharing(overlaps)
        words = union([self._names.code_words.gather(codes[dice >= least])[0]])
        words = words[self._in_slot[GENUS].take(words) | self._in_slot[EPITHET].take(words)]
        values = self._count_word(overlaps, words).dice
        is_kept = values >= _cut(values, count)
        is_genus, is_epithet = (is_kept & each.take(words) for each in self._in_slot)
        genera, epithets = (self._names.spell_words(words[each]) for each in (is_genus, is_epithet))
        return Coefficients(
            genera + [ANY] * len(epithets),
            [ANY] * len(genera) + epithets,
            np.concatenate([values[is_genus], values[is_epithet]]),
        )

    def _overlaps(self, word: str) -> list[Overlaps]:
        return [self._lookups.codes.overlaps(code) for code in self.encoder.codes(word) or ("",)]

    def _holding(self, codes: dict[int, Ids]) -> Ids:
        """The names that have, in any of these slots, a word with one of that slot's codes."""
        names, found = self._names, []
        for slot, ids in codes.items():
            found.append(names.word_names[slot].gather(names.code_words.gather(ids)[0])[0])
        return self._kept(union(found))

    def _count_name(self, name: Name, overlaps: list[list[Overlaps]], found: Ids) -> Overlaps:
        genera, epithets = (words.take(found) for words in self._names.name_words)
        counts = self._count_word(overlaps[EPITHET], epithets)
        if not name.is_abbreviated:
            return counts.plus(self._count_word(overlaps[GENUS], genera))
        short = name.words[GENUS]
        size = np.int16(len(self.blurring(self.encoder.encode(short))))
        fitting = self._names.words_beginning(short[:-1])
        fits = (fitting.start <= genera) & (genera < fitting.stop)
        return Overlaps(counts.shared + size * fits, counts.total + 2 * size)

    def _count_word(self, overlaps: list[Overlaps], words: Ids) -> Overlaps:
        codes = [row.take(words) for row in self._names.word_codes]
        return reduce(Overlaps.or_better, [each.take(row) for each in overlaps for row in codes])

    @cached_property
    def _in_slot(self) -> tuple[Flags, Flags]:
        """Which words a live name has as its genus, and which as its epithet."""
        genera, epithets = (np.zeros(len(self._names.words), bool) for _ in SLOTS)
        for flags, words in zip((genera, epithets), self._names.name_words, strict=True):
            flags[words if self._live is None else words[self._live]] = True
        epithets[0] = False
        return genera, epithets

    def _spell(self, slot: int, words: NDArray[np.integer]) -> list[str]:
        return self._names.spell_words(words[self._in_slot[slot].take(words)])

    def _kept(self, names: Ids) -> Ids:
        return names if self._live is None else names[self._live.take(names)]


class JoinedLists:
    """Gives the answers of one list of all their names, however those are divided."""

    def __init__(self, lists: Sequence[NameList], encoder: Encoder, blurring: Blurring) -> None:
        self.encoder = encoder
        self.blurring = blurring
        self._lists = lists

    def partners(self, slot: int, words: Sequence[str]) -> list[list[str]]:
        by_list = [each.partners(slot, words) for each in self._lists]
        return [_merged(partners[at] for partners in by_list) for at in range(len(words))]

    def same_codes(self, genus: str, epithet: str) -> list[Pair]:
        return sorted({pair for each in self._lists for pair in each.same_codes(genus, epithet)})

    def coded(self, slot: int, codes: Collection[str]) -> list[str]:
        return _merged(each.coded(slot, codes) for each in self._lists)

    def look_alikes(self, slot: int, word: str) -> list[str]:
        return _merged(each.look_alikes(slot, word) for each in self._lists)

    def by_dice(self, name: Name, least: float, count: int | None) -> Coefficients:
        found = [each.by_dice(name, least, count) for each in self._lists]
        return Coefficients(
            [genus for each in found for genus in each.genera],
            [epithet for each in found for epithet in each.epithets],
            np.concatenate([np.empty(0), *(each.values for each in found)]),
        )


def _merged(lists: Iterable[list[str]]) -> list[str]:
    return list(dict.fromkeys(sorted(chain.from_iterable(lists))))


def _cut(values: Floats, count: int | None) -> float:
    """The least of the `count` best values, or 0 if there are fewer."""
    return float(np.partition(values, -count)[-count]) if count and len(values) >= count else 0.0
