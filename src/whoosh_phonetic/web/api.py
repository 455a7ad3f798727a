"""What `search --json` and `match` give, over HTTP."""

from typing import Any

from flask import Blueprint, abort, request

from whoosh_phonetic.web import limits
from whoosh_phonetic.web.searches import Search
from whoosh_phonetic.web.site import current_site

routes = Blueprint("api", __name__, url_prefix="/api")


@routes.get("/search")
def search() -> dict[str, Any]:
    _require_a_query()
    limit = limits.whole_parameter("limit", 10, 1, limits.HITS)
    offset = limits.whole_parameter("offset", 0, 0, limits.DEPTH - limit)
    facets = bool(limits.whole_parameter("facets", 1, 0, 1))
    answer = current_site().search(Search.requested(), limit, offset, facets)
    return {
        "total": answer.total,
        "did_you_mean": answer.did_you_mean,
        "left_out": answer.left_out,
        "hits": [hit.as_json() for hit in answer.hits],
        "facets": {name: [v._asdict() for v in values] for name, values in answer.facets.items()},
    }


@routes.get("/suggest")
def suggest() -> dict[str, Any]:
    _require_a_query()
    text = limits.check_text(request.args["q"], "The query")
    limit = limits.whole_parameter("limit", 8, 1, limits.SUGGESTIONS)
    suggestions = current_site().catalogue.suggest(text, limit)
    return {"suggestions": [each._asdict() for each in suggestions]}


@routes.route("/match", methods=["GET", "POST"])
def match() -> dict[str, Any]:
    names = limits.check_names(_given_names())
    rows = zip(names, current_site().match(names), strict=True)
    return {"matches": [{"name": name, **verdict.as_json()} for name, verdict in rows]}


def _require_a_query() -> None:
    if "q" not in request.args:
        abort(400, "Give the query as the parameter q")


def _given_names() -> list[Any]:
    if request.is_json and request.method == "POST":
        body = limits.parse_json(request.get_data(), "The body")
        names = body.get("names") if isinstance(body, dict) else None
    else:
        names = request.values.getlist("name") or None
    if not isinstance(names, list):
        abort(400, 'Give each name as a parameter "name", or post JSON: {"names": ["Zea mais"]}')
    return names
