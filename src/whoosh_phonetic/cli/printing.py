"""Results go to standard output, and everything else to standard error."""

import json
import os
import re
import sys
import textwrap
from collections.abc import Iterable
from typing import TypeVar

from whoosh_phonetic.catalogue import Answer, Hit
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


def print_answer(answer: Answer, offset: int, limit: int, *, as_json: bool, explain: bool) -> None:
    def tell(message: str) -> None:
        (say if as_json else print)(_CONTROLS.sub(" ", message))

    if not answer.total:
        tell("No records found.")
        return
    if answer.did_you_mean:
        tell(f"Did you mean: {answer.did_you_mean}")
    if answer.left_out:
        tell(f"No record has every word. Left out: {', '.join(answer.left_out)}")
    for hit in answer.hits:
        if as_json:
            print(json.dumps(hit.as_json(), ensure_ascii=False))
        else:
            _print_hit(hit, explain)
    tell(_paging(answer, offset, limit))


def print_facets(answer: Answer, *, as_json: bool) -> None:
    if as_json:
        facets = {name: [v._asdict() for v in values] for name, values in answer.facets.items()}
        print(json.dumps({"facets": facets}, ensure_ascii=False))
        return
    for name, values in answer.facets.items():
        for value, count in values:  # Each is as --filter takes it.
            print(_CONTROLS.sub(" ", f"{count:>7,}  {name}={value}"))


def _paging(answer: Answer, offset: int, limit: int) -> str:
    records, end = counted(answer.total, "record"), offset + len(answer.hits)
    if not answer.hits:
        return f"{records}, and none this far down."
    if len(answer.hits) == answer.total:
        return f"{records}."
    more = f"--offset {end}" if offset % limit else f"--page {end // limit + 1}"
    return f"{offset + 1:,} to {end:,} of {records}." + f" For more: {more}" * (end < answer.total)


def _print_hit(hit: Hit, explain: bool) -> None:
    record, why = hit.source, hit.why
    how = f"dice {why.dice:.2f}" if why.name else "as typed " if hit.is_exact else "corrected"
    matched = " ".join(match.found for match in hit.matches)
    print(_CONTROLS.sub(" ", "  ".join([f"{hit.score:.3f}", how, matched, hit.id])).rstrip())

    def show(text: str, before: str = "", after: str = "") -> None:
        print("      ", f"{before}{_excerpt(text, hit.spans_in(text))}{after}".strip())

    if record["title"] or record.names not in ("", why.name):  # It tells varieties apart.
        show(hit.title)
    if hit.author or hit.year:
        show(hit.author, after=f" ({hit.year})" if hit.year else "")
    for label, text in hit.other_places():
        show(text, before=f"{label}: ")
    for label, role in (("Call number", "call"), ("Link", "link")):
        if text := record[role]:  # Whole and unmarked, to be copied.
            print("      ", _CONTROLS.sub(" ", f"{label}: {text}"))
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
