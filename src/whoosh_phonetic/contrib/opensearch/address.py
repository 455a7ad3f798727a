"""The URL of an index, and a client for its cluster."""

import os
import re
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, unquote

from whoosh_phonetic._support.extras import import_extra
from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.store import StoreError, without_password
from whoosh_phonetic.contrib.opensearch.retrying import (
    PASSING_STATUSES,
    TOO_LARGE,
    pauses,
    reason_in,
)

_INDEX_NAME = re.compile(r"[a-z0-9][a-z0-9_.-]{0,199}")
_HOST = re.compile(r"(\[[0-9a-fA-F:.]+\]|[\w.-]+)(?::(\d{1,5}))?")
_LAST_PORT = 65535
_SECONDS_FOR_A_REPLY = 120


@dataclass(frozen=True)
class Address:
    #: The URL without its credentials, to be shown.
    url: str
    hosts: tuple[dict[str, Any], ...]
    index: str
    credentials: tuple[str, str] | None = field(repr=False)
    ca_file: str | None

    @classmethod
    def of(cls, url: str) -> "Address":
        """https://user:password@node1:9200,node2:9200/index?ca_certs=FILE"""
        shown = without_password(url).partition("?")[0]
        # By hand, since urlsplit refuses brackets in a password, and several IPv6 hosts.
        scheme, _, rest = url.partition("://")
        user, _, rest = rest.rpartition("@")
        if set(user) & set("/?#"):
            raise InputError(f"{shown}: in a password, write / as %2F, ? as %3F and # as %23")
        place, _, query = rest.partition("?")
        nodes, slash, path = place.partition("/")
        prefix, _, index = (slash + path).rstrip("/").rpartition("/")
        found = [_HOST.fullmatch(each) for each in nodes.split(",")]
        if not all(found) or not _INDEX_NAME.fullmatch(index):
            raise InputError(f"{shown}: expected http://HOST:PORT/INDEX, with INDEX in lower case")
        if any(int(host[2] or 0) > _LAST_PORT for host in found if host):
            raise InputError(f"{shown}: a port is at most {_LAST_PORT}")
        options = parse_qs(query)
        if unknown := options.keys() - {"ca_certs"}:
            raise InputError(f"{shown}: the only option is ca_certs, not {min(unknown)}")
        ca_file = options.get("ca_certs", [os.environ.get("OPENSEARCH_CA_CERTS")])[0] or None
        if ca_file and not Path(ca_file).is_file():
            raise InputError(f"{ca_file}: no such CA file")
        is_secure = scheme.lower() == "https"
        common = {"use_ssl": is_secure, "url_prefix": prefix}
        hosts = tuple(
            {"host": host[1].strip("[]"), "port": int(host[2] or (443 if is_secure else 80))}
            | common
            for host in found
            if host
        )
        name, _, password = map(unquote, user.partition(":"))
        name = name or os.environ.get("OPENSEARCH_USERNAME", "")
        password = password or os.environ.get("OPENSEARCH_PASSWORD", "")
        return cls(shown, hosts, index, (name, password) if name else None, ca_file)

    def connect(self) -> Any:
        library = import_extra("opensearchpy", "opensearch")

        class Patient(library.Transport):  # type: ignore[name-defined]
            """Each try goes to the next node. Stock retries do not wait, and leave out 429."""

            def perform_request(self, *args: Any, **options: Any) -> Any:
                for _ in pauses(most=8):
                    try:
                        return super().perform_request(*args, **options)
                    except library.TransportError as error:
                        if error.status_code not in PASSING_STATUSES:
                            raise
                        last = error
                raise last

        return library.OpenSearch(
            list(self.hosts),
            transport_class=Patient,
            headers=self._headers(),
            verify_certs=True,
            ca_certs=self.ca_file,
            timeout=_SECONDS_FOR_A_REPLY,
            max_retries=len(self.hosts),
            retry_on_timeout=len(self.hosts) > 1,
            pool_maxsize=16,
        )

    def not_opensearch(self) -> StoreError:
        return StoreError(f"{self.url} does not answer as OpenSearch does")

    def _headers(self) -> dict[str, str]:
        """The library's own takes only Latin-1, and its error for the rest holds the password."""
        if not self.credentials:
            return {}
        token = b64encode(":".join(self.credentials).encode(errors="surrogateescape"))
        return {"authorization": f"Basic {token.decode()}"}

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        library = import_extra("opensearchpy", "opensearch")
        try:
            yield
        except library.SSLError as error:
            advice = "give its CA file in OPENSEARCH_CA_CERTS"
            if "CERTIFICATE" not in str(error.error):
                advice = "check the CA file, and that this port takes https"
            raise StoreError(f"{self.url}: TLS failed ({error.error}): {advice}") from None
        except library.ConnectionTimeout:
            raise StoreError(f"{self.url} did not answer in time") from None
        except library.ConnectionError as error:
            raise StoreError(f"{self.url} cannot be reached: {error.error}") from None
        except (library.AuthenticationException, library.AuthorizationException) as error:
            raise StoreError(f"{self.url} refused access ({_explained(error)})") from None
        except library.TransportError as error:
            raise StoreError(f"{self.url}: {_explained(error)}") from None
        except library.SerializationError:
            raise self.not_opensearch() from None


def _explained(error: Any) -> str:
    if error.status_code == TOO_LARGE:
        return "HTTP 413, a request was larger than the server or its proxy takes"
    details = error.info.get("error") if isinstance(error.info, dict) else None
    return f"HTTP {error.status_code}" + (f", {reason_in(details)}" if details else "")
