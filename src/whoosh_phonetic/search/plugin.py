"""The parser plugin."""

import copy
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from whoosh.qparser import MultifieldPlugin, PhrasePlugin, Plugin, QueryParser, syntax
from whoosh.qparser.common import attach
from whoosh.qparser.taggers import FnTagger
from whoosh.query import Or, Query

from whoosh_phonetic.fields import PHONETIC, SCIENTIFIC_NAME, SoundField
from whoosh_phonetic.search.query import DiceQuery, QuotedDiceQuery, check_options, has_words
from whoosh_phonetic.search.stop_words import is_stop_word
from whoosh_phonetic.search.word_runs import Run, is_one_name, split_at_operators, split_runs

# After FieldsPlugin has aimed each word at its field, and before MultifieldPlugin copies words to
# several fields or operators take hold of single words.
_PRIORITY = 105

# Whoosh tries every tagger at every character. Where none wants the start of a word that is all
# letters, taking it whole gives the same node without that loop.
_PLAIN_WORD = FnTagger(r"(?<![^\s(])(?P<text>[^\W\d_]+)(?![^\s)])", syntax.WordNode)

# A word is scored up to three times, alone and in pairs. Together they must not outweigh the whole.
_PART_WEIGHT = 0.25

_Boosts = dict[str, float]


class DicePlugin(Plugin):
    """Turns adjacent words aimed at a name field into one `DiceQuery`, which takes these options.

    >>> from whoosh import fields, qparser
    >>> from whoosh_phonetic import SCIENTIFIC_NAME
    >>> parser = qparser.QueryParser("species", fields.Schema(species=SCIENTIFIC_NAME()))
    >>> parser.add_plugin(DicePlugin())
    >>> print(parser.parse("koleus skotiolariaides OR O. sativa"))
    (species:(koleus skotiolariaides) OR species:(O. sativa))
    """

    def __init__(
        self, *, min_score: float | None = None, max_names: int | None = 50, rerank: bool = False
    ) -> None:
        check_options(min_score, max_names, rerank)
        self.options: dict[str, Any] = {
            "min_score": min_score,
            "max_names": max_names,
            "rerank": rerank,
        }

    def taggers(self, parser: QueryParser) -> list[tuple[FnTagger, int]]:
        return [(_PLAIN_WORD, sys.maxsize)]

    def filters(self, parser: QueryParser) -> list[tuple[Callable[..., syntax.GroupNode], int]]:
        return [(self.gather_names, _PRIORITY)]

    def gather_names(self, parser: QueryParser, group: syntax.GroupNode) -> syntax.GroupNode:
        def wanted(fieldname: str | None) -> bool:
            return bool(_targets(parser, fieldname)[0])

        gathered = group.empty_copy()
        items = list(split_runs(group, parser.fieldname, wanted))
        for at, item in enumerate(items):
            if isinstance(item, Run):
                fields = (parser.schema[name] for name in _targets(parser, item.fieldname)[0])
                has_names = not all(isinstance(field, PHONETIC) for field in fields)
                runs = split_at_operators(
                    item, items[max(at - 2, 0) : at], items[at + 1 : at + 2], has_names
                )
                gathered.extend(self._run_node(parser, run) for run in runs)
                continue
            if isinstance(item, syntax.GroupNode):
                item = self.gather_names(parser, item)
            elif isinstance(item, PhrasePlugin.PhraseNode) and wanted(item.fieldname):
                item = self._phrase_node(parser, item)
            gathered.append(item)
        return gathered

    def _run_node(self, parser: QueryParser, run: Run) -> syntax.SyntaxNode:
        ours, others = _targets(parser, run.fieldname)
        lists = {
            n: boost for n, boost in ours.items() if isinstance(parser.schema[n], SCIENTIFIC_NAME)
        }
        needs_every_word = not issubclass(parser.group.qclass, Or)
        if len(run.words) == 1 or (not others and (needs_every_word or ours == lists)):
            return _any_of(self._name_nodes(ours, run.words) + _copies(run.words[0], others))

        # Any word may belong to another field, or be the only one that matches.
        def counts(word: syntax.WordNode) -> bool:
            fields = (parser.schema[name] for name in ours)
            return not is_stop_word(word.text) and any(has_words(f, word.text) for f in fields)

        word_by_word = parser.group()
        words = list(filter(counts, run.words))
        for word in run.words:
            readings = _copies(word, others)
            if (at := words.index(word) if word in words else None) is not None:
                for start, stop in ((at, at + 1), (at - 1, at + 1), (at, at + 2)):
                    if start >= 0 and stop <= len(words):
                        readings += self._name_nodes(ours, words[start:stop], _PART_WEIGHT)
            word_by_word.append(_any_of(readings))
        # A list of names would take the first two words of any run and ignore the rest.
        whole = {n: boost for n, boost in ours.items() if n not in lists or is_one_name(run)}
        return _any_of([*self._name_nodes(whole, run.words), word_by_word])

    def _phrase_node(self, parser: QueryParser, phrase: syntax.TextNode) -> syntax.SyntaxNode:
        ours, others = _targets(parser, phrase.fieldname)
        for name in list(ours):
            if phrase.slop > 1 or isinstance(parser.schema[name], PHONETIC):
                others[name] = ours.pop(name)
        inside_quotes = syntax.WordNode(phrase.text)
        inside_quotes.set_range(phrase.textstartchar, phrase.textstartchar + len(phrase.text))
        as_name = self._name_nodes(ours, [inside_quotes], query_type=QuotedDiceQuery)
        return _any_of(as_name + _copies(phrase, others))

    def _name_nodes(
        self,
        fields: _Boosts,
        words: Sequence[syntax.TextNode],
        weight: float = 1.0,
        query_type: type[DiceQuery] = DiceQuery,
    ) -> list[syntax.SyntaxNode]:
        node = _NameNode(" ".join(word.text for word in words), partial(query_type, **self.options))
        node.set_range(words[0].startchar, words[-1].endchar)
        return _copies(node, {name: boost * weight for name, boost in fields.items()})


class _NameNode(syntax.TextNode):
    def __init__(self, text: str, build: Callable[..., DiceQuery]) -> None:
        super().__init__(text)
        self._build = build

    def query(self, parser: QueryParser) -> Query | None:
        field = parser.schema[self.fieldname]
        if isinstance(field, PHONETIC) and not has_words(field, self.text):
            return None
        return attach(self._build(self.fieldname, self.text, boost=self.boost), self)


def _targets(parser: QueryParser, fieldname: str | None) -> tuple[_Boosts, _Boosts]:
    """The fields that a word is searched in: those of this package, and the rest."""
    fields = {fieldname or parser.fieldname: 1.0}
    for plugin in parser.plugins if fieldname is None else ():
        if isinstance(plugin, MultifieldPlugin):
            fields = {name: plugin.boosts.get(name, 1.0) for name in plugin.fieldnames}
    schema = parser.schema or {}
    ours = {
        name: boost
        for name, boost in fields.items()
        if name and name in schema and isinstance(schema[name], SoundField)
    }
    return ours, {name: boost for name, boost in fields.items() if name not in ours}


def _copies(node: syntax.SyntaxNode, fields: _Boosts) -> list[syntax.SyntaxNode]:
    return [
        copy.copy(node).set_fieldname(name, override=True).set_boost(boost)
        for name, boost in fields.items()
    ]


def _any_of(nodes: list[syntax.SyntaxNode]) -> syntax.SyntaxNode:
    return nodes[0] if len(nodes) == 1 else syntax.OrGroup(nodes)
