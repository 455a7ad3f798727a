"""Writing a catalogue. Its name is an alias, which moves to a new index once that is whole."""

import hashlib
import pickle
import secrets
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from tempfile import TemporaryFile
from typing import IO, Any

from whoosh_phonetic._support.batches import batched
from whoosh_phonetic._support.extras import import_extra
from whoosh_phonetic._support.identifiers import id_term
from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.changes import Mode, checked, refuse_to_merge
from whoosh_phonetic.catalogue.indexing import Summary
from whoosh_phonetic.catalogue.records import Change, Record, Report
from whoosh_phonetic.catalogue.store import StoreError
from whoosh_phonetic.contrib.opensearch import bulk
from whoosh_phonetic.contrib.opensearch.address import Address
from whoosh_phonetic.contrib.opensearch.documents import (
    LAYOUT,
    ORDER,
    index_body,
    names_in,
    record_in,
    to_document,
)
from whoosh_phonetic.contrib.opensearch.field import Json
from whoosh_phonetic.contrib.opensearch.ownership import mark_of, our_indexes
from whoosh_phonetic.contrib.opensearch.remote_index import RemoteIndex
from whoosh_phonetic.contrib.opensearch.remote_records import RemoteRecords
from whoosh_phonetic.contrib.opensearch.retrying import pauses
from whoosh_phonetic.contrib.opensearch.searches import Searches
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.names import Name

_IDS_A_SEARCH = 500


class Writer:
    """One run."""

    def __init__(self, client: Any, address: Address, report: Report) -> None:
        self._client, self._address, self._report = client, address, report
        self._alias = address.index
        self._marks = our_indexes(client, address)
        self._refusal = import_extra("opensearchpy", "opensearch").TransportError
        self._run = secrets.token_hex(4)
        # No run writes a record a nanosecond, so a later run's records come after an earlier one's.
        self._first = time.time_ns()
        self._written = 0

    def write(
        self, changes: Iterable[Change], mode: Mode, dictionary: NameDictionary | None
    ) -> Summary:
        if mode != "replace":
            self._require_index(dictionary)
            self.upgrade()
            self._written = 0
        before = self._count_before(mode)
        changes = checked(changes, mode, self._report, before)
        if mode == "replace":
            records = (each for each in changes if isinstance(each, Record))
            self._replace((self._action(each, dictionary) for each in records), _digest(dictionary))
            return Summary(self._written, before, self._written)
        indexed, deleted = self._change(changes, dictionary, is_update=mode == "update")
        self._report.deleted += deleted
        total = self._records(self._alias).count()
        return Summary(indexed, max(before + indexed - deleted - total, 0), total)

    def upgrade(self) -> bool:
        """The names are those that were stored, so it needs no dictionary."""
        if all(mark["layout"] == LAYOUT for mark in self._marks.values()):
            return False
        hits = Searches(self._client, ",".join(self._marks)).every_hit({"match_all": {}})
        actions = (self._put(record_in(hit).with_newer_roles(), names_in(hit)) for hit in hits)
        self._replace(actions, next(iter(self._marks.values()))["dictionary"])
        self._run, self._first = secrets.token_hex(4), time.time_ns()
        return True

    def delete(self, ids: Iterable[str]) -> int:
        if not self._marks:
            raise InputError(f"{self._address.url} holds no index")
        keys = [hit["_id"] for hit in self._holders({each.strip() for each in ids} - {""})]
        self._send(self._alias, map(bulk.Action.delete, keys))
        return len(keys)

    def _require_index(self, dictionary: NameDictionary | None) -> None:
        if not self._marks:
            raise InputError(f"{self._address.url} holds no index to change")
        if any(mark["dictionary"] != _digest(dictionary) for mark in self._marks.values()):
            raise InputError("Give the same dictionary that the index was built with, if any")

    def _count_before(self, mode: Mode) -> int:
        try:
            return self._records(self._alias).count() if self._marks else 0
        except StoreError:
            if mode != "replace":
                raise
            return 0  # An index that is closed, or has lost a shard, can still be replaced.

    def _replace(self, actions: Iterable[bulk.Action], dictionary_digest: str) -> None:
        name, indices = f"{self._alias}-{self._first}-{self._run}", self._client.indices
        loading = f"{name}-loading"
        body: Json = index_body(self._alias, dictionary_digest) | {"aliases": {loading: {}}}
        try:
            self._create(name, body)
            self._send(loading, actions)
            if (held := self._records(name).count()) != self._written:
                raise StoreError(f"The new index holds {held:,} of {self._written:,} records")
        except BaseException as error:
            is_gone = False
            with suppress(Exception):  # If the cluster is away, the next run removes it.
                is_gone = "error" in indices.delete(index=name, ignore=404)
            if is_gone and self._written and isinstance(error, StoreError | self._refusal):
                raise self._overtaken() from None
            raise
        self._switch_to(name)

    def _create(self, name: str, body: Json) -> None:
        try:
            self._client.indices.create(index=name, body=body)
        except self._refusal as error:
            # The name is this run's alone, so an earlier try made it, and its reply was lost.
            if error.error != "resource_already_exists_exception":
                raise

    def _switch_to(self, name: str) -> None:
        """One atomic step, so that no run can remove an index that another has just made live."""
        indices = self._client.indices
        for _ in pauses(most=4):
            if name in (old := our_indexes(self._client, self._address)):
                return  # An earlier try did it, and its reply was lost.
            unfinished = self._unfinished()
            if name not in unfinished:
                raise self._overtaken()
            outdated = {*old, *(each for each in unfinished if each < name)}
            actions: list[Json] = [{"remove_index": {"index": each}} for each in sorted(outdated)]
            # An alias has one write index, so of two first runs only one can add itself.
            actions += [{"add": {"index": name, "alias": self._alias, "is_write_index": True}}]
            actions += [{"remove": {"index": name, "alias": f"{name}-loading"}}]
            try:
                indices.update_aliases(body={"actions": actions})
            except self._refusal as error:
                last = error
            else:
                return
        raise last

    def _unfinished(self) -> list[str]:
        """The indexes of runs that are going on or were killed. Each has its loading alias."""
        return [
            name
            for name, found in self._client.indices.get(index=f"{self._alias}-*").items()
            if mark_of(found).get("alias") == self._alias and f"{name}-loading" in found["aliases"]
        ]

    def _overtaken(self) -> StoreError:
        return StoreError(f"{self._address.url}: a later run finished first, and its index stays")

    def _change(
        self, changes: Iterable[Change], dictionary: NameDictionary | None, *, is_update: bool
    ) -> tuple[int, int]:
        """How many records were indexed, and how many deletions took out.

        The input is read to its end first, since the engine cannot take a change back.
        """
        with TemporaryFile() as spool:
            last: dict[str, int] = {}
            for at, change in enumerate(changes):
                pickle.dump(change, spool)
                if is_update and (key := change["id"] if isinstance(change, Record) else change.id):
                    last[key] = at

            def records() -> Iterator[Record]:
                for at, change in enumerate(_unspooled(spool)):
                    if isinstance(change, Record) and last.get(change["id"], at) == at:
                        yield change

            if is_update:
                self._require_same_ids({tuple(each.roles["id"]) for each in records()})
            for some in batched(
                (each for each in records() if is_update and each.is_id_guessed), _IDS_A_SEARCH
            ):
                stored = [record_in(hit) for hit in self._holders(each["id"] for each in some)]
                for record in some:
                    refuse_to_merge(record, (old for old in stored if old["id"] == record["id"]))
            outdated = {hit["_id"]: record_in(hit)["id"] for hit in self._holders(last)}
            # New before old, so an interrupted update loses nothing and can be run again.
            self._send(self._alias, (self._action(each, dictionary) for each in records()))
            self._send(self._alias, map(bulk.Action.delete, outdated))
            return self._tally(_unspooled(spool), Counter(outdated.values()))

    def _require_same_ids(self, id_columns: set[tuple[str, ...]]) -> None:
        """Only ids are indexed. Another column's values would replace the wrong records."""
        stored = self._records(self._alias).first({"match_all": {}})
        if stored is None or (own := tuple(stored.roles.get("id", ()))) in id_columns:
            return
        for columns in sorted(id_columns):
            by_them = Record(stored.cells, {"id": columns})
            if all(map(stored.cells.get, columns)) and by_them["id"] != stored["id"]:
                raise InputError(
                    f"The index took its ids from {', '.join(own) or 'no column'}, not from"
                    f" {', '.join(columns)}: use the same --id, or build it again with this one"
                )

    def _tally(self, changes: Iterable[Change], held: Counter[str]) -> tuple[int, int]:
        """As if the changes were made one by one. `held` is how many records had each id."""
        indexed = deleted = unknown = 0
        for change in changes:
            if isinstance(change, Record):
                indexed += 1
                held[change["id"]] = 1
            else:
                unknown += not held[change.id]
                deleted += held.pop(change.id, 0)
        if unknown:
            self._report.note(f"Deletions of records that the index does not have: {unknown:,}")
        return indexed, deleted

    def _holders(self, ids: Iterable[str]) -> Iterator[Json]:
        for some in batched(ids, _IDS_A_SEARCH):
            wanted = set(some)
            hits = Searches(self._client, self._alias).every_hit(
                {"terms": {"id": list(map(id_term, some))}}
            )
            yield from (hit for hit in hits if record_in(hit)["id"] in wanted)

    def _action(self, record: Record, dictionary: NameDictionary | None) -> bulk.Action:
        return self._put(record, record.all_names(dictionary, record.parts()))

    def _put(self, record: Record, names: Iterable[Name]) -> bulk.Action:
        document = to_document(record, names) | {ORDER: self._first + self._written}
        self._written += 1
        key = f"{self._run}{self._written:08x}"
        return bulk.Action.put(f"{record.path}, {record.place}", key, document)

    def _send(self, alias: str, actions: Iterable[bulk.Action]) -> None:
        bulk.send(self._client, alias, actions, self._report)
        for _ in pauses(most=8):
            if not self._client.indices.refresh(index=alias)["_shards"]["failed"]:
                return
        raise StoreError(f"{self._address.url}: some shards could not be refreshed")

    def _records(self, index: str) -> RemoteRecords:
        return RemoteRecords(RemoteIndex(Searches(self._client, index), {}))


def _unspooled(spool: IO[bytes]) -> Iterator[Change]:
    spool.seek(0)
    with suppress(EOFError):
        while True:
            yield pickle.load(spool)


def _digest(dictionary: NameDictionary | None) -> str:
    return (
        hashlib.sha256(dictionary.__getstate__()["_packed"].encode()).hexdigest()
        if dictionary
        else ""
    )
