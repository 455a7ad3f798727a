"""The catalogue as a program, the command line and the web page see it."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any

from whoosh_phonetic._support.batches import batched
from whoosh_phonetic._support.options import require_choice, require_fraction, require_whole
from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic._support.work import budgeted
from whoosh_phonetic.catalogue.answers import Answer
from whoosh_phonetic.catalogue.columns import ROLES, Columns
from whoosh_phonetic.catalogue.facets import Filters, View
from whoosh_phonetic.catalogue.indexing import Mode, Summary
from whoosh_phonetic.catalogue.matching.lists import Query
from whoosh_phonetic.catalogue.matching.matcher import Options
from whoosh_phonetic.catalogue.matching.verdict import Verdict
from whoosh_phonetic.catalogue.places import is_url, masked, refuse_a_url
from whoosh_phonetic.catalogue.records import Record, Report, read_records
from whoosh_phonetic.catalogue.searching.suggesting import Completion
from whoosh_phonetic.catalogue.store import Store, store_at
from whoosh_phonetic.planning.syntax import MAX_QUERY_LENGTH, check_query
from whoosh_phonetic.ranking.confidence import LIKELY
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.readers.rows import clean
from whoosh_phonetic.taxa.dictionary import NameSource, as_dictionary

if TYPE_CHECKING:
    from whoosh_phonetic.rules import RuleModel

FilePath = str | os.PathLike[str]

#: How many distinct names a query may stand for.
_NAMES_A_QUERY = 50
#: Each batch is matched against the latest commit.
_NAMES_A_BATCH = 200
_MOST_SUGGESTIONS = 100


class Catalogue:
    """An index of catalogue records, to search and to match names against. Threads may share one.

    It sees each later change to its index, by whatever program that is made.
    """

    #: What `build` did.
    summary: Summary | None = None

    def __init__(self, store: Store) -> None:
        """Use `build` or `open`."""
        self._store = store
        self._is_closed = False

    @classmethod
    def build(
        cls,
        files: FilePath | Iterable[FilePath],
        folder: FilePath,
        *,
        mode: Mode = "replace",
        columns: Mapping[str, str | Sequence[str]] | None = None,
        encoding: str | None = None,
        names: NameSource | None = None,
        report: Report | None = None,
    ) -> "Catalogue":
        """Index exported files, wholly or not at all.

        `mode` "add" keeps the index's records, and "update" replaces or deletes them by id.
        `columns` chooses columns, as in {"title": "heading"}. With `names`, only those are found in
        text. `report` hears of what was skipped; without one, that is a warning.
        """
        require_choice("mode", mode, ("replace", "add", "update"))
        given = [files] if isinstance(files, str | os.PathLike) else list(files)
        for each in given:
            refuse_a_url(each)
            os.stat(each)  # A misspelled last file should not fail after an hour on the first.
        paths, chosen = list(map(Path, given)), {}
        for role, column in (columns or {}).items():
            require_choice("A key of columns", role, ROLES)
            chosen[role] = [column] if isinstance(column, str) else column
        report, picker = report or Report(), Columns(chosen)
        records = (each for path in paths for each in read_records(path, picker, report, encoding))
        catalogue = cls(store_at(folder))
        dictionary = None if names is None else as_dictionary(names)
        changes = report.progress(records)
        catalogue.summary = catalogue._store.write(changes, mode, dictionary, report)
        return catalogue

    @classmethod
    def open(cls, folder: FilePath) -> "Catalogue":
        """It needs no write access. Here and in `build`, `folder` may be an OpenSearch URL."""
        catalogue = cls(store_at(folder))
        if not (is_url(folder) or Path(folder).is_dir()):
            raise InputError(f"{masked(str(folder))}: no such index folder")
        len(catalogue)  # A folder that holds no index fails here, and not at the first search.
        return catalogue

    def search(
        self,
        text: str,
        limit: int = 10,
        offset: int = 0,
        *,
        rank: str = "blend",
        min_score: float | None = None,
        model: "RuleModel | None" = None,
        filters: Filters | None = None,
        sort: str = "relevance",
        facets: bool | Sequence[str] = False,
        budget: bool = False,
    ) -> Answer:
        """`rank` and `min_score` apply to scientific names: "dice" gives the paper's order.

        `filters` gives the values that every hit must have, as in {"year": "1997"}. `sort` may be
        "newest", "oldest" or "title". `facets` asks for `Answer.facets`: all, or those named.
        With `budget`, a search that would take too much work raises `QueryTooCostly`.
        """
        check_query(text)
        require_whole("limit", limit, 1)
        require_whole("offset", offset, 0)
        text, view = text.encode(errors="replace").decode(), View.of(filters, sort, facets)
        store, settings = self._open_store(), _settings(rank, min_score)

        def ask(text: str, limit: int, offset: int, view: View) -> Answer:
            with budgeted(budget):
                return store.search(text, limit, offset, settings, view)

        if model is None:
            return ask(text, limit, offset, view)
        from whoosh_phonetic.catalogue import learning

        plainly = cache(lambda text: ask(text, offset + limit, 0, View()))
        answer = learning.search(model, store.words, text, offset + limit, plainly)
        if view != View():
            meant = text if answer is plainly(text) else answer.did_you_mean or text
            viewed = ask(meant, limit, offset, view)
            if view.changes_hits:
                return replace(viewed, did_you_mean=answer.did_you_mean)
            answer = replace(answer, facets=viewed.facets)
        return replace(answer, hits=answer.hits[offset:])

    def suggest(self, text: str, limit: int = 8) -> list[Completion]:
        """Names, subjects, authors and titles for a text whose last word may be half typed."""
        check_query(text)
        require_whole("limit", limit, 1)
        store, text = self._open_store(), text.encode(errors="replace").decode()
        with budgeted():
            return store.suggest(text, min(limit, _MOST_SUGGESTIONS))

    def warm_up(self) -> None:
        """Load now what the first facets, corrections and suggestions would wait for."""
        self._open_store().warm_up()
        self.search("mistipen wurdz")

    def match(self, name: str, cells: Mapping[str, str] | None = None, **options: Any) -> Verdict:
        """`cells` may give its authorship, family or kingdom. The options are `match_all`'s."""
        return next(self.match_all([(name, cells or {})], **options))

    def match_all(
        self,
        names: Iterable[str | tuple[str, Mapping[str, str]]],
        *,
        min_confidence: float = LIKELY,
        rank: str = "blend",
        min_score: float | None = None,
        model: "RuleModel | None" = None,
    ) -> Iterator[Verdict]:
        """A verdict for each name, or for each name with the cells of its row, in their order."""
        require_fraction("min_confidence", min_confidence)
        store = self._open_store()
        options = Options(replace(_settings(rank, min_score), max_names=2), min_confidence)
        if model is not None:
            from whoosh_phonetic.catalogue import learning

            options = replace(options, corrected_by=learning.model_suggester(model, store.names))
        queries = map(_as_query, [names] if isinstance(names, str) else names)
        batches = batched(queries, _NAMES_A_BATCH)
        return (verdict for batch in batches for verdict in store.match(batch, options))

    def get(self, id: str) -> dict[str, str] | None:
        """The columns of the record with this id."""
        record = self.record(id)
        return None if record is None else dict(record.cells)

    def record(self, id: str) -> Record | None:
        """The record with this id as `Hit.source` gives it: by role, as in record["title"]."""
        return self._open_store().get(id)

    def delete(self, ids: str | Iterable[str]) -> int:
        """Remove the records with these ids, in one commit, and say how many there were."""
        return self._open_store().delete([ids] if isinstance(ids, str) else list(ids))

    @property
    def can_sort(self) -> bool:
        """And filter. A program's own index cannot, nor a cluster that `is_outdated`."""
        return self._open_store().can_sort()

    @property
    def is_outdated(self) -> bool:
        """Whether an earlier release built the index, so that `upgrade` would add to it."""
        return self._open_store().is_outdated()

    def upgrade(self) -> bool:
        """Index the stored records again if need be, in one commit, and say whether it was."""
        return self._open_store().upgrade()

    def close(self) -> None:
        self._is_closed = True
        self._store.close()

    def __len__(self) -> int:
        return self._open_store().count()

    def __bool__(self) -> bool:
        return True

    def __enter__(self) -> "Catalogue":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        at: TracebackType | None,
    ) -> None:
        self.close()

    def _open_store(self) -> Store:
        if self._is_closed:
            raise ValueError("The catalogue is closed")
        return self._store


def _as_query(given: str | tuple[str, Mapping[str, str]]) -> Query:
    name, cells = given if isinstance(given, tuple) else (given, {})
    if not isinstance(name, str):
        raise TypeError(f"A name must be a string, not {name!r}")
    if len(name) > MAX_QUERY_LENGTH:
        raise InputError(f"A name may have at most {MAX_QUERY_LENGTH:,} characters")
    return Query(clean(name), cells)


def _settings(rank: str, min_score: float | None) -> Settings:
    require_choice("rank", rank, ("blend", "dice"))
    if min_score is not None:
        require_fraction("min_score", min_score)
    return Settings(min_score, _NAMES_A_QUERY, rerank=rank == "blend")
