"""The Reconciliation Service API 0.2, which OpenRefine speaks."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from flask import Blueprint, abort, render_template, request, url_for

from whoosh_phonetic.catalogue import Verdict
from whoosh_phonetic.catalogue.matching.verdict import HOMONYMS, NONE
from whoosh_phonetic.web import extension, limits
from whoosh_phonetic.web.entities import NAME_PREFIX as NAME_PREFIX
from whoosh_phonetic.web.entities import PROPERTIES, Entity
from whoosh_phonetic.web.site import current_site

routes = Blueprint("reconciliation", __name__)

PATH = "/reconcile"

_TYPES = [{"id": "name", "name": "Scientific name"}]
_SCHEMA_SPACE = "http://rs.tdwg.org/dwc/terms/Taxon"
#: What tells homonyms apart, besides the authors in their names.
_TELLING = ("rank", "family", "kingdom", "status")
_SUGGESTED = 10
#: Titles, subjects and authors are among these, and are passed over.
_COMPLETIONS = 40


class _Query(NamedTuple):
    name: str
    cells: dict[str, str]
    limit: int


class _Candidate(NamedTuple):
    id: str
    name: str
    score: float
    description: str


@routes.route(PATH, methods=["GET", "POST"])
def reconcile() -> dict[str, Any]:
    if "extend" in request.values:
        return extension.extend(request.values["extend"])
    if "queries" not in request.values:
        if request.method == "POST":
            abort(400, 'Post a form with the field "queries" or "extend"')
        return _manifest()
    queries = _read_batch(request.values["queries"])
    verdicts = current_site().match((query.name, query.cells) for query in queries.values())
    # A verdict names its runner-up, and only a verdict on that name tells which record it is.
    seconds = list({each.runner_up for each in verdicts if each.runner_up and not each.homonyms})
    of_seconds = dict(zip(seconds, current_site().match(seconds), strict=True))
    return {
        key: {"result": _result(verdict, of_seconds)[: query.limit]}
        for (key, query), verdict in zip(queries.items(), verdicts, strict=True)
    }


@routes.get(f"{PATH}/properties")
def propose_properties() -> dict[str, Any]:
    limit = limits.whole_parameter("limit", limits.DEPTH, 0, limits.DEPTH)
    reply = {"type": request.args.get("type", "name"), "properties": extension.proposed()[:limit]}
    return reply | ({"limit": limit} if request.args.get("limit") else {})


@routes.get(f"{PATH}/suggest/property")
def suggest_properties() -> dict[str, Any]:
    prefix, page = _typed()
    typed = prefix.casefold()
    found = [p for p in extension.proposed() if typed in p["name"].casefold() or typed == p["id"]]
    return {"result": found[page]}


@routes.get(f"{PATH}/suggest/entity")
def suggest_entities() -> dict[str, Any]:
    """The record with that id, the name as it was typed, its completions, and its correction."""
    (prefix, page), site = _typed(), current_site()
    completions = site.catalogue.suggest(prefix, _COMPLETIONS)
    typed, *completed = site.match([prefix, *(c.text for c in completions if c.kind == "name")])
    verdicts = [typed, *completed] if typed.score == 1 else [*completed, typed]
    names = {}
    if prefix and site.catalogue.record(prefix) is not None and (entity := Entity.of(site, prefix)):
        names[prefix] = entity.name
    for candidate in (each for verdict in verdicts for each in _result(verdict, {})):
        id, name = candidate["id"], candidate["name"]
        if names.setdefault(id, name) != name:
            names[NAME_PREFIX + name] = name
    return {"result": [_suggestion(id, name) for id, name in list(names.items())[page]]}


@routes.get(f"{PATH}/preview")
def preview() -> str:
    id = limits.check_text(request.args.get("id", ""), "The id")
    if (entity := Entity.of(current_site(), id)) is None:
        abort(404, f"No record has the id {id[:100]}")
    facts = {PROPERTIES[each]: entity[each] for each in ("authorship", *_TELLING, "accepted_name")}
    return render_template("preview.html", id=id, entity=entity, facts=facts | {"In": entity.title})


def _typed() -> tuple[str, slice]:
    cursor = limits.whole_parameter("cursor", 0, 0, limits.DEPTH)
    prefix = limits.check_text(request.args.get("prefix", ""), "The prefix")
    return prefix.strip(), slice(cursor, cursor + _SUGGESTED)


def _suggestion(id: str, name: str) -> dict[str, Any]:
    entity = Entity.of(current_site(), id)
    facts = [entity[each] for each in _TELLING] if entity else []
    return {"id": id, "name": name, "description": ", ".join(filter(None, facts))}


def _manifest() -> dict[str, Any]:
    def service(path: str) -> dict[str, str]:
        return {"service_url": root, "service_path": path}

    root = url_for(".reconcile", _external=True)
    records = url_for("pages.record", _external=True) + "?id="
    return {
        "versions": ["0.2"],
        "name": current_site().name,
        "identifierSpace": records,
        "schemaSpace": _SCHEMA_SPACE,
        "defaultTypes": _TYPES,
        "view": {"url": records + "{{id}}"},
        "preview": {"url": root + "/preview?id={{id}}", "width": 400, "height": 180},
        "suggest": {kind: service(f"/suggest/{kind}") for kind in ("entity", "property")},
        "extend": {"propose_properties": service("/properties")},
        "batchSize": limits.RECONCILED,
    }


def _read_batch(text: str) -> dict[str, _Query]:
    batch = limits.parse_json(text, "queries")
    if not isinstance(batch, dict):
        abort(400, 'queries must be a JSON object, such as {"q0": {"query": "Zea mais"}}')
    limits.check_count(batch, limits.RECONCILED, "queries")
    return {key: _read_query(given, repr(key[:40])) for key, given in batch.items()}


def _read_query(given: Any, key: str) -> _Query:
    if not isinstance(given, dict) or not given.keys() & {"query", "properties"}:
        abort(400, f'{key} must be an object with a "query"')
    limit = given.get("limit")
    if limit is not None and (type(limit) is not int or limit < 1):
        abort(400, f"The limit of {key} must be a whole number of at least 1")
    name = limits.check_text(given.get("query", ""), f"The query of {key}")
    return _Query(name, _cells(given.get("properties") or [], key), limit or limits.HITS)


def _cells(properties: Any, key: str) -> dict[str, str]:
    if not isinstance(properties, list) or not all(isinstance(p, dict) for p in properties):
        abort(400, f'The properties of {key} must be a list of objects with "pid" and "v"')
    limits.check_count(properties, limits.PROPERTIES, "properties")
    cells = {}
    for each in properties:
        pid = limits.check_text(each.get("pid"), f"A pid of {key}")
        value = each.get("v")
        if isinstance(value, list) and len(value) == 1:
            value = value[0]
        if isinstance(value, dict):  # a cell that has been reconciled itself
            value = value.get("name")
        if isinstance(value, str):  # Numbers, and a choice of values, tell no homonyms apart.
            term = re.split("[/#:]", pid)[-1]
            cells[term] = limits.check_text(value, f"A property of {key}").strip()
    return cells


def _result(verdict: Verdict, of_seconds: Mapping[str, Verdict]) -> list[dict[str, Any]]:
    if verdict.status == NONE:
        return []
    best_score = verdict.score or 0
    candidates = list(_spelled_alike(verdict, best_score, verdict.reason))
    second = None if verdict.homonyms else of_seconds.get(verdict.runner_up)
    if second and second.score == 1:
        # A genus that stands in for a missing species leads, though a neighbour may score more.
        score = min(verdict.runner_up_score or 0, best_score)
        candidates += _spelled_alike(second, score, "runner-up")
    result: dict[str, dict[str, Any]] = {}
    for each in candidates:
        # One record may mention two of the names.
        id = each.id if each.id and each.id not in result else NAME_PREFIX + each.name
        fields = each._replace(id=id, score=round(each.score, 4))._asdict()
        result.setdefault(id, fields | {"match": verdict.is_certain and not result, "type": _TYPES})
    return list(result.values())


def _spelled_alike(verdict: Verdict, score: float, reason: str) -> Iterator[_Candidate]:
    name = verdict.best_full_name or verdict.best_name
    if verdict.accepted_name not in ("", name):
        reason += f"; accepted name: {verdict.accepted_name}"
    yield _Candidate(verdict.best_id, name, score, reason)
    for homonym in verdict.homonyms:
        yield _Candidate(homonym.id, homonym.full_name, score, HOMONYMS)
