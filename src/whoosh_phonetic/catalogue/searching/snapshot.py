"""A catalogue's index as it was when it was opened."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

from whoosh.fields import Schema
from whoosh.reading import IndexReader
from whoosh.searching import Searcher

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic._support.work import foresee
from whoosh_phonetic.catalogue.answers import Answer
from whoosh_phonetic.catalogue.facets import View
from whoosh_phonetic.catalogue.matching.checklist import Checklist
from whoosh_phonetic.catalogue.matching.entries import facts_in
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.catalogue.schema import (
    FIELDS,
    documents_with_id,
    from_document,
    is_catalogue,
)
from whoosh_phonetic.catalogue.searching.ordering import Found
from whoosh_phonetic.catalogue.searching.parts import FolderIndex, Parts, Tables
from whoosh_phonetic.catalogue.searching.search import answer, no_answer
from whoosh_phonetic.catalogue.searching.thai_names import ThaiNames
from whoosh_phonetic.fields import SCIENTIFIC_NAME, SCIENTIFIC_TEXT
from whoosh_phonetic.phonetics.thai_script import has_thai
from whoosh_phonetic.planning.conditions import Condition
from whoosh_phonetic.planning.planner import plan
from whoosh_phonetic.ranking.name_index import NameIndex, Settings
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.search.sound_fields.field_view import FieldView
from whoosh_phonetic.search.vocabulary import field_words
from whoosh_phonetic.taxa.names import Name

#: Past so many quotation marks, the cost of the phrases is worked out before any is read.
_FEW_QUOTES = 6


class Snapshot:
    """It serves one thread at a time."""

    def __init__(self, searcher: Searcher, tables: Tables) -> None:
        self.searcher, self.tables = searcher, tables
        self.is_catalogue = is_catalogue(searcher.schema)
        self.name_field = name_field(searcher.schema)

    @cached_property
    def thai(self) -> ThaiNames:
        reader = self.searcher.reader()
        with_thai = (name for name in (FIELDS["thai"], "sound") if _has_thai(reader, name))
        return ThaiNames(next(with_thai, None), partial(field_words, reader))

    def search(self, text: str, limit: int, offset: int, settings: Settings, view: View) -> Answer:
        index, column = FolderIndex(self.parts), self.parts.column
        if sum(map(text.count, '"“”')) > _FEW_QUOTES:
            as_written = plan(text, index, replace(settings, as_written=True))
            foresee(index.phrase_steps(as_written.condition()))
        clause = plan(text, index, settings)
        docs = index.docs(clause.condition())
        for name, value in view.filters:
            docs = column(name).having(value, docs)
        if not len(docs):
            return no_answer(text, clause, view)
        facets = view.shown({name: column(name).commonest(docs) for name in view.facets}, len(docs))
        found = Found(clause, index, docs=docs)
        if view.sort == "relevance":
            docs, scores = found.ranked(index.count)
        else:
            by = column("title" if view.sort == "title" else "year")
            order = by.order(docs, reverse=view.sort == "newest")
            docs, scores = docs[order], found.closeness()[order]
        page = zip(docs[offset:][:limit].tolist(), scores[offset:][:limit].tolist(), strict=True)
        answered = answer(text, found, page, int(docs[0]), len(docs), self.record)
        return replace(answered, facets=facets)

    @cached_property
    def parts(self) -> Parts:
        return Parts(self.searcher.reader(), self.names, self.thai, self.tables)

    @cached_property
    def names(self) -> FieldView:
        return FieldView.of(self.searcher.reader(), self.name_field)

    @cached_property
    def checklist(self) -> Checklist:
        return Checklist(self)

    @property
    def index(self) -> NameIndex:
        return self.names.index

    def get(self, record_id: str) -> Record | None:
        if self.is_catalogue:
            found = documents_with_id(self.searcher, record_id)
        else:
            has_ids = "id" in self.searcher.schema and record_id
            found = self.searcher.document_numbers(id=record_id) if has_ids else []
        return next(map(self.record, found), None)

    def records_of(self, name: Name) -> Iterator[Record]:
        pair = name.words[0], name.epithet or ""
        for segment in self.names.segments:
            (name_id,) = segment.names.name_ids([pair])
            for doc in () if name_id is None else segment.table.name_docs[name_id].tolist():
                if segment.live_docs is None or segment.live_docs[doc]:
                    yield self.record(segment.offset + doc)

    def records_with(self, condition: Condition) -> Iterator[Record]:
        docs = FolderIndex(self.parts).docs(condition).tolist() if self.is_catalogue else []
        return map(self.record, docs)

    def taxon(self, taxon_id: str) -> Record | None:
        record = self.get(taxon_id)
        if record and facts_in(record.cells).get("taxon_id", taxon_id) == taxon_id:
            return record
        docnum = self._taxa_under_other_ids.get(taxon_id)
        return None if docnum is None else self.record(docnum)

    def thai_suggestions(self, text: str) -> list[tuple[Suggestion, str]]:
        def first_id(name: str) -> str:
            docs = self.searcher.document_numbers(**{str(self.thai.fieldname): name})
            return next((self.record(doc)["id"] for doc in docs), "")

        return [(each, first_id(each.name)) for each in self.thai.suggest(text, 2)]

    @cached_property
    def _taxa_under_other_ids(self) -> dict[str, int]:
        """Another column than taxonID may be the id, and then only reading finds a taxon."""
        records = ((doc, self.record(doc)) for doc in self.searcher.reader().all_doc_ids())
        ids = ((doc, facts_in(each.cells).get("taxon_id"), each["id"]) for doc, each in records)
        return {taxon_id: doc for doc, taxon_id, own in ids if taxon_id and taxon_id != own}

    def record(self, docnum: int) -> Record:
        stored = self.searcher.stored_fields(docnum)
        if self.is_catalogue:
            return from_document(stored)
        shown = [name for name in ("title", self.name_field) if name in stored][:1]
        roles = {"title": shown, "id": ["id"] * ("id" in stored)}
        if self.name_field in stored and isinstance(self.names.field, SCIENTIFIC_NAME):
            roles["name"] = [self.name_field]
        return Record({name: str(value) for name, value in stored.items()}, roles)


def _has_thai(reader: IndexReader, fieldname: str) -> bool:
    terms = reader.terms_from(fieldname, "ก") if fieldname in reader.schema else iter(())
    name, term = next(terms, (None, b""))
    return name == fieldname and has_thai(term.decode())


def name_field(schema: Schema) -> str:
    for field_type in (SCIENTIFIC_NAME, SCIENTIFIC_TEXT):
        for name, field in schema.items():
            if isinstance(field, field_type):
                return str(name)
    raise InputError("The index has no SCIENTIFIC_NAME or SCIENTIFIC_TEXT field")
