"""The catalogue that an app serves, and the settings that it is asked with."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from flask import current_app

from whoosh_phonetic.catalogue import Answer, Catalogue, Verdict
from whoosh_phonetic.web.searches import Search

EXTENSION = "whoosh_phonetic"


@dataclass(frozen=True)
class Site:
    catalogue: Catalogue
    name: str
    min_confidence: float
    #: What searching and matching both take.
    options: Mapping[str, Any]

    def search(self, search: Search, limit: int, offset: int = 0, facets: bool = False) -> Answer:
        asked = {"filters": search.filters, "sort": search.sort, "facets": facets, **self.options}
        return self.catalogue.search(search.query, limit, offset, budget=True, **asked)

    def match(self, names: Iterable[str | tuple[str, Mapping[str, str]]]) -> list[Verdict]:
        least = self.min_confidence
        return list(self.catalogue.match_all(names, min_confidence=least, **self.options))


def current_site() -> Site:
    site: Site = current_app.extensions[EXTENSION]
    return site
