"""The engine that searches the stock Whoosh engine's index by sound.

The document field goes by sound. "SOUNDS_LIKE" holds arguments for `PhoneticPlugin`, whose
`fields` and `always` add to the document field.
"""

import copy
import warnings
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from haystack.backends.whoosh_backend import WhooshEngine, WhooshSearchBackend
from whoosh.fields import KEYWORD, TEXT
from whoosh.qparser import QueryParser

from whoosh_phonetic import PHONETIC, PhoneticPlugin, SoundsLike

_SETTINGS = ("fields", "always", "encoder", "retry")


class _MainQuery(str):
    """The text that a search is for, as against what narrows it or picks records to delete."""


class _MainQueryParser(QueryParser):
    """Haystack sends every text through one parser, and only the main query may go by sound."""

    def __init__(self, stock: QueryParser, plugin: PhoneticPlugin) -> None:
        super().__init__(stock.fieldname, stock.schema, plugins=stock.plugins)
        self.plugins = stock.plugins
        self._phonetic_plugin = plugin

    def parse(self, text: str, *args: Any, **options: Any) -> Any:
        if not isinstance(text, _MainQuery):
            return super().parse(text, *args, **options)
        by_sound = copy.copy(self)
        by_sound.plugins = [*self.plugins, self._phonetic_plugin]
        return by_sound.parse(str(text), *args, **options)


class SoundsLikeBackend(WhooshSearchBackend):
    def __init__(self, connection_alias: str, **options: Any) -> None:
        super().__init__(connection_alias, **options)
        self._settings = dict(options.get("SOUNDS_LIKE", {}))
        for key, value in self._settings.items():
            if key not in _SETTINGS:
                raise ImproperlyConfigured(f"SOUNDS_LIKE takes {', '.join(_SETTINGS)}, not {key!r}")
            if key in ("fields", "always") and not isinstance(
                value, list | tuple | set | frozenset
            ):
                raise ImproperlyConfigured(f"SOUNDS_LIKE[{key!r}] must be a list of field names")

    def setup(self) -> None:
        super().setup()
        # Stays false if the settings are refused, or the next search would run without them.
        self.setup_complete = False
        self.parser: QueryParser = _MainQueryParser(self.parser, self._make_plugin())
        self._warn_of_phonetic_fields()
        self.setup_complete = True

    def search(self, query_string: str, *args: Any, **options: Any) -> Any:
        return super().search(_MainQuery(query_string), *args, **options)

    def _make_plugin(self) -> PhoneticPlugin:
        listed = [*self._settings.get("fields", ()), *self._settings.get("always", ())]
        for name in listed:
            if name not in self.schema or not isinstance(self.schema[name], TEXT | KEYWORD):
                raise ImproperlyConfigured(
                    f"SOUNDS_LIKE: {name!r} is not a CharField or MultiValueField"
                    " of any search index"
                )
        arguments: dict[str, Any] = {**self._settings, "fields": {self.content_field_name, *listed}}
        try:
            return PhoneticPlugin(**arguments)
        except ValueError as error:
            raise ImproperlyConfigured(f"SOUNDS_LIKE: {error}") from error

    def _warn_of_phonetic_fields(self) -> None:
        # Haystack opens an index with the schema that it builds, whatever is on disk. An error
        # here would stop rebuild_index too.
        on_disk = self.storage.open_index().schema
        if any(isinstance(field, PHONETIC) for field in on_disk):
            warnings.warn(
                f"PhoneticEngine built the index of {self.connection_alias!r}:"
                " run manage.py rebuild_index to search it with SoundsLikeEngine",
                stacklevel=2,
            )

    def _process_results(
        self,
        raw_page: Any,
        highlight: bool = False,
        query_string: str = "",
        spelling_query: str | None = None,
        **options: Any,
    ) -> Any:
        # Haystack marks the words of the query string, so the words that matched join it.
        matched = self._words_matched_by_sound(raw_page) if highlight else []
        return super()._process_results(
            raw_page,
            highlight=highlight,
            query_string=" ".join([query_string, *matched]),
            spelling_query=spelling_query or query_string,
            **options,
        )

    def _words_matched_by_sound(self, page: Any) -> list[str]:
        """As the hits spell them: Haystack's highlighter stems, whatever the field's analyzer."""
        name = self.content_field_name
        terms = {
            term
            for leaf in page.results.q.leaves()
            if isinstance(leaf, SoundsLike) and leaf.field() == name
            for term in leaf.alternatives(page.results.searcher)
            if term != leaf.text
        }
        if not terms:
            return []
        return [
            text[token.startchar : token.endchar]
            for text in (hit.get(name, "") for hit in page)
            for token in self.schema[name].analyzer(text, chars=True, mode="index")
            if token.text in terms
        ]


class SoundsLikeEngine(WhooshEngine):
    backend = SoundsLikeBackend
