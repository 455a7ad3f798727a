"""The pages for readers: search, a record, downloads, and matching a list."""

import io
import math
import re
from collections import Counter
from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from whoosh_phonetic.catalogue import Verdict
from whoosh_phonetic.catalogue.exporting import without_private_notes, write_csv, write_ris
from whoosh_phonetic.catalogue.matching.lists import Query, write_matches
from whoosh_phonetic.catalogue.matching.verdict import AMBIGUOUS, CLOSE, EXACT, NONE
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.web import limits
from whoosh_phonetic.web.excerpts import by_value, excerpt
from whoosh_phonetic.web.labelling import labelled, online
from whoosh_phonetic.web.reconciliation import NAME_PREFIX
from whoosh_phonetic.web.searches import Search
from whoosh_phonetic.web.site import current_site

routes = Blueprint("pages", __name__)
for helper in (by_value, excerpt, labelled, online):
    routes.add_app_template_global(helper)

_HITS_A_PAGE = 10
_LAST_PAGE = limits.DEPTH // _HITS_A_PAGE
_DOUBTFUL_FIRST = (AMBIGUOUS, NONE, CLOSE, EXACT)
#: Without a byte-order mark, Excel misreads UTF-8.
_FILE_TYPES = {
    "csv": ("text/csv", "utf-8-sig"),
    "ris": ("application/x-research-info-systems", "utf-8"),
}
_CONTROLS = re.compile(r"[\x00-\x1f]")


@routes.get("/")
def search() -> str:
    search, site = _requested_page(), current_site()
    if not search.query.strip():
        return render_template("home.html", records=len(site.catalogue))
    offset = (search.page - 1) * _HITS_A_PAGE
    answer = site.search(search, _HITS_A_PAGE, offset, facets=True)
    hits = [replace(hit, source=without_private_notes(hit.source)) for hit in answer.hits]
    pages = min(math.ceil(answer.total / _HITS_A_PAGE), _LAST_PAGE)
    shown = {"hits": hits, "offset": offset, "pages": pages, "can_sort": site.catalogue.can_sort}
    return render_template("search.html", search=search, answer=answer, **shown)


@routes.get("/record")
def record() -> ResponseReturnValue:
    """The id is a parameter because servers and browsers rewrite slashes and dots in a path."""
    id = request.args.get("id", "")
    if id.startswith(NAME_PREFIX) and current_site().catalogue.record(id) is None:
        return redirect(url_for(".search", q=id.removeprefix(NAME_PREFIX)))
    found = _requested_record()
    heading = found["title"] or found.names or f"Record {id}"
    return render_template("record.html", heading=heading, record=found, search=_requested_page())


@routes.get("/records.<any(csv, ris):kind>")
def download(kind: str) -> Response:
    if "q" in request.args:
        hits = current_site().search(Search.requested(), limits.DOWNLOADED).hits
        records = [hit.source for hit in hits]
    else:
        records = [_requested_record()]
    output = io.StringIO()
    (write_csv if kind == "csv" else write_ris)(records, output)
    return _attachment(output, "records", kind)


@routes.route("/match", methods=["GET", "POST"])
def match() -> ResponseReturnValue:
    # Blank lines keep their places, so that the CSV lines up with the column that was pasted.
    text = request.form.get("names", "").rstrip()
    lines = re.split(r"\r\n?|\n", text) if text else []
    names = [_CONTROLS.sub(" ", line).strip() for line in limits.check_names(lines)]
    rows = list(zip(names, current_site().match(names), strict=True))
    if request.form.get("format") == "csv":
        return _download_matches(rows)
    shown = [(line, name, verdict) for line, (name, verdict) in enumerate(rows, 1) if name]
    shown.sort(key=lambda row: _DOUBTFUL_FIRST.index(row[2].status))
    counts = Counter(verdict.status for _, _, verdict in shown)
    return render_template("match.html", names=text, rows=shown, counts=counts)


def _requested_page() -> Search:
    return Search.requested(limits.whole_parameter("page", 1, 1, _LAST_PAGE))


def _requested_record() -> Record:
    if not (id := request.args.get("id")):
        abort(400, "Give the record's id as the parameter id")
    if (found := current_site().catalogue.record(id)) is None:
        abort(404, f"No record has the id {id[:100]}")
    return without_private_notes(found)


def _attachment(output: io.StringIO, name: str, kind: str) -> Response:
    media_type, encoding = _FILE_TYPES[kind]
    headers = {"Content-Disposition": f"attachment; filename={name}.{kind}"}
    return Response(output.getvalue().encode(encoding), mimetype=media_type, headers=headers)


def _download_matches(rows: list[tuple[str, Verdict]]) -> Response:
    output = io.StringIO()
    safe = ((Query(name, {"name": name}), _without_controls(each)) for name, each in rows)
    write_matches(["name"], safe, output)
    return _attachment(output, "matches", "csv")


def _without_controls(verdict: Verdict) -> Verdict:
    """Older Pythons leave a carriage return unquoted, and what follows it would begin a cell."""
    texts: dict[str, Any] = {
        field: _CONTROLS.sub(" ", value)
        for field, value in vars(verdict).items()
        if isinstance(value, str)
    }
    return replace(verdict, **texts)
