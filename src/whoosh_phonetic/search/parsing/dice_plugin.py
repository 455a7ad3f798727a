"""The parser plugin."""

import copy
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from whoosh.qparser import (
    CopyFieldPlugin,
    MultifieldPlugin,
    PhrasePlugin,
    Plugin,
    QueryParser,
    SequencePlugin,
    syntax,
)
from whoosh.qparser.common import attach
from whoosh.qparser.taggers import FnTagger
from whoosh.query import Or, Query

from whoosh_phonetic._support.options import field_names
from whoosh_phonetic.fields import PHONETIC, SCIENTIFIC_NAME, sound_field_of
from whoosh_phonetic.planning.stop_words import is_stop_word, opens_a_sentence
from whoosh_phonetic.search.code_fields.chain import CodeChain, code_chain_of
from whoosh_phonetic.search.code_fields.code_search import StockSearch
from whoosh_phonetic.search.compounds import mend
from whoosh_phonetic.search.parsing.stock_parser import goes_by_sound, negated_children
from whoosh_phonetic.search.parsing.word_runs import (
    Run,
    is_one_name,
    split_at_operators,
    split_runs,
)
from whoosh_phonetic.search.query import (
    AS_WRITTEN,
    check_options,
    has_words,
    typed_query,
)

# After FieldsPlugin has aimed each word at its field, and before MultifieldPlugin copies words to
# several fields or operators take hold of single words.
_PRIORITY = 105
_AFTER_OPERATORS = 1000

# Whoosh tries every tagger at every character. Where none wants the start of a word that is all
# letters, taking it whole gives the same node without that loop.
_PLAIN_WORD = FnTagger(r"(?<![^\s(])(?P<text>[^\W\d_]+)(?![^\s)])", syntax.WordNode)

# `="Zea mays"` means the same as `"=Zea mays"`.
_PHRASE_AS_WRITTEN = FnTagger(
    r'(?<![^\s(:+-])="(?P<text>[^"]*)"', lambda text: _PhraseAsWritten(AS_WRITTEN + text, 0)
)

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

    A name field is one of this package's field types, or TEXT whose analyzer has a
    `PhoneticFilter` and a `BlurFilter`. One with a `PhoneticAnalyzer` must be among `fields`.
    """

    def __init__(
        self,
        fields: Iterable[str] | None = None,
        *,
        min_score: float | None = None,
        max_names: int | None = 50,
        rerank: bool = False,
    ) -> None:
        check_options(min_score, max_names, rerank)
        self.fields = field_names("fields", () if fields is None else fields)
        self.options: dict[str, Any] = {
            "min_score": min_score,
            "max_names": max_names,
            "rerank": rerank,
        }

    def taggers(self, parser: QueryParser) -> list[tuple[FnTagger, int]]:
        return [(_PLAIN_WORD, sys.maxsize), (_PHRASE_AS_WRITTEN, -1)]

    def filters(self, parser: QueryParser) -> list[tuple[Callable[..., syntax.GroupNode], int]]:
        if not goes_by_sound(parser.termclass):
            return []
        for name in sorted(self.fields) if parser.schema else ():
            if not self._field(parser, name):
                raise ValueError(
                    f"DicePlugin needs a field whose analyzer has a PhoneticFilter, and {name!r} is"
                    " not one in this schema. For a field of plain words, use PhoneticPlugin."
                )
        return [(self.gather_names, _PRIORITY), (_settle_groups, _AFTER_OPERATORS)]

    def gather_names(self, parser: QueryParser, group: syntax.GroupNode) -> syntax.GroupNode:
        def wanted(fieldname: str | None) -> bool:
            return bool(self._targets(parser, fieldname)[0])

        gathered = group.empty_copy()
        items = list(split_runs(group, parser.fieldname, wanted))
        in_sequence = False
        for at, item in enumerate(items):
            if isinstance(item, Run):
                ours = self._targets(parser, item.fieldname)[0]
                fields = [self._field(parser, name) for name in ours]
                has_names = not all(isinstance(field, PHONETIC) for field in fields)
                if any(isinstance(field, CodeChain) for field in fields):
                    # Under OR, an operator that took a whole name would lose hits of its words.
                    has_names = _needs_every_word(parser)
                if in_sequence or _is_copied(parser, ours):
                    gathered.extend(self._word_by_word(parser, item, in_sequence))
                    continue
                runs = split_at_operators(
                    item, items[max(at - 2, 0) : at], items[at + 1 : at + 2], has_names
                )
                gathered.extend(self._run_node(parser, run) for run in runs)
                continue
            if isinstance(item, syntax.GroupNode):
                item = self.gather_names(parser, item)
            elif isinstance(item, PhrasePlugin.PhraseNode) and wanted(item.fieldname):
                item = self._phrase_node(parser, item)
            in_sequence ^= isinstance(item, SequencePlugin.QuoteNode)
            gathered.append(item)
        return gathered

    def _word_by_word(
        self, parser: QueryParser, run: Run, in_sequence: bool
    ) -> list[syntax.SyntaxNode]:
        """For another plugin that needs each word by itself."""
        return [
            self._run_node(parser, Run(run.fieldname, [word]))
            if in_sequence or not is_stop_word(word.text)
            else word
            for word in run.words
        ]

    def _run_node(self, parser: QueryParser, run: Run) -> syntax.SyntaxNode:
        ours, others = self._targets(parser, run.fieldname)
        fields = {name: self._field(parser, name) for name in ours}
        chains = {name: field for name, field in fields.items() if isinstance(field, CodeChain)}
        lists = {*chains, *(n for n, field in fields.items() if isinstance(field, SCIENTIFIC_NAME))}
        # Two words are all that Dice compares, and a longer run may be no name with its author.
        has_prose = not all(chain.reads_names for chain in chains.values())
        is_prose = has_prose and not is_one_name(run, surely=True)
        is_whole = not (others or is_prose) and (_needs_every_word(parser) or lists == set(ours))
        if len(run.words) == 1 or is_whole:
            return _any_of(
                parser, self._name_nodes(ours, run.words) + _copies(run.words[0], others)
            )

        # Any word may belong to another field, or be the only one that matches.
        def counts(word: syntax.WordNode) -> bool:
            is_needless = is_stop_word(word.text) and not chains
            return not is_needless and any(has_words(f, word.text) for f in fields.values())

        word_by_word = parser.group()
        words = list(filter(counts, run.words))
        if not chains and opens_a_sentence(run.words[0].text, run.words[1].text):
            words = [word for word in words if word is not run.words[0]]
        for word in run.words:
            readings = _copies(word, others)
            if (at := words.index(word) if word in words else None) is not None:
                for start, stop in ((at, at + 1), (at - 1, at + 1), (at, at + 2)):
                    if start >= 0 and stop <= len(words):
                        readings += self._name_nodes(ours, words[start:stop], _PART_WEIGHT)
            word_by_word.append(_any_of(parser, readings))
        # A list of names would take the first two words of any run and ignore the rest.
        is_name = is_one_name(run) and not is_prose
        whole = {n: boost for n, boost in ours.items() if n not in lists or is_name}
        return _any_of(parser, [*self._name_nodes(whole, run.words), word_by_word])

    def _phrase_node(self, parser: QueryParser, phrase: syntax.TextNode) -> syntax.SyntaxNode:
        ours, others = self._targets(parser, phrase.fieldname)
        return _any_of(parser, self._name_nodes(ours, [phrase]) + _copies(phrase, others))

    def _name_nodes(
        self, fields: _Boosts, words: Sequence[syntax.TextNode], weight: float = 1.0
    ) -> list[syntax.SyntaxNode]:
        node = _NameNode(words, self)
        node.set_range(words[0].startchar, words[-1].endchar)
        return _copies(node, {name: boost * weight for name, boost in fields.items()})

    def _field(self, parser: QueryParser, fieldname: str) -> Any:
        """The field or its chain, or None if this plugin leaves it alone."""
        schema = parser.schema or {}
        if coding := code_chain_of(schema, fieldname):
            return coding if coding.is_for_dice or fieldname in self.fields else None
        return sound_field_of(schema, fieldname)

    def _targets(self, parser: QueryParser, fieldname: str | None) -> tuple[_Boosts, _Boosts]:
        """The fields that a word is searched in: those of this plugin, and the rest."""
        fields = {fieldname or parser.fieldname: 1.0}
        for plugin in parser.plugins if fieldname is None else ():
            if isinstance(plugin, MultifieldPlugin):
                fields = {name: plugin.boosts.get(name, 1.0) for name in plugin.fieldnames}
        ours = {name: boost for name, boost in fields.items() if self._field(parser, name)}
        return ours, {name: boost for name, boost in fields.items() if name not in ours}


class _NameNode(syntax.TextNode):
    """Adjacent words, or one phrase."""

    is_negated = False

    def __init__(self, words: Sequence[syntax.TextNode], plugin: DicePlugin) -> None:
        super().__init__(_spaced_as_typed(words))
        self._first = words[0]
        self._plugin = plugin

    def query(self, parser: QueryParser) -> Query | None:
        field = self._plugin._field(parser, self.fieldname)
        if field is None:  # CopyFieldPlugin has aimed it at another kind of field.
            return _copies(self._first, {self.fieldname: self.boost})[0].query(parser)
        if isinstance(field, PHONETIC | CodeChain) and not has_words(field, self.text):
            return None
        slop = getattr(self._first, "slop", 0)
        options: dict[str, Any] = self._plugin.options | {"slop": slop, "boost": self.boost}
        if isinstance(field, CodeChain):
            options["stock"] = StockSearch(_needs_every_word(parser))
        query = typed_query(field, self.fieldname, self.text, negated=self.is_negated, **options)
        return attach(query, self)


class _PhraseAsWritten(PhrasePlugin.PhraseNode):
    def query(self, parser: QueryParser) -> Query | None:
        """In a field of another kind, where a phrase is as written anyway."""
        phrase = PhrasePlugin.PhraseNode(self.text[1:], self.startchar + 2)
        phrase.set_range(self.startchar, self.endchar)
        return _copies(phrase, {self.fieldname: self.boost})[0].query(parser)


def _spaced_as_typed(words: Sequence[syntax.TextNode]) -> str:
    """So that a corrector finds each word where the user put it."""
    text = ""
    for word in words:
        text = text and text.ljust(max(word.startchar - words[0].startchar, len(text) + 1))
        text += word.text
    return text


def _settle_groups(parser: QueryParser, group: syntax.GroupNode) -> syntax.GroupNode:
    """Tell our nodes whether they are negated, and mend the groups that hold them."""

    def holds_ours(node: syntax.SyntaxNode, is_negated: bool) -> bool:
        if isinstance(node, _NameNode):
            node.is_negated = is_negated
        if not isinstance(node, syntax.GroupNode):
            return isinstance(node, _NameNode)
        negated = negated_children(node)
        found = [holds_ours(child, is_negated or child in negated) for child in node]
        if any(found):
            mend(node)
        return any(found)

    holds_ours(group, False)
    return group


def _needs_every_word(parser: QueryParser) -> bool:
    return not issubclass(parser.group.qclass, Or)


def _is_copied(parser: QueryParser, fields: _Boosts) -> bool:
    copying = (plugin.map for plugin in parser.plugins if isinstance(plugin, CopyFieldPlugin))
    return any(name in copied for copied in copying for name in fields)


def _copies(node: syntax.SyntaxNode, fields: _Boosts) -> list[syntax.SyntaxNode]:
    return [
        copy.copy(node).set_fieldname(name, override=True).set_boost(boost)
        for name, boost in fields.items()
    ]


def _any_of(parser: QueryParser, nodes: list[syntax.SyntaxNode]) -> syntax.SyntaxNode:
    if len(nodes) == 1:
        return nodes[0]
    groups = (plugin.group for plugin in parser.plugins if isinstance(plugin, MultifieldPlugin))
    return next(groups, syntax.OrGroup)(nodes)
