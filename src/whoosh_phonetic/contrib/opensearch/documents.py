"""How a catalogue's record is laid out in an OpenSearch index. Its terms are a folder's."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from whoosh_phonetic._support.identifiers import id_term
from whoosh_phonetic.catalogue.facets import FACETS, facet_values, title_order
from whoosh_phonetic.catalogue.fields import Analysed
from whoosh_phonetic.catalogue.matching.entries import facts_in
from whoosh_phonetic.catalogue.record_terms import KEYS, PARTS, terms_of
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.contrib.opensearch.field import NAME, Json, mapping, value_of
from whoosh_phonetic.phonetics.persons import PERSON_GAP
from whoosh_phonetic.taxa.names import Name, name_spelled

#: The key in a mapping's "_meta" that marks an index as ours, and the layout that it has.
MARK, LAYOUT = "whoosh_phonetic", 2
NAMES = "names"
#: Every part, one after another.
TEXT = "text"
#: Each author's terms, as a nested document.
PERSONS = "persons"
#: "title:water" for each term of each scope, since a text field cannot list its own.
VOCABULARY = "vocabulary"
#: Rises with each record. It orders equal hits, the same on every replica.
ORDER = "order"
#: An object with a keyword for each facet, and "title" to sort by.
FACET = "facet"
#: As an object, a record would lose the order of its columns.
RECORD_MAPPING = {"type": "keyword", "index": False, "doc_values": False}

_KEYWORDS = (*KEYS, "sound", "person")
#: The engine only divides the text again: at spaces into positions, and at bars into their terms.
_AT_BARS = {"type": "pattern_capture", "preserve_original": False, "patterns": ["([^|]+)"]}
_ANALYSIS = {
    "tokenizer": {"spaces": {"type": "whitespace", "max_token_length": 4096}},
    "filter": {"bars": _AT_BARS},
    "analyzer": {"terms": {"tokenizer": "spaces", "filter": ["bars"]}},
}


def index_body(alias: str, dictionary_digest: str) -> Json:
    """Shards and replicas are left to the cluster's defaults and index templates."""
    text = {"type": "text", "analyzer": "terms"}
    keyword = {"type": "keyword", "doc_values": False}
    return {
        "settings": {"analysis": _ANALYSIS},
        "mappings": {
            "_meta": {MARK: {"layout": LAYOUT, "alias": alias, "dictionary": dictionary_digest}},
            "dynamic": "strict",
            # The rest is made again from the record.
            "_source": {"includes": ["record", f"{NAMES}.{NAME}"]},
            "properties": dict.fromkeys(PARTS, text | {"copy_to": TEXT})
            | dict.fromkeys([*_KEYWORDS, "taxon_id"], keyword)
            | {
                TEXT: text,
                NAMES: mapping(),
                PERSONS: {"type": "nested", "properties": {"person": keyword}},
                VOCABULARY: {"type": "keyword"},
                FACET: {"properties": {name: {"type": "keyword"} for name in (*FACETS, "title")}},
                ORDER: {"type": "long"},
                # The layout again, for those who may read a field's mapping and not "_meta".
                "record": RECORD_MAPPING | {"meta": {"layout": str(LAYOUT)}},
            },
        },
    }


def to_document(record: Record, names: Iterable[Name]) -> Json:
    terms, names = terms_of(record), list(names)
    facets = facet_values(record, (" ".join(name.words) for name in names))
    document: Json = {scope: list(terms[scope].places) for scope in _KEYWORDS if scope in terms}
    document |= {part: _as_text(terms[part]) for part in PARTS if part in terms}
    persons: dict[int, list[str]] = defaultdict(list)
    for term, positions in terms["person"].places.items() if "person" in terms else ():
        for position in positions:
            persons[position // PERSON_GAP].append(term)
    document |= {
        NAMES: value_of(names),
        FACET: facets | {"title": title_order(record) or None},
        # The engine takes 10,000 nested documents, and some papers have thousands of authors.
        PERSONS: [{"person": each} for each in persons.values()][:5000],
        VOCABULARY: list(vocabulary_of(terms)),
        "taxon_id": id_term(facts_in(record.cells).get("taxon_id", "")),
        "record": json.dumps([dict(record.cells), dict(record.roles)], ensure_ascii=False),
    }
    return {field: value for field, value in document.items() if value}


def vocabulary_of(terms: Mapping[str, Analysed]) -> Iterator[str]:
    listed = (scope for scope in (*PARTS, "person", "sound", "thai", "written") if scope in terms)
    return (f"{scope}:{term}" for scope in listed for term in terms[scope].places)


def record_in(hit: Json) -> Record:
    return Record(*json.loads(hit["_source"]["record"]))


def names_in(hit: Json) -> list[Name]:
    return [name_spelled(name[NAME]) for name in hit["_source"].get(NAMES, ())]


def _as_text(analysed: Analysed) -> str:
    stacks: list[list[str]] = [[] for _ in range(analysed.length)]
    for term, positions in analysed.places.items():
        for position in positions:
            stacks[position].append(term)
    return " ".join(map("|".join, stacks))
