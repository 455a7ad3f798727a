"""Sending searches, many to a request, and taking only whole answers."""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar
from weakref import WeakSet

from whoosh_phonetic.catalogue.store import StoreError
from whoosh_phonetic.contrib.opensearch.documents import ORDER
from whoosh_phonetic.contrib.opensearch.field import Json
from whoosh_phonetic.contrib.opensearch.retrying import (
    FORBIDDEN,
    PASSING_STATUSES,
    TOO_LARGE,
    pauses,
    reason_in,
    status_of,
)

Item = TypeVar("Item")
Result = TypeVar("Result")

#: The search queue of a node holds a thousand shard requests.
_SEARCHES_A_REQUEST = 100
_FIRST_PAGE, _LATER_PAGES = 50, 2000
#: Clients that were refused _msearch. It is a cluster permission, which `read` does not give.
_ONE_AT_A_TIME: WeakSet[Any] = WeakSet()


class TooManyClauses(StoreError):
    """The engine takes 1,024 in a query, unless it is set up otherwise."""


class _NotYet(Exception):
    """Unwinds a task until the answers that it needs have been fetched."""


class Searches:
    """Remembers each answer, so it serves one query or one batch and no longer."""

    def __init__(self, client: Any, index: str) -> None:
        self._client, self._index = client, index
        self._replies: dict[str, Json] = {}
        self._wanted: dict[str, None] | None = None

    def ask(self, bodies: Sequence[Json]) -> list[Json]:
        keys = [json.dumps(body) for body in bodies]
        if missing := dict.fromkeys(key for key in keys if key not in self._replies):
            if self._wanted is not None:
                self._wanted |= missing
                raise _NotYet
            self._fetch(list(missing))
        return [self._replies[key] for key in keys]

    def ask_once(self, body: Json, **header: str) -> Json:
        """For an answer that is too large to keep."""
        return self._send([json.dumps(body)], header)[0]

    def every_hit(self, query: Json) -> Iterator[Json]:
        """Of a catalogue, in the order of its records."""
        body = {"query": query, "sort": [ORDER], "size": _FIRST_PAGE, "track_total_hits": False}
        hits = self.ask([body])[0]["hits"]["hits"]
        yield from hits
        while len(hits) == body["size"]:
            body |= {"size": _LATER_PAGES, "search_after": hits[-1]["sort"]}
            yield from (hits := self.ask_once(body)["hits"]["hits"])

    def together(self, task: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """Run each task as far as it gets, fetch what they all wait for, and run them again."""
        results: dict[int, Result] = {}
        try:
            while len(results) < len(items):
                wanted: dict[str, None] = {}
                self._wanted = wanted
                for at in [at for at in range(len(items)) if at not in results]:
                    try:
                        results[at] = task(items[at])
                    except _NotYet:
                        continue
                self._fetch(list(wanted))
        finally:
            self._wanted = None
        return [results[at] for at in range(len(items))]

    def _fetch(self, keys: list[str]) -> None:
        for start in range(0, len(keys), _SEARCHES_A_REQUEST):
            some = keys[start : start + _SEARCHES_A_REQUEST]
            self._replies.update(zip(some, self._send(some, {}), strict=True))

    def _send(self, bodies: list[str], header: Json) -> list[Json]:
        """A shard may fail as its node stops, and its replica then answers the next try."""
        answers, problem = {}, ""
        for _ in pauses(most=6):
            waiting = [body for body in bodies if body not in answers]
            for body, reply in zip(waiting, self._request(waiting, header), strict=True):
                if found := _problem_in(reply):
                    problem = found
                else:
                    answers[body] = reply
                if "maxClauseCount" in found:
                    raise TooManyClauses(f"OpenSearch refused a search of {self._index}: {found}")
                if reply.get("status", 200) not in (200, 500, *PASSING_STATUSES):
                    raise StoreError(f"OpenSearch refused a search of {self._index}: {problem}")
            if len(answers) == len(bodies):
                return [answers[body] for body in bodies]
        raise StoreError(f"OpenSearch gave no whole answer from {self._index}: {problem}")

    def _request(self, bodies: list[str], header: Json) -> list[Json]:
        client, index = self._client, self._index
        if client in _ONE_AT_A_TIME:
            # As in _msearch, a search that fails comes back as a reply.
            return [
                client.search(body=body, index=index, params=dict(header), ignore=(400, 404, 500))
                for body in bodies
            ]
        lines = "".join(f"{json.dumps(header)}\n{body}\n" for body in bodies)
        try:
            return list(client.msearch(body=lines, index=index)["responses"])
        except Exception as refusal:
            if status_of(refusal) == FORBIDDEN:
                _ONE_AT_A_TIME.add(client)
                return self._request(bodies, header)
            if status_of(refusal) == TOO_LARGE and (half := len(bodies) // 2):
                return self._request(bodies[:half], header) + self._request(bodies[half:], header)
            raise


def _problem_in(reply: Json) -> str:
    if "error" in reply:
        return reason_in(reply["error"])
    if reply["timed_out"]:
        return "the search timed out"
    # A shard that has no copy on any node is counted neither as failed nor as successful.
    shards = reply["_shards"]
    if failures := shards.get("failures"):
        reason = reason_in(failures[0].get("reason"))
        return f"{shards['failed']} of {shards['total']} shards failed ({reason})"
    lacking = max(shards["total"] - shards["successful"], shards["failed"])
    return f"{lacking} of {shards['total']} shards failed" if lacking else ""
