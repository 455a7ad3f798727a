"""Which indexes a name stands for, and whether they are ours."""

import re
from typing import Any

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.store import StoreError
from whoosh_phonetic.contrib.opensearch.address import Address
from whoosh_phonetic.contrib.opensearch.documents import LAYOUT, MARK, NAMES, RECORD_MAPPING
from whoosh_phonetic.contrib.opensearch.field import CODES, Json
from whoosh_phonetic.contrib.opensearch.retrying import FORBIDDEN, pauses, status_of

#: It is a run's first request, and a light one. A silent server should not hold the run for long.
_SECONDS_FOR_A_MAPPING = 10
_CODES = f"{NAMES}.{CODES[0]}"


def our_indexes(client: Any, address: Address) -> dict[str, Json]:
    """What the name stands for now, each with its mark. It is an error if that is not ours."""
    found = client.indices.get_mapping(
        index=address.index, ignore=404, request_timeout=_SECONDS_FOR_A_MAPPING
    )
    marks = {name: mark_of(each) for name, each in _indexes_in(found, address).items()}
    for mark in marks.values():
        _require_ours(mark["layout"] if mark.get("alias") == address.index else None, address)
    return marks


def our_layouts(client: Any, address: Address) -> dict[str, int]:
    """The same indexes, each with its layout, by a request that the `read` permission allows.

    They are known by their fields, which is sure enough to search them and not to remove them.
    """
    for _ in pauses(most=3):
        found = client.indices.get_field_mapping(
            index=address.index,
            fields=["record", _CODES],
            ignore=404,
            request_timeout=_SECONDS_FOR_A_MAPPING,
        )
        # The engine leaves out an index that has just been replaced, or has no shard to ask.
        if found != {}:
            return {
                name: _require_ours(_layout_of(name, each["mappings"], address.index), address)
                for name, each in _indexes_in(found, address).items()
            }
    try:
        return {name: mark["layout"] for name, mark in our_indexes(client, address).items()}
    except Exception as refusal:
        if status_of(refusal) != FORBIDDEN:
            raise
        raise StoreError(f"{address.url} is closed, or none of its shards answers") from None


def mark_of(index: Json) -> Json:
    mark: Json = index["mappings"].get("_meta", {}).get(MARK, {})
    return mark


def _layout_of(name: str, fields: Json, alias: str) -> int | None:
    record = dict(fields.get("record", {}).get("mapping", {}).get("record", {}))
    # The first layout did not always give its number here.
    layout = record.pop("meta", {}).get("layout", "1")
    # A snapshot may be restored under a longer name.
    is_named_so = re.search(rf"{re.escape(alias)}-\d", name)
    return int(layout) if is_named_so and record == RECORD_MAPPING and _CODES in fields else None


def _require_ours(layout: int | None, address: Address) -> int:
    if layout is None:
        raise InputError(f"{address.url} exists and is not a whoosh-phonetic index: choose another")
    if layout > LAYOUT:
        raise InputError(f"{address.url} was made by a later whoosh-phonetic: upgrade the package")
    return layout


def _indexes_in(reply: object, address: Address) -> dict[str, Json]:
    if isinstance(reply, dict) and reply and all(map(_is_an_index, reply.values())):
        return reply
    error = reply.get("error") if isinstance(reply, dict) else None
    if isinstance(error, dict) and error.get("type") == "index_not_found_exception":
        return {}
    raise address.not_opensearch()


def _is_an_index(value: object) -> bool:
    return isinstance(value, dict) and isinstance(value.get("mappings"), dict)
