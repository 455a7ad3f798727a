"""The Reconciliation API's data extension service: properties of the names that were matched."""

from typing import Any

from flask import abort

from whoosh_phonetic.web import limits
from whoosh_phonetic.web.entities import COLUMN_PREFIX, PROPERTIES, Entity, public_columns
from whoosh_phonetic.web.site import current_site


def extend(text: str) -> dict[str, Any]:
    """An unknown id or property has no values, since an error would lose the rest of the batch."""
    ids, properties = _read(text)
    rows = {}
    for id in ids:
        entity = Entity.of(current_site(), id)
        values = {each: entity[each] if entity else "" for each in properties}
        rows[id] = {each: [{"str": value}] if value else [] for each, value in values.items()}
    return {"meta": [_described(each) for each in properties], "rows": rows}


def proposed() -> list[dict[str, str]]:
    columns = [COLUMN_PREFIX + c for c in public_columns(current_site())]
    return [_described(each) for each in (*PROPERTIES, *columns)]


def _described(property: str) -> dict[str, str]:
    return {"id": property, "name": PROPERTIES.get(property, property.removeprefix(COLUMN_PREFIX))}


def _read(text: str) -> tuple[list[str], list[str]]:
    query = limits.parse_json(text, "extend")
    given = query if isinstance(query, dict) else {}
    ids, properties = given.get("ids"), given.get("properties")
    if not (isinstance(ids, list) and isinstance(properties, list)):
        abort(400, 'extend must be like {"ids": ["t1"], "properties": [{"id": "family"}]}')
    limits.check_count(ids, limits.RECONCILED, "ids")
    limits.check_count(properties, limits.RECONCILED, "properties")
    names = [each.get("id") if isinstance(each, dict) else None for each in properties]
    return (
        [limits.check_text(id, "Each of the ids") for id in ids],
        [limits.check_text(name, 'The "id" of each property') for name in names],
    )
