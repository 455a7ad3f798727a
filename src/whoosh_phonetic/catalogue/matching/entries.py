"""A name as a checklist has it: the string, and what the columns beside it add."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from whoosh_phonetic.catalogue.columns import header_key
from whoosh_phonetic.catalogue.records import Record, roles_by_headers
from whoosh_phonetic.taxa.authors import read_citation
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.markup import blank_markup
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import locate_name, locate_names, plain_word
from whoosh_phonetic.taxa.ranks import is_above_genus
from whoosh_phonetic.taxa.whole_names import (
    INFORMAL,
    WholeName,
    comparable,
    has_latin_ending,
    read_whole_name,
)

_HEADERS = {
    "authors": "scientificnameauthorship authorship authority taxonauthors taxonauthor nameauthor",
    "family": "family familia famili",
    "kingdom": "kingdom regnum",
    "taxon_id": "taxonid plantnameid",
    "accepted_id": "acceptednameusageid acceptedtaxonid acceptedplantnameid acceptedid",
    "accepted_name": "acceptednameusage acceptedscientificname acceptedname",
    "status": "taxonomicstatus taxonstatus",
    "rank": "taxonrank rank",
}
#: In a table of works these are the people who wrote them, and elsewhere those who named the taxon.
_PLAIN_AUTHOR = ["author", "authors"]
_OF_WORKS = {"title", "abstract"}
_KINGDOMS = {
    "animalia": "animals", "metazoa": "animals", "plantae": "plants", "viridiplantae": "plants",
    "fungi": "fungi", "bacteria": "bacteria", "archaea": "archaea", "viruses": "viruses",
    "virus": "viruses",
}  # fmt: skip
#: What R and databases write in an empty cell.
_NOTHING = {"", "NA", "N/A", "#N/A", "NULL", "\\N", "-"}
_NAME = "scientificname"
_ACCEPTED = re.compile(r"(?:provisionally )?accepted|valid|doubtful", re.IGNORECASE)
#: The Catalogue of Life calls it an ambiguous synonym.
_PRO_PARTE = re.compile(r"(?i:pro[\s_-]?parte|ambiguous[\s_]syn)|\bp\.\s?p\b")
#: "Neitea d'Orbigny", but not the old epithet "d'Orbignyi".
_ELIDED_AUTHOR = re.compile(r"[A-Z][a-z]+ ((?:d|l|dell)['’][A-Z]\w+\b(?<!i)(?<!iana)(?<!us).*)")
_ASIDE = re.compile(r"\S+ (?:\(\w+\) )?(?:[a-z]\.|sensu )")
_GENUS_OR_ABOVE = re.compile(
    r"(?:sub|super|infra)?(?:gen(?:us)?|tribe|fam(?:ily)?|order|class|phylum|division|kingdom)\b",
    re.IGNORECASE,
)


class Entry(NamedTuple):
    full_name: str
    whole: WholeName
    id: str = ""
    #: Empty for a kingdom whose bounds classifications disagree on.
    kingdom: str = ""
    #: Whether the checklist says that the name is accepted.
    is_accepted: bool = False
    accepted_id: str = ""
    accepted_name: str = ""
    taxon_id: str = ""
    #: Whether the name covers only a part of the accepted taxon that is given, or others too.
    is_pro_parte: bool = False
    #: As `comparable` gives them.
    common_names: frozenset[str] = frozenset()


def entry_of(text: str, cells: Mapping[str, str], record_id: str = "") -> Entry | None:
    facts = facts_in(cells)
    text = " ".join(text.split())
    whole = read_whole_name(text)
    if whole and says_more(cells) and (longer := _with_lower_columns(whole, cells)):
        text, whole = longer, replace(read_whole_name(longer) or whole, family=whole.family)
    if whole is None:
        return None
    is_pro_parte = bool(_PRO_PARTE.search(f"{text} {facts.get('authors')} {facts.get('status')}"))
    if not whole.oddity and (elided := _ELIDED_AUTHOR.match(whole.text)):
        whole = as_genus(whole, elided[1])
    if not facts:
        return Entry(text, whole, record_id, is_pro_parte=is_pro_parte)
    kingdom = _KINGDOMS.get(facts.get("kingdom", "").lower(), "")
    if (cited := _capitalised_epithet(whole)) and (
        _GENUS_OR_ABOVE.match(facts.get("rank", "")) or cited == facts.get("authors")
    ):
        whole = as_genus(whole, cited)
    if whole.rank == "subg." and facts.get("rank", "").lower() == "genus" and "(" in whole.text:
        whole = as_genus(whole, whole.text[whole.text.index("(") :])  # "Tibetia (Ali) H.P.Tsui"
    if kingdom == "viruses" and whole.name.epithet and whole.authors and not whole.citation.years:
        whole = replace(whole, oddity=INFORMAL)  # What follows the name of its host is no author.
    if (cited := facts.get("authors", "")) and not whole.authors:
        text = text if f" {cited}" in text else f"{text} {cited}"
        whole = replace(whole, citation=read_citation(cited))
    if "misappl" in facts.get("status", "").lower():
        whole = replace(whole, citation=whole.citation._replace(is_misapplied=True))
    whole = replace(whole, family=whole.family or plain_word(facts.get("family", "")))
    accepted_id, accepted_name = facts.get("accepted_id", ""), facts.get("accepted_name", "")
    if accepted_id:
        is_accepted = accepted_id == facts.get("taxon_id", record_id)
    else:
        is_accepted = bool(_ACCEPTED.match(facts.get("status", "")))
    synonymy = is_accepted, accepted_id, accepted_name, facts.get("taxon_id", "")
    return Entry(text, whole, record_id, kingdom, *synonymy, is_pro_parte)


def as_genus(whole: WholeName, cited: str) -> WholeName:
    """With its author, which was taken for an epithet."""
    genus = whole.name.genus
    return WholeName(Name(genus), citation=read_citation(cited), family=whole.family, text=genus)


def _capitalised_epithet(whole: WholeName) -> str:
    """The text from there on, if it may be an author instead: "Asystasia Blume"."""
    if not whole.name.epithet or whole.rank or f" {whole.name.epithet}" in whole.text:
        return ""
    mention = locate_name(whole.text)
    rest = whole.text[mention.spans[-1][0] :] if mention and mention.epithet else ""
    is_quoted = bool(whole.cultivar)
    return rest if rest[:1].isupper() and not (is_quoted or re.match(r"\S*\d", rest)) else ""


def _by_its_look(entry: Entry, cells: Mapping[str, str]) -> Entry:
    """Where no column gives the rank, a capitalised word is an author unless it looks Latin."""
    whole = entry.whole
    cited = "" if whole.oddity or whole.lower else _capitalised_epithet(whole)
    if not cited or facts_in(cells).keys() & {"rank", "authors"}:
        return entry
    lexicon, (genus, word) = shipped_lexicon(), whole.name.words
    is_latin = has_latin_ending(word) or lexicon.has_word(word, as_genus=False)
    if is_above_genus(genus) or not (is_latin or whole.citation.years or cited.isupper()):
        return entry._replace(whole=as_genus(whole, cited))
    return entry


def common_names_in(cells: Mapping[str, str]) -> frozenset[str]:
    columns = roles_by_headers(tuple(cells)).get("vernacular", ())
    listed = (cells[column] for column in columns if cells[column] not in _NOTHING)
    # "Sparrow, House" may be one name or two.
    names = (
        name for cell in listed for marks in ("[;|]", "[;|,/]") for name in re.split(marks, cell)
    )
    return frozenset(filter(None, map(comparable, names)))


def _with_lower_columns(whole: WholeName, cells: Mapping[str, str]) -> str:
    """The name with what its row has below the species, if the text does not say that already."""
    roles = roles_by_headers((_NAME, *(column for column in cells if column != _NAME)))
    if "infraepithet" not in roles or whole.lower or whole.oddity or not whole.name.epithet:
        return ""
    species = str(whole.name)
    lower_roles = {role: roles.get(role, ()) for role in ("infraepithet", "rank")}
    row = Record({**cells, _NAME: species}, {"name": [_NAME], **lower_roles})
    below = row.names.removeprefix(species).strip()
    if below[:1].isupper():  # It would be taken for an author.
        below = f"'{below}'"
    return below and f"{species} {below}"


def entries_in(record: Record, name: Name) -> Iterator[Entry]:
    """The record's own words for a name that it is indexed under."""
    listed = items_of(record.names)
    cells = record.cells if len(listed) == 1 else {}
    texts = [text for text, read in listed if read == name]
    if not (texts or name.epithet):  # Earlier releases read only a genus in "Tiliqua g. gigas".
        texts = [text for text, read in listed if read.genus == name.genus and _ASIDE.match(text)]
    for text in texts or [str(name)]:  # If it lists none, its text mentions it.
        if entry := entry_of(text, cells if texts else {}, record["id"]):
            common_names = common_names_in(cells if texts else {})
            yield _by_its_look(entry, cells)._replace(common_names=common_names)


def items_of(text: str) -> list[tuple[str, Name]]:
    """Each string of a list of names, and what the index keeps of it."""
    mentions = list(locate_names(text))
    if len(mentions) == 1:
        return [(text, mentions[0].name)]
    blanked, items = blank_markup(text), []
    for mention in mentions:
        start = max(blanked.rfind(mark, 0, mention.start) for mark in ";|") + 1
        end = re.compile("[;|]|$").search(blanked, mention.end)
        written = text[start : end.start() if end else None].strip()
        # "O. glaberrima" has taken the genus of the name before it.
        genus = text[slice(*mention.spans[0])]
        is_short = len(genus) < len(mention.genus)
        items.append((written.replace(f"{genus}.", mention.genus, is_short), mention.name))
    return items


def says_more(cells: Mapping[str, str]) -> bool:
    """Whether a row has any column that adds to its name."""
    return _has_further_columns(tuple(cells))


@lru_cache(64)
def _has_further_columns(headers: tuple[str, ...]) -> bool:
    return bool(_columns(headers)) or "infraepithet" in roles_by_headers((_NAME, *headers))


def facts_in(cells: Mapping[str, str]) -> dict[str, str]:
    return {fact: cells[c] for fact, c in _columns(tuple(cells)) if cells[c] not in _NOTHING}


@lru_cache(64)
def _columns(headers: tuple[str, ...]) -> list[tuple[str, str]]:
    """Each fact with its columns, the most telling last."""
    by_key = {header_key(header): header for header in headers}
    keys = {fact: names.split() for fact, names in _HEADERS.items()}
    if not any(word in key for key in by_key for word in _OF_WORKS):
        keys["authors"] += _PLAIN_AUTHOR
    return [(fact, by_key[k]) for fact in keys for k in reversed(keys[fact]) if k in by_key]
