"""Putting the routes together."""

import mimetypes
import os
from typing import TYPE_CHECKING

from flask import Flask, Response, request

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.ranking.confidence import LIKELY
from whoosh_phonetic.web import api, errors, limits, pages, reconciliation
from whoosh_phonetic.web.searches import FACETS, SORTS
from whoosh_phonetic.web.site import EXTENSION, Site

if TYPE_CHECKING:
    from whoosh_phonetic.rules import RuleModel

_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src data:;"
    " form-action 'self'; base-uri 'none'"
)


def create_app(
    source: Catalogue | str | os.PathLike[str],
    *,
    site_name: str = "Catalogue",
    min_confidence: float = LIKELY,
    rank: str = "blend",
    min_score: float | None = None,
    model: "RuleModel | None" = None,
) -> Flask:
    """A WSGI app that only reads. `source` is a catalogue, or what `Catalogue.open` takes."""
    catalogue = source if isinstance(source, Catalogue) else Catalogue.open(source)
    options = {"rank": rank, "min_score": min_score, "model": model}
    site = Site(catalogue, site_name, min_confidence, options)
    site.match([])  # A wrong option fails here, and not at a reader's request.

    # Windows' registry may call a script plain text, and then no browser would run it.
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__package__)
    app.extensions[EXTENSION] = site
    app.config.update(MAX_CONTENT_LENGTH=limits.BODY_BYTES, MAX_FORM_MEMORY_SIZE=limits.BODY_BYTES)
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(site_name=site_name, limits=limits, FACETS=FACETS, SORTS=SORTS)
    for module in (pages, api, reconciliation, errors):
        app.register_blueprint(module.routes)
    app.after_request(_add_headers)
    return app


def _add_headers(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    if request.path.startswith(reconciliation.PATH):
        response.headers["Access-Control-Allow-Origin"] = "*"
        response.headers["Access-Control-Allow-Headers"] = "*"
    return response
