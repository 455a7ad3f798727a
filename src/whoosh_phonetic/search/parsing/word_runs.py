"""Finding the runs of adjacent words in a parsed query."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from whoosh.qparser import BoostPlugin, PlusMinusPlugin, syntax

from whoosh_phonetic.search.query import AS_WRITTEN
from whoosh_phonetic.taxa.parsing import is_citation

_LOOKS_LIKE_CITATION = re.compile(r"^[A-Z]|[.,&\d]")


@dataclass
class Run:
    """Words with only spaces between them. `fieldname` is None under a MultifieldParser."""

    fieldname: str | None
    words: list[syntax.WordNode]


def split_runs(
    group: syntax.GroupNode,
    default_field: str | None,
    wanted: Callable[[str | None], bool],
    *,
    brackets: bool = True,
) -> Iterator[Run | syntax.SyntaxNode]:
    """The nodes of a group, with adjacent words of each wanted field gathered into runs.

    With `brackets`, a bracketed author or subgenus counts as a word.
    """
    run: Run | None = None
    for node in group:
        if run and node.is_ws():
            continue
        may_continue = brackets or not _is_group(node)
        if run and may_continue and (word := _continuation(run, node, default_field)):
            run.words.append(word)
            continue
        if run:
            yield run
        if type(node) is syntax.WordNode and wanted(node.fieldname):
            run = Run(node.fieldname or default_field, [node])
        else:
            run = None
            yield node
    if run:
        yield run


def split_at_operators(
    run: Run, before: Sequence[object], after: Sequence[object], has_names: bool
) -> list[Run]:
    """Give an operator the one word that it would take without the plugin.

    Where the words may be a name, it takes them all: "NOT Zea mays". A + or a - never does.
    """
    prefixes: tuple[type, ...] = (PlusMinusPlugin.Plus, PlusMinusPlugin.Minus)
    suffixes: tuple[type, ...] = ()
    if not has_names:
        prefixes, suffixes = (
            (*prefixes, syntax.Operator),
            (syntax.Operator, BoostPlugin.BoostNode),
        )
    previous = [node for node in before if not isinstance(node, syntax.Whitespace)][-1:]
    start = int(any(isinstance(node, prefixes) for node in previous))
    start |= not has_names and run.words[0].text.startswith(AS_WRITTEN)
    stop = len(run.words) - any(isinstance(node, suffixes) for node in after)
    parts = run.words[:start], run.words[start:stop], run.words[max(stop, start) :]
    return [Run(run.fieldname, words) for words in parts if words]


def is_one_name(run: Run, *, surely: bool = False) -> bool:
    return is_citation(" ".join(word.text for word in run.words), surely=surely)


def _continuation(
    run: Run, node: syntax.SyntaxNode, default_field: str | None
) -> syntax.WordNode | None:
    """The node as one more word of the run. Brackets round an author or a subgenus are a word."""
    words = [child for child in node if not child.is_ws()] if _is_group(node) else [node]
    if not words or not all(
        type(word) is syntax.WordNode and (word.fieldname or default_field) == run.fieldname
        for word in words
    ):
        return None
    if not _is_group(node):
        return None if node.text.startswith(AS_WRITTEN) else node
    text = " ".join(word.text for word in words)
    if len(run.words) < 2 and not _LOOKS_LIKE_CITATION.search(text):
        return None
    return syntax.WordNode(f"({text})").set_range(words[0].startchar - 1, words[-1].endchar + 1)


def _is_group(node: syntax.SyntaxNode) -> bool:
    return isinstance(node, syntax.GroupNode)
