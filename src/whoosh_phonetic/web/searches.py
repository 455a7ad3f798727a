"""A search as an address gives it, and the addresses of its neighbours."""

from dataclasses import dataclass, replace
from typing import Any

from flask import abort, request, url_for

from whoosh_phonetic.web import limits

FACETS = {
    "format": "Format",
    "year": "Year",
    "language": "Language",
    "author": "Author",
    "subject": "Subject",
    "name": "Scientific name",
}
SORTS = {"relevance": "Relevance", "newest": "Newest", "oldest": "Oldest", "title": "Title"}

#: A facet and one of its values.
Choice = tuple[str, str]


@dataclass(frozen=True)
class Search:
    query: str
    choices: tuple[Choice, ...]
    sort: str
    page: int = 1

    @classmethod
    def requested(cls, page: int = 1) -> "Search":
        given = request.args
        choices = {(name, value): None for name in FACETS for value in given.getlist(name) if value}
        if len(choices) > limits.FILTERS:
            abort(400, f"Choose at most {limits.FILTERS} filters")
        if (sort := given.get("sort") or "relevance") not in SORTS:
            abort(400, f"The sort must be one of: {', '.join(SORTS)}")
        return cls(given.get("q", ""), tuple(choices), sort, page)

    @property
    def filters(self) -> dict[str, list[str]]:
        filters: dict[str, list[str]] = {}
        for name, value in self.choices:
            filters.setdefault(name, []).append(value)
        return filters

    def but(self, **changes: Any) -> "Search":
        """Any other change leads back to the first page."""
        return replace(self, **{"page": 1, **changes})

    def toggled(self, choice: Choice) -> "Search":
        others = tuple(each for each in self.choices if each != choice)
        return self.but(choices=others if choice in self.choices else (*others, choice))

    def url(self, endpoint: str = "pages.search", **values: Any) -> str:
        values |= {"q": self.query or None, **self.filters}
        values["sort"] = None if self.sort == "relevance" else self.sort
        values["page"] = None if self.page == 1 else self.page
        return url_for(endpoint, **values)
