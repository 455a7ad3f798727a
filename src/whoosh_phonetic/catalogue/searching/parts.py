"""The parts of a folder's records, as the planner asks about them and as a plan runs on them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, partial

from whoosh.reading import IndexReader

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic._support.work import spend
from whoosh_phonetic.catalogue import schema
from whoosh_phonetic.catalogue.facets import FacetValue
from whoosh_phonetic.catalogue.record_terms import KEYS, PARTS, SOUNDED
from whoosh_phonetic.catalogue.searching.facet_table import Column, FacetTable
from whoosh_phonetic.catalogue.searching.ordering import RecordRunner, weighed_as
from whoosh_phonetic.catalogue.searching.record_index import STEPS_A_LOOKUP, Words
from whoosh_phonetic.catalogue.searching.thai_names import ThaiNames
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.planning.conditions import Condition, Prefix, Scope, Terms
from whoosh_phonetic.ranking.name_index import NameIndex, Pair
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.search.sound_fields.field_view import FieldView
from whoosh_phonetic.search.sound_fields.hits import Hits, best_of, hits_of
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import WordList
from whoosh_phonetic.storage.cache import derived
from whoosh_phonetic.storage.word_postings import Kept, ListedPostings, WordPostings, live_documents
from whoosh_phonetic.taxa.names import Name, name_spelled
from whoosh_phonetic.taxa.words import plain_words


class Tables:
    """What the readers of one commit share."""

    def __init__(self) -> None:
        self.postings: Kept = {}
        self.facets = FacetTable()


class Parts:
    """What the searches of one reader share."""

    def __init__(
        self, reader: IndexReader, names: FieldView, thai: ThaiNames, tables: Tables
    ) -> None:
        self._facets = tables.facets
        self.reader, self.names, self.thai = reader, names, thai
        self.live = live = live_documents(reader)
        self.is_outdated = schema.is_outdated(reader.schema)
        self.drop_marks = True
        fields = {scope: schema.FIELDS.get(scope, scope) for scope in (*PARTS, *SOUNDED, *KEYS)}
        if self.is_outdated:
            fields["author"] = fields["person"]
        if schema.has_one_text(reader.schema):
            fields["title"], self.drop_marks = (
                schema.OLD_TEXT_FIELD,
                names.field.word_analyzer.drop_marks,
            )
        self.parts = {
            part: ListedPostings(reader, fields[part], live, tables.postings)
            for part in PARTS
            if fields[part] in reader.schema
        }
        self.others: dict[Scope, WordPostings] = {
            **{scope: WordPostings(reader, fields[scope], live, tables.postings) for scope in KEYS},
            **{
                scope: ListedPostings(reader, fields[scope], live, tables.postings)
                for scope in (*SOUNDED, "written")
            },
            schema.INITIALS: WordPostings(reader, schema.INITIALS, live, tables.postings),
        }

    @cached_property
    def authors(self) -> FieldView:
        return FieldView.of(self.reader, "author")

    @cached_property
    def words(self) -> list[frozenset[str]]:
        """For each segment, those of all its parts."""
        segments = zip(*(part.words for part in self.parts.values()), strict=True)
        return [
            derived(each[0], "all", partial(frozenset[str]().union, *each)) for each in segments
        ]

    def column(self, name: str) -> Column:
        return self._facets.column(name, self.reader, self.names_of)

    def names_of(self, doc: int) -> list[str]:
        segment = next((e for e in reversed(self.names.segments) if e.offset <= doc), None)
        return segment.table.names_of(doc - segment.offset) if segment else []

    def in_scope(self, scope: Scope) -> Mapping[str, WordPostings]:
        if scope is None:
            return self.parts
        if scope in self.others:
            return {weighed_as(scope): self.others[scope]}
        part = scope if scope in self.parts else "title"
        return {str(part): self.parts[str(part)]}


class FolderIndex(Words, RecordRunner):
    """Serves one search."""

    def __init__(self, parts: Parts) -> None:
        super().__init__(parts.reader.doc_count_all(), parts.live)
        self._shared = parts

    @property
    def names(self) -> NameIndex:
        return self._shared.names.index

    def words(self, text: str) -> Iterable[tuple[str, int, int]]:
        is_outdated = self._shared.is_outdated
        return plain_words(text, self._shared.drop_marks) if is_outdated else super().words(text)

    def docs(self, condition: Condition, among: Ids | None = None) -> Ids:
        match condition:
            case Prefix(start, None | "title" as scope) if (
                len(start) == 1 and not self._shared.is_outdated
            ):
                condition = Terms(
                    frozenset([f"title:{start}" if scope else start]), schema.INITIALS
                )
        return super().docs(condition, among)

    def parts(self, scope: Scope) -> Mapping[str, WordPostings]:
        return self._shared.in_scope(scope)

    def known(self, words: Iterable[str], scope: Scope) -> set[str]:
        wanted, is_whole = set(words), self._shared.live is None
        if scope is None:  # A word has a hundred possible forms, and few are in any part.
            wanted = {word for held in self._shared.words for word in held & wanted}
            if is_whole:
                return wanted
        fields = self.fields(scope)
        return {w for part in fields for w in part.among(wanted) if is_whole or len(part.of(w)[0])}

    def forms(self, word: str, scope: Scope) -> dict[str, float]:
        """The authors of an earlier release's index keep their accents and scripts."""
        is_wanted = self._shared.is_outdated and scope in (None, "author")
        lists = self._shared.authors.lists if is_wanted else ()
        accented = self.known((w for each in lists for w in each.accented.get(word, ())), "author")
        return super().forms(word, scope) | dict.fromkeys(sorted(accented), 1.0)

    def vocabularies(self, scope: Scope) -> list[Vocabulary]:
        spend(STEPS_A_LOOKUP)
        parts = self.parts(scope)
        build = partial(_word_list, schema.encoder_for(scope))
        words = (part.words for part in parts.values() if isinstance(part, ListedPostings))
        lists = [derived(each[0], scope, partial(build, each)) for each in zip(*words, strict=True)]
        if self._shared.live is None:
            return [Vocabulary(lists)]
        return [Vocabulary(lists, is_live=lambda word: bool(self.known([word], scope)))]

    @property
    def thai_scope(self) -> Scope:
        return "sound" if self._shared.thai.fieldname == "sound" else "thai"

    def thai_names(self, text: str, limit: int) -> list[Suggestion]:
        return self._shared.thai.suggest(text, limit)

    def named(self, scores: Mapping[Pair, float]) -> Hits:
        located = [(e.segment.offset, hits_of(e)) for e in self._shared.names.locate(scores)]
        return best_of([Hits(each.docs + offset, each.scores) for offset, each in located])

    def names_of(self, doc: int) -> list[Name]:
        return list(map(name_spelled, self._shared.names_of(doc)))

    def commonest(self, facet: str, condition: Condition) -> list[FacetValue]:
        column = self._shared.column(facet)
        return column.commonest(self.docs(condition)) if column.values else []

    def titles(self, condition: Condition, limit: int) -> list[str]:
        stored = map(self._shared.reader.stored_fields, self.docs(condition)[:limit].tolist())
        return [schema.from_document(each)["title"] for each in stored]


def _word_list(encoder: Encoder, parts: Sequence[Mapping[str, int]]) -> WordList:
    largest, *others = sorted(parts, key=len, reverse=True)
    counts = Counter(largest)
    for other in others:
        counts.update(other)
    return WordList.of(counts, encoder)
