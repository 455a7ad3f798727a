"""What matching asks of an index."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Protocol

from whoosh_phonetic.catalogue.matching.entries import (
    Entry,
    common_names_in,
    entries_in,
    entry_of,
    items_of,
)
from whoosh_phonetic.catalogue.matching.verdict import Verdict
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.planning.conditions import Condition, Terms, all_of
from whoosh_phonetic.planning.tokens import words
from whoosh_phonetic.ranking.name_index import NameIndex
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.name_arrays import GENUS
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.whole_names import comparable

_NAMES_REMEMBERED = 1 << 12
_VERDICTS_REMEMBERED = 1 << 15
_LONGEST_SYNONYMY = 5

#: By the text, and what its row made of it.
Verdicts = dict[tuple[str, Entry | None], Verdict]


class Source(Protocol):
    @property
    def index(self) -> NameIndex: ...

    def records_of(self, name: Name) -> Iterable[Record]:
        """Those indexed under exactly this name, in the order in which they were added."""

    def records_with(self, condition: Condition) -> Iterable[Record]: ...

    def taxon(self, taxon_id: str) -> Record | None: ...

    def thai_suggestions(self, text: str) -> list[tuple[Suggestion, str]]:
        """The two best Thai names, each with the id of a record that has it."""


class Checklist:
    """A source's records as entries. It serves one state of the index."""

    def __init__(self, source: Source) -> None:
        self.source, self.index = source, source.index
        self.filed_under = lru_cache(_NAMES_REMEMBERED)(self._read)
        self._filed_as_species = lru_cache(_NAMES_REMEMBERED)(self._read_among_species)
        self._latest_run: tuple[object, Verdicts] = None, {}

    def verdicts_of(self, run: object) -> Verdicts:
        """Those given so far in a run, since a long list says the same names many times."""
        latest, verdicts = self._latest_run
        if latest is not run or len(verdicts) > _VERDICTS_REMEMBERED:
            verdicts = {}
            self._latest_run = run, verdicts
        return verdicts

    def entries_of(self, name: Name) -> list[Entry]:
        """An index files "Asystasia Blume" as a species, since only its row can tell otherwise."""
        own = [each for each in self.filed_under(name) if not is_misfiled(each, name)]
        return own if name.epithet else [*own, *self._filed_as_species(name)]

    def called(self, text: str) -> list[Entry]:
        """Those that have this common name. Its words are indexed among the subjects."""
        terms, wanted = [term for term, _, _ in words(text)], comparable(text)
        terms = [term for term in terms if len(term) > 3] or terms  # Some indexes lack "of the".
        condition = all_of(Terms(frozenset([term]), "subject") for term in terms)
        records = self.source.records_with(condition) if terms else ()
        named = (each for each in records if wanted in common_names_in(each.cells))
        return list(filter(None, (entry_of(each.names, each.cells, each["id"]) for each in named)))

    def species_of(self, genus: Name) -> list[Name]:
        epithets = self.index.partners(GENUS, genus.words[:1])[0]
        return [Name(genus.genus, epithet) for epithet in epithets if epithet]

    def has_ids(self, genus: Name) -> bool:
        """Whether the records of this genus have any."""
        names = [genus, *self.species_of(genus)[:1]]
        return any(entry.id for name in names for entry in self.filed_under(name))

    def accepted(self, entry: Entry) -> tuple[str, str]:
        """The accepted name and its id, as far as the checklist gives them."""
        for _ in range(_LONGEST_SYNONYMY):
            if entry.is_accepted:
                return entry.full_name, entry.accepted_id or entry.id
            record = self.source.taxon(entry.accepted_id) if entry.accepted_id else None
            target = record and entry_of(record.names, record.cells, record["id"])
            if not target:
                break
            if not (target.accepted_id or target.accepted_name):
                return target.full_name, entry.accepted_id
            entry = target
        return entry.accepted_name, entry.accepted_id

    def _read(self, name: Name) -> tuple[Entry, ...]:
        """Of the records that say the same, the first stands for all."""
        distinct: dict[Entry, Entry] = {}
        for record in self.source.records_of(name):
            for entry in entries_in(record, name):
                distinct.setdefault(entry._replace(id="", taxon_id=""), entry)
        return tuple(distinct.values())

    def _read_among_species(self, genus: Name) -> tuple[Entry, ...]:
        is_species = shipped_lexicon().lists
        names = {name for name in self.species_of(genus) if not is_species(*name.words)}
        records = (record for name in sorted(names) for record in self.source.records_of(name))
        entries = (
            entry
            for record in records
            for text, name in items_of(record.names)
            if name in names and f" {name.epithet}" not in text
            for entry in entries_in(record, name)
            if is_misfiled(entry, name)
        )
        return tuple(dict.fromkeys(entries))


def is_misfiled(entry: Entry, name: Name) -> bool:
    """Whether it is a genus under the name of a species, or a species under its genus."""
    return not entry.whole.oddity and bool(entry.whole.name.epithet) != bool(name.epithet)
