"""From a whole name to the entry that was meant: its spelling, then its rank, then its authors."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from whoosh_phonetic.catalogue.matching import verdict as said
from whoosh_phonetic.catalogue.matching.checklist import Checklist, is_misfiled
from whoosh_phonetic.catalogue.matching.entries import Entry, as_genus
from whoosh_phonetic.catalogue.matching.homonyms import against_a_slip, choose
from whoosh_phonetic.catalogue.matching.readings import as_the_index_reads, same_strings
from whoosh_phonetic.catalogue.matching.spelling import Options, Speller
from whoosh_phonetic.catalogue.matching.varieties import closest_variety, with_lower
from whoosh_phonetic.catalogue.matching.verdict import Homonym, Verdict, doubted, exact
from whoosh_phonetic.ranking.confidence import PLAUSIBLE
from whoosh_phonetic.taxa.name_arrays import GENUS
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import respaced
from whoosh_phonetic.taxa.whole_names import UNCERTAIN, WholeName

#: An informal name is offered for another only if this percentage of their letters agree.
_ALIKE = 80
#: A variety that is less plausible than this gives way to its species.
_OFFERED = 0.25
#: A genus that is only offered is not looked for among more species than these.
_FEW_SPECIES = 20
_SPECIES_BY_INITIAL = re.compile(r"\S+ (?:\(\w+\) )?([a-z])\. ?\1[a-z-]{3}")


class Resolver:
    def __init__(self, checklist: Checklist, options: Options) -> None:
        self._list, self._index, self._options = checklist, checklist.index, options
        self._speller = Speller(checklist.index, options)

    def resolve(self, typed: Entry) -> Verdict:
        entries_of = self._list.entries_of
        for name, same in same_strings(typed, self._list.filed_under):
            return self._settled(exact(name), typed, same)
        if subspecies := self._by_initial(typed):
            return subspecies
        return self._by_name(typed._replace(whole=as_the_index_reads(typed.whole, entries_of)))

    def by_common_name(self, text: str) -> Verdict | None:
        """It is never certain, since one common name serves many species."""
        if not (entries := self._list.called(text)):
            return None
        first = min(entries, key=lambda each: not each.is_accepted)
        rivals = {each.full_name: each for each in entries if each.full_name != first.full_name}
        offered = Verdict(str(first.whole.name), 1.0, 0.0, status=said.AMBIGUOUS)
        found = doubted(self._settled(offered, first, [first]), said.COMMON_NAME)
        return (
            replace(found, runner_up=next(iter(rivals)), runner_up_score=1.0) if rivals else found
        )

    def _by_initial(self, typed: Entry) -> Verdict | None:
        """The "c." of "Corvus c. cornix" is read as cornix, but may stand for corone."""
        whole = typed.whole
        if whole.oddity or not (whole.lower and (short := _SPECIES_BY_INITIAL.match(whole.text))):
            return None
        fits = {
            name: same
            for name in sorted(self._list.species_of(Name(whole.name.genus)))
            if name.words[1].startswith(short[1])
            and (same := with_lower(self._list.entries_of(name), whole.lower[-1]))
        }
        if fits.keys() <= {whole.name}:
            return None
        found, *rivals = (
            self._settled(exact(name), typed._replace(whole=replace(whole, name=name)), same)
            for name, same in fits.items()
        )
        if not rivals:
            return found
        found = replace(found, runner_up=rivals[0].best_full_name, runner_up_score=found.score)
        return doubted(found, said.TIE)

    def _by_name(self, typed: Entry) -> Verdict:
        whole = typed.whole
        found, plausibility, reading = self._speller.judge(whole.spelled)
        if found.is_certain and reading != whole.name and reading in respaced(whole.text):
            whole = replace(whole, name=reading, lower=whole.lower[1:])  # "Oryza sat iva"
            if len(whole.text.split()) == 3:
                whole = WholeName(reading, family=whole.family)
            typed = typed._replace(whole=whole)
        is_named = whole.oddity in ("", UNCERTAIN)
        if whole.lower and is_named and (variety := self._variety(typed, found)):
            return doubted(variety, whole.oddity) if whole.oddity else variety
        if not found.is_certain and (same := self._filed_as_genus(whole)):
            return self._settled(exact(whole.name), typed, same)
        if plausibility < PLAUSIBLE and (genus := self._speller.genus_of(whole.name, found)):
            found = genus
        if found.status == said.NONE:
            return found
        name = Name(*found.best_name.split(" ", 1))
        if not name.epithet and self._speller.is_an_epithet(name, whole.text):
            return doubted(found, said.LONE_EPITHET)
        entries = self._entries_of(name, is_offered=found.reason == said.NO_SPECIES)
        if name.epithet and not entries and self._list.filed_under(name):  # It is an author.
            if name == whole.name and not (whole.lower or whole.oddity):
                return self._by_name(typed._replace(whole=as_genus(whole, name.epithet.title())))
            name = Name(name.genus)
            found, entries = self._speller.offer(name, whole.name), self._list.entries_of(name)
        if plain := [each for each in entries if not (each.whole.lower or each.whole.oddity)]:
            found = self._settled(found, typed, plain)
        elif whole.oddity:
            alike = [(fuzz.ratio(typed.full_name, each.full_name), each) for each in entries]
            likeness, closest = max(alike, key=lambda each: each[0], default=(0, typed))
            found = self._settled(found, typed, [closest]) if likeness >= _ALIKE else found
        elif name.epithet and entries and not whole.lower:
            found = doubted(self._settled(found, typed, entries[:1]), said.ONLY_NARROWER)
        elif found.status == said.CLOSE:
            unlisted = Entry(str(name), WholeName(name))
            found = doubted(found, why) if (why := against_a_slip(typed, unlisted)) else found
        if found.is_certain and not found.best_full_name and self._list.has_ids(name):
            found = doubted(found, said.ONLY_NARROWER)
        if whole.oddity or (whole.lower and found.reason != said.NO_SPECIES):
            return doubted(found, whole.oddity or said.NO_VARIETY)
        return found

    def _entries_of(self, name: Name, *, is_offered: bool) -> list[Entry]:
        if is_offered and len(self._index.partners(GENUS, name.words)[0]) > _FEW_SPECIES:
            return [each for each in self._list.filed_under(name) if not is_misfiled(each, name)]
        return self._list.entries_of(name)

    def _filed_as_genus(self, whole: WholeName) -> list[Entry]:
        """An index of an earlier release has "Tiliqua g. gigas" there."""
        if whole.oddity or not whole.name.epithet:
            return []
        filed = (e for e in self._list.filed_under(Name(whole.name.genus)) if not e.whole.oddity)
        return [e for e in filed if (e.whole.name, e.whole.lower) == (whole.name, whole.lower)]

    def _variety(self, typed: Entry, species: Verdict) -> Verdict | None:
        whole, entries_of = typed.whole, self._list.entries_of
        if species.status == said.EXACT:
            name = Name(*species.best_name.split(" ", 1))
            if same := with_lower(entries_of(name), whole.lower[-1]):
                return self._settled(species, typed, same)
        near = closest_variety(whole, self._index, entries_of, self._options.knows)
        least = self._options.settings.min_score or 0
        if near is None or near.plausibility < _OFFERED or near.score < least:
            return None if whole.rank else self._hyphenated(typed)
        status, reason = self._speller.status(near.confidence, near.plausibility)
        found = Verdict(str(near.species), near.score, self._speller.dice(whole.name, near.species))
        found = replace(found, status=status, reason=reason, confidence=near.confidence)
        return self._settled(found, typed, near.entries)

    def _hyphenated(self, typed: Entry) -> Verdict | None:
        """What looks like a subspecies may be the second half of the epithet."""
        whole = typed.whole
        joined = f"{whole.name}-{whole.lower[0]}"
        as_one = replace(whole, name=Name(*joined.split()), lower=(), text=joined)
        found = self._by_name(typed._replace(whole=as_one))
        has_both = len(found.best_name) >= len(joined) - 2
        if not has_both or found.confidence < self._options.min_confidence:
            return None
        return (
            replace(found, status=said.CLOSE, reason=said.SPELLING) if found.is_certain else found
        )

    def _tie(self, found: Verdict, typed: Entry, entry: Entry) -> str:
        """A checklist lists old misspellings, which draw slips away from the accepted name."""
        if entry.is_accepted or not found.runner_up or found.homonyms or typed.whole.lower:
            return ""
        mine, rival = str(typed.whole.name), found.runner_up
        if OSA.distance(mine, rival) > OSA.distance(mine, found.best_name):
            return ""
        rivals = self._list.filed_under(Name(*rival.split(" ", 1)))
        return said.TIE * any(each.is_accepted and each.id != entry.accepted_id for each in rivals)

    def _settled(self, found: Verdict, typed: Entry, entries: Sequence[Entry]) -> Verdict:
        """With the one of these entries that was meant."""
        entry, doubt, others = choose(typed, entries)
        accepted_name, accepted_id = self._list.accepted(entry)
        found = replace(
            found,
            best_id=entry.id,
            best_full_name=entry.full_name,
            accepted_name=accepted_name,
            accepted_id=accepted_id,
            homonyms=tuple(Homonym(other.id, other.full_name) for other in others),
        )
        if others:
            found = replace(found, runner_up=others[0].full_name, runner_up_score=found.score)
        if found.status == said.CLOSE:
            doubt = doubt or against_a_slip(typed, entry) or self._tie(found, typed, entry)
        if doubt and found.is_certain:
            return doubted(found, doubt)
        if found.status == said.EXACT and len({typed.whole.rank, entry.whole.rank} - {""}) > 1:
            return replace(found, status=said.CLOSE, reason=said.OTHER_RANK)
        return found
