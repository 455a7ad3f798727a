"""Telling a folder from a URL, even a mistyped one, and showing either without a password."""

import os
import re

from whoosh_phonetic._support.text_files import InputError

_LIKE_A_URL = re.compile(
    r"""(?!\.{0,2}[/\\][^/\\] | [a-z]:[/\\])  # A path from the root, a drive or a dot is none.
    (?: \W* (?: [a-z][\w+]+:// | [htps]{3,6} (?:[:;][/\\]|//) ) .*  # a scheme, or nearly one
      | .*:.*@ (?:[\w.,-]+|\[[\w:.]+\]) :\d+ (?=[/,?]|\s*$)  # a password and a port
      | \s*[a-z][^/\\:]*:[^/\\]*@ (?:[\w.-]+(?=/.) | {host}\s*$)  # a password and a host
      | \s*[a-z][^/\\:]*:(?!\d+@)[^/\\]+@ [\w-]+\s*$  # the same with a bare host, but not run:2@lab
      | \s*//[^/\\:]+:.*@ [\w.-]+  # all but the scheme
      | \s* (?:{host}:\d+ | [\w-]+:9200) (?=/.)
    )""".replace("{host}", r"(?:localhost|\d+(?:\.\d+){3}|[\w.-]+\.[a-z]{2,})"),
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)


def is_url(place: str | os.PathLike[str]) -> bool:
    return isinstance(place, str) and place.lower().startswith(("http://", "https://"))


def is_like_a_url(place: str | os.PathLike[str]) -> bool:
    """What is on the disk is a path, whatever its name."""
    found = _LIKE_A_URL.match(os.fspath(place))
    return found is not None and not os.path.exists(found[0])


def refuse_a_url(path: str | os.PathLike[str]) -> None:
    """The message repeats none of it: in a mistyped URL, a password may be anywhere."""
    if is_like_a_url(path):
        raise InputError(
            "That looks like a mistyped or misplaced URL. Write an index's URL as"
            " http[s]://HOST:PORT/INDEX, or give a folder or file of that name by its full path"
        )


def without_password(place: str | os.PathLike[str]) -> str:
    """To be shown. A password may hold any character, so all up to the last @ goes."""
    text = re.sub(r"(?is)(https?:/+).*@", r"\1", str(place))
    return masked(text) if _LIKE_A_URL.match(text) else text


def masked(text: str) -> str:
    """Without anything that could be a password, for text that is known to be wrong."""
    return re.sub(r"(?is)(:(?![\s\\])).*(?=@)|(password=)[^\s&']*", r"\1\2***", text)
