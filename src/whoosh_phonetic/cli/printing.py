"""Results go to standard output, and everything else to standard error."""

import json
import os
import re
import sys
import textwrap
from collections.abc import Iterable
from typing import TypeVar

from whoosh_phonetic.catalogue.records import TEXT_ROLES
from whoosh_phonetic.catalogue.searching import Found
from whoosh_phonetic.taxa.names import Span

Item = TypeVar("Item")

#: Characters shown on each side of the first match in a long text.
_CONTEXT = 80
# A record's text must not be able to send commands to the terminal.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(message: str) -> None:
    message = _CONTROLS.sub(" ", message)
    if sys.stderr.isatty():
        from tqdm import tqdm

        tqdm.write(message, sys.stderr)  # above the progress bar
    else:
        print(message, file=sys.stderr)


def progress(items: Iterable[Item], unit: str) -> Iterable[Item]:
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, unit=f" {unit}", delay=0.5, leave=False)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def print_json(hit: Found) -> None:
    row = {
        "name": hit.why.name,
        "score": round(hit.score, 6),
        "dice": hit.why.dice,
        "record": hit.record.cells,
    }
    print(json.dumps(row, ensure_ascii=False))


def print_hit(hit: Found, explain: bool) -> None:
    record, why = hit.record, hit.why
    dice = f"dice {why.dice:.2f}" if why.pairs else "as typed "
    heading = [f"{hit.score:.3f}", dice, why.name or " ".join(why.words), record["id"]]
    print(_CONTROLS.sub(" ", "  ".join(heading)).rstrip())

    if not record["title"] and record.names not in ("", why.name):
        print(f"       {_excerpt(record.names, [])}")  # It tells varieties of a species apart.
    is_marked = False
    for role in (*TEXT_ROLES, "author"):
        spans = [] if is_marked else hit.spans_in(record[role])
        if spans or (role == "title" and record[role]):
            print(f"       {_excerpt(record[role], spans)}")
        is_marked = is_marked or bool(spans)
    if explain:
        print(textwrap.indent(str(why), " " * 7))


def _excerpt(text: str, spans: list[Span]) -> str:
    text = _CONTROLS.sub(" ", text)
    first_start, first_end = spans[0] if spans else (0, _CONTEXT)
    start, end = (
        (first_start - _CONTEXT, first_end + _CONTEXT)
        if len(text) > 3 * _CONTEXT
        else (0, len(text))
    )
    at = start = max(start, 0)
    bold = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    before, after = ("\x1b[1m", "\x1b[0m") if bold else ("[", "]")
    pieces = ["..."] if start else []
    for span_start, span_end in spans:
        if span_end <= end:
            pieces += [text[at:span_start], before, text[span_start:span_end], after]
            at = span_end
    return "".join([*pieces, text[at:end], "..." if end < len(text) else ""])
