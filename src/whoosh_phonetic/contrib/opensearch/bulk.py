"""Sending bulk requests, and accounting for every item of them."""

import json
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

from whoosh_phonetic.catalogue.records import Report
from whoosh_phonetic.catalogue.store import StoreError
from whoosh_phonetic.contrib.opensearch.field import Json
from whoosh_phonetic.contrib.opensearch.retrying import (
    PASSING_STATUSES,
    TOO_LARGE,
    pauses,
    reason_in,
    status_of,
)

#: Under the 1 MiB that nginx takes in a request, unless it is set up otherwise.
_BATCH_BYTES = 1_000_000
_IN_FLIGHT = 2
_TRIES = 12
_NODE_LOST = {
    "node_closed_exception",
    "node_disconnected_exception",
    "node_not_connected_exception",
}
_WANTED = "errors,items.*.status,items.*.error"


class Action(NamedTuple):
    """Each names its document, so one that is sent twice has its effect once."""

    #: What to call it if it fails.
    label: str
    lines: bytes

    @classmethod
    def put(cls, label: str, key: str, document: Json) -> "Action":
        source = json.dumps(document, ensure_ascii=False, separators=(",", ":"))
        lines = f'{{"index":{{"_id":"{key}"}}}}\n{source}\n'
        return cls(label, lines.encode(errors="surrogatepass"))

    @classmethod
    def delete(cls, key: str) -> "Action":
        return cls(f"the deletion of {key}", json.dumps({"delete": {"_id": key}}).encode() + b"\n")


def send(client: Any, alias: str, actions: Iterable[Action], report: Report) -> None:
    """It stops soon after an item fails for good, and reports each that did."""
    failures: list[str] = []
    with ThreadPoolExecutor(_IN_FLIGHT) as pool:
        sent: deque[Future[list[str]]] = deque()
        for batch in _batches(actions):
            sent.append(pool.submit(_send_batch, client, alias, batch))
            if len(sent) > _IN_FLIGHT and (failures := sent.popleft().result()):
                break
        failures += [failure for each in sent for failure in each.result()]
    for failure in failures:
        report.warn(failure)
    if failures:
        raise StoreError(f"OpenSearch refused {len(failures):,} of the items, first {failures[0]}")


def _batches(actions: Iterable[Action]) -> Iterator[list[Action]]:
    batch: list[Action] = []
    size = 0
    for action in actions:
        if batch and size + len(action.lines) > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(action)
        size += len(action.lines)
    if batch:
        yield batch


def _send_batch(client: Any, alias: str, batch: list[Action]) -> list[str]:
    failures: list[str] = []
    for tried in pauses(_TRIES):
        body = b"".join(action.lines for action in batch)
        try:
            # Without require_alias, the engine would make anew an index that was just deleted.
            reply = client.bulk(body=body, index=alias, require_alias=True, filter_path=_WANTED)
        except Exception as refusal:
            if status_of(refusal) != TOO_LARGE:
                raise
            return failures + _send_halves(client, alias, batch)
        again = []
        for action, item in zip(batch, reply["items"], strict=True) if reply["errors"] else ():
            (result,) = item.values()
            if error := result.get("error"):
                if error["type"] == "index_not_found_exception":  # No fault of the item's.
                    raise StoreError(f"The index {alias} was removed while it was being written")
                will_pass = result["status"] in PASSING_STATUSES or error["type"] in _NODE_LOST
                if will_pass and tried < _TRIES - 1:
                    again.append(action)
                else:
                    failures.append(f"{action.label}: {reason_in(error)}")
        if not (batch := again):
            break
    return failures


def _send_halves(client: Any, alias: str, batch: list[Action]) -> list[str]:
    if half := len(batch) // 2:
        return _send_batch(client, alias, batch[:half]) + _send_batch(client, alias, batch[half:])
    label, lines = batch[0]
    return [f"{label}: its {len(lines):,} bytes are more than the server takes (HTTP 413)"]
