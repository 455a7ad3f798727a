"""The engine that indexes sound codes, for personal names and other short values.

The document field becomes a `PHONETIC` field. "PHONETIC_FIELDS" lists other text fields to treat
so, "PHONETIC" holds arguments for the field type, and "DICE" holds arguments for `DicePlugin`.
"""

from typing import Any

from django.core.exceptions import ImproperlyConfigured
from haystack.backends.whoosh_backend import (
    WhooshEngine,
    WhooshHtmlFormatter,
    WhooshSearchBackend,
)
from haystack.constants import DJANGO_CT, DJANGO_ID
from haystack.inputs import AutoQuery
from whoosh.analysis import StemFilter, StopFilter
from whoosh.fields import TEXT, Schema

from whoosh_phonetic.contrib.haystack.lookups import PhoneticSearchQuery
from whoosh_phonetic.contrib.haystack.suggestions import suggest
from whoosh_phonetic.fields import PHONETIC, sound_field_of
from whoosh_phonetic.search.parsing.dice_plugin import DicePlugin


class PhoneticBackend(WhooshSearchBackend):
    def __init__(self, connection_alias: str, **options: Any) -> None:
        super().__init__(connection_alias, **options)
        self.phonetic_fields = options.get("PHONETIC_FIELDS", ())
        # Haystack's own engine drops stop words and stems.
        self._field_options = {"filters": [StopFilter(), StemFilter()]} | options.get(
            "PHONETIC", {}
        )
        self._plugin = DicePlugin(**options.get("DICE", {}))

    def setup(self) -> None:
        super().setup()
        self.parser.add_plugin(self._plugin)

    def build_schema(self, fields: dict[str, Any]) -> tuple[str, Schema]:
        document_field, schema = super().build_schema(fields)
        for name in {document_field, *self.phonetic_fields}:
            if name not in schema or type(schema[name]) is not TEXT:
                raise ImproperlyConfigured(f"{name!r} is not a CharField of any search index")
            boost, sortable = schema[name].format.field_boost, name != document_field
            schema.remove(name)
            options = {"code_terms": self._has_code_terms(name)} | self._field_options
            schema.add(name, PHONETIC(stored=True, sortable=sortable, field_boost=boost, **options))
        return document_field, schema

    def _has_code_terms(self, name: str) -> bool:
        """Haystack puts the schema that it builds in place of the index's own."""
        storage = getattr(self, "storage", None)
        if storage is None or not storage.index_exists():
            return False
        field = sound_field_of(storage.open_index().schema, name)
        return field is not None and field.code_terms

    def search(self, query_string: str, *args: Any, **options: Any) -> Any:
        if typed := options.get("spelling_query"):
            # This is a user's own text, in which "?" or ":" is no operator.
            query = PhoneticSearchQuery(using=self.connection_alias)
            options["spelling_query"] = AutoQuery(typed).prepare(query)
        found = super().search(query_string, *args, **options)
        # Haystack suggests nothing for a search without hits, which needs it most.
        if self.include_spelling and not found["hits"] and not found.get("spelling_suggestion"):
            text = options.get("spelling_query") or query_string
            found["spelling_suggestion"] = self.create_spelling_suggestion(text)
        return found

    def create_spelling_suggestion(self, query_string: str) -> str | None:
        with self.index.reader() as reader:
            return suggest(reader, str(query_string), self.content_field_name, self.phonetic_fields)

    def _process_results(self, raw_page: Any, highlight: bool = False, **options: Any) -> Any:
        # Haystack highlights by stemming the query, which finds nothing in a sound-alike hit.
        processed = super()._process_results(raw_page, highlight=False, **options)
        if highlight:
            raw_page.results.formatter = WhooshHtmlFormatter("em")
            field = self.content_field_name
            hits = {(hit[DJANGO_CT], hit[DJANGO_ID]): hit for hit in raw_page}
            for result in processed["results"]:
                hit = hits[f"{result.app_label}.{result.model_name}", result.pk]
                result.highlighted = {field: [hit.highlights(field, text=hit.get(field, ""))]}
        return processed


class PhoneticEngine(WhooshEngine):
    backend = PhoneticBackend
    query = PhoneticSearchQuery
