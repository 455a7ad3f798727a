"""Running the app under waitress."""

import logging
import signal
from collections.abc import Callable
from typing import Any

from flask import Flask

from whoosh_phonetic._support.extras import import_extra
from whoosh_phonetic.catalogue import InputError
from whoosh_phonetic.web import limits
from whoosh_phonetic.web.site import EXTENSION

waitress = import_extra("waitress", "web")

#: Waitress takes in a whole body before the app can refuse it politely. Past this, it does not.
_BUFFERED_BYTES = 8 * limits.BODY_BYTES
#: With the default of four, a few slow requests would hold up all the others.
_THREADS = 16


def serve(app: Flask, host: str, port: int, announce: Callable[[str], object]) -> None:
    """Until Ctrl-C or SIGTERM. `announce` hears each URL, once it takes requests."""
    # A burst of requests is no news.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = waitress.create_server(
            app, host=host, port=port, threads=_THREADS, max_request_body_size=_BUFFERED_BYTES
        )
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from error
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if site := app.extensions.get(EXTENSION):
            site.catalogue.warm_up()
        for url in _urls(server):
            announce(url)
        server.run()
    finally:
        signal.signal(signal.SIGTERM, earlier)
        server.close()


def _urls(server: Any) -> list[str]:
    several = getattr(server, "effective_listen", None)  # A host name may have many addresses.
    return [
        f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
        for host, port in several or [(server.effective_host, server.effective_port)]
    ]
