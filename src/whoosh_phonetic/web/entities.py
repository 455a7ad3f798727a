"""What the id of a reconciliation candidate stands for, and the properties that it has."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from string import ascii_lowercase

from whoosh_phonetic.catalogue.columns import header_key
from whoosh_phonetic.catalogue.exporting import without_private_notes
from whoosh_phonetic.catalogue.matching.entries import Entry, entry_of, facts_in, items_of
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.readers.rows import column_name
from whoosh_phonetic.taxa.parsing import parse_name
from whoosh_phonetic.taxa.whole_names import WholeName
from whoosh_phonetic.web import limits
from whoosh_phonetic.web.site import Site

#: Every candidate must have an id. Where its record has none, it is this and the name.
NAME_PREFIX = "name:"
#: It keeps a stored column apart from one of `PROPERTIES` that is called the same.
COLUMN_PREFIX = "column:"
PROPERTIES = {
    "accepted_name": "Accepted name", "accepted_id": "Accepted id", "status": "Status",
    "rank": "Rank", "authorship": "Authorship", "family": "Family", "kingdom": "Kingdom",
}  # fmt: skip

_RANKS = {"subsp.": "subspecies", "var.": "variety", "f.": "form", "subg.": "subgenus"}
_SAMPLED_SEARCHES = 5


@dataclass(frozen=True)
class Entity:
    """A record, without its private notes, or a name and the records that list it."""

    site: Site
    records: list[Record]
    name: str

    @classmethod
    def of(cls, site: Site, id: str) -> "Entity | None":
        id = id.encode(errors="replace").decode()
        if id and (record := site.catalogue.record(id)) is not None:
            record = without_private_notes(record)
            return cls(site, [record], _listed(record) or record["title"] or id)
        name = id.removeprefix(NAME_PREFIX)
        if name == id or not (parsed := parse_name(name)):
            return None
        hits = site.catalogue.search(str(parsed), limits.HITS, budget=True).hits
        records = [without_private_notes(hit.source) for hit in hits]
        return cls(site, [each for each in records if _listed(each) == name], name)

    def __getitem__(self, property: str) -> str:
        """Empty unless all of its records agree, since it may stand for any one of them."""
        if property in ("accepted_name", "accepted_id"):
            values = {each[property == "accepted_id"] for each in self._accepted}
        elif property in PROPERTIES:
            values = {_facts(record).get(property, "") for record in self.records}
        else:
            column = column_name(property.removeprefix(COLUMN_PREFIX))
            values = {record.cells.get(column, "") for record in self.records}
        return values.pop() if len(values) == 1 else ""

    @property
    def title(self) -> str:
        return self.records[0]["title"] if len(self.records) == 1 else ""

    @cached_property
    def _accepted(self) -> list[tuple[str, str]]:
        return [_accepted(self.site, record) for record in self.records]


def public_columns(site: Site) -> list[str]:
    """An index keeps no list of its columns, so these are those of a sample of its records."""
    columns = {c: c for record in _sample(site) for c in record.cells}
    return list(filter(None, without_private_notes(Record(columns, {})).cells.values()))


def _sample(site: Site) -> Iterator[Record]:
    offered = (each for letter in ascii_lowercase for each in site.catalogue.suggest(letter, 1))
    for each in islice(offered, _SAMPLED_SEARCHES):
        yield from (hit.source for hit in site.catalogue.search(each.query).hits)


def _entry(record: Record) -> Entry | None:
    """If a record lists several names, its columns are not known to be about any one of them."""
    is_one = len(record.names) <= limits.CHARACTERS and len(items_of(record.names)) == 1
    return entry_of(record.names, record.cells, record["id"]) if is_one else None


def _listed(record: Record) -> str:
    return entry.full_name if (entry := _entry(record)) else record.names


def _facts(record: Record) -> dict[str, str]:
    """What the columns say, or else what the name itself does."""
    facts = facts_in(record.cells)
    by_key = {header_key(column): text for column, text in record.cells.items()}
    facts["rank"] = by_key.get("taxonrank") or by_key.get("rank", "")
    facts["authorship"] = facts.get("authors", "")
    if entry := _entry(record):
        whole = entry.whole
        is_species = whole.name.epithet and not (whole.lower or whole.oddity)
        is_synonym = entry.accepted_id and not entry.is_accepted
        implied = {
            "rank": "species" if is_species else _RANKS.get(whole.rank, whole.rank),
            "status": "accepted" if entry.is_accepted else "synonym" if is_synonym else "",
            "authorship": _authorship(whole),
            "family": whole.family.capitalize(),
        }
        facts |= {fact: text for fact, text in implied.items() if not facts.get(fact)}
    return facts


def _authorship(whole: WholeName) -> str:
    last_word = (whole.name.epithet or whole.name.genus, *whole.lower)[-1]
    _, found, rest = f"{whole.text} ".rpartition(f"{last_word} ")
    return rest.strip() if found and whole.authors and not whole.oddity else ""


def _accepted(site: Site, record: Record) -> tuple[str, str]:
    """The name and id that this very record leads to, though `match` may prefer a namesake."""
    if (entry := _entry(record)) is None:
        return "", ""
    if entry.is_accepted:
        return entry.full_name, entry.accepted_id or entry.id
    if entry.accepted_id:
        (verdict,) = site.match([(record.names, record.cells)])
        is_this_record = verdict.best_id == entry.id if entry.id else verdict.is_certain
        if is_this_record and verdict.accepted_name:
            return verdict.accepted_name, verdict.accepted_id
        found = site.catalogue.record(entry.accepted_id)
        target = None if found is None else _entry(found)
        is_last = target and (target.is_accepted or not target.accepted_id)
        if target and is_last and target.taxon_id in ("", entry.accepted_id):
            return target.full_name, entry.accepted_id
    return entry.accepted_name, entry.accepted_id
