"""How a catalogue's record is laid out in an OpenSearch index."""

import json
from collections.abc import Iterator

from whoosh_phonetic._support.identifiers import identifier_keys
from whoosh_phonetic.catalogue.matching.entries import facts_in
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.catalogue.schema import id_term
from whoosh_phonetic.contrib.opensearch.field import NAME, Json, mapping, value_of
from whoosh_phonetic.phonetics.thai_script import has_thai
from whoosh_phonetic.phonetics.words import split_words
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.words import plain_spellings, plain_words

#: The key in a mapping's "_meta" that marks an index as ours, and the layout that it has.
MARK, LAYOUT = "whoosh_phonetic", 1
NAMES = "names"
PARTS = ("title", "name", "subject", "series", "abstract", "author", "year")
#: Every word of every part, not stemmed.
WORDS = "words"
#: Rises with each record. It orders equal hits, the same on every replica.
ORDER = "order"
#: As an object, a record would lose the order of its columns.
RECORD_MAPPING = {"type": "keyword", "index": False, "doc_values": False}


def index_body(alias: str, dictionary_digest: str) -> Json:
    """Shards and replicas are left to the cluster's defaults and index templates."""
    stemmed = {"type": "text", "analyzer": "stemmed", "copy_to": WORDS}
    return {
        "settings": {
            "analysis": {
                "analyzer": {"stemmed": {"tokenizer": "whitespace", "filter": ["porter_stem"]}}
            },
        },
        "mappings": {
            "_meta": {MARK: {"layout": LAYOUT, "alias": alias, "dictionary": dictionary_digest}},
            "dynamic": "strict",
            # The rest is made again from the record.
            "_source": {"includes": ["record", f"{NAMES}.{NAME}"]},
            "properties": dict.fromkeys(PARTS, stemmed)
            | {
                WORDS: {"type": "text", "analyzer": "whitespace", "index_options": "freqs"},
                NAMES: mapping(),
                "id": {"type": "keyword"},
                "taxon_id": {"type": "keyword", "doc_values": False},
                "identifier": {"type": "keyword", "doc_values": False},
                ORDER: {"type": "long"},
                # The layout again, for those who may read a field's mapping and not "_meta".
                "record": RECORD_MAPPING | {"meta": {"layout": str(LAYOUT)}},
            },
        },
    }


def to_document(record: Record, dictionary: NameDictionary | None) -> Json:
    parts = record.parts()
    document: Json = {part: " ".join(words_in(text)) for part, text in parts.items() if text}
    document |= {
        NAMES: value_of(record.all_names(dictionary, parts)),
        "id": id_term(record["id"]),
        "taxon_id": id_term(facts_in(record.cells).get("taxon_id", "")),
        "identifier": identifier_keys(record["identifier"]) if record["identifier"] else [],
        "record": json.dumps([dict(record.cells), dict(record.roles)], ensure_ascii=False),
    }
    return {field: value for field, value in document.items() if value}


def record_in(hit: Json) -> Record:
    return Record(*json.loads(hit["_source"]["record"]))


def words_in(text: str) -> list[str]:
    """Folded here, since the engine's ICU analysis is a plugin."""
    return [word for word, _, _ in placed_words(text)] if has_thai(text) else plain_spellings(text)


def placed_words(text: str) -> Iterator[tuple[str, int, int]]:
    for word, start, end in plain_words(text):
        if has_thai(word):
            for part, begins, ends, _ in split_words(text[start:end]):
                yield part, start + begins, start + ends
        else:
            yield word, start, end
