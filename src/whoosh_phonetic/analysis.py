"""Tokenizers, filters and analyzers. Indexes pickle these classes, so they never move.

Besides Whoosh's own attributes, a token may carry two of ours:

- ``verbatim``: its text is a word and not a code, so later filters leave it alone.
- ``entry``: the name or word that it files the document under, in the field's name table.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from whoosh.analysis import CompositeAnalyzer, Filter, Token, Tokenizer

from whoosh_phonetic import labels
from whoosh_phonetic._options import require_flag
from whoosh_phonetic.index_format import FormatStamp
from whoosh_phonetic.phonetics.blurring import blur
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, get_encoder
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.finding import find_names
from whoosh_phonetic.taxa.names import Mention
from whoosh_phonetic.taxa.parsing import locate_names
from whoosh_phonetic.taxa.words import plain_words

#: What a token is made from: text, position, start, end, entry, verbatim.
_Piece = tuple[str, int, int, int, str | None, bool]


class NameTokenizer(Tokenizer):
    """Reads a list of scientific names, and gives each genus and epithet in lower case.

    >>> [token.text for token in NameTokenizer()("Oryza sativa L.; ZEA MAYS")]
    ['oryza', 'sativa', 'zea', 'mays']
    """

    def __call__(
        self,
        value: str,
        positions: bool = False,
        chars: bool = False,
        keeporiginal: bool = False,
        removestops: bool = True,
        start_pos: int = 0,
        start_char: int = 0,
        tokenize: bool = True,
        mode: str = "",
        **kwargs: Any,
    ) -> Iterator[Token]:
        token = Token(positions, chars, removestops=removestops, mode=mode, **kwargs)
        if tokenize:
            pieces = self._pieces(value, token)
        else:
            pieces = [(fold(value).lower(), 0, 0, len(value), None, True)]
        for text, position, start, end, entry, verbatim in pieces:
            token.text, token.entry, token.verbatim = text, entry, verbatim
            token.pos = start_pos + position
            token.startchar, token.endchar = start_char + start, start_char + end
            token.boost, token.stopped = 1.0, False
            if keeporiginal:
                token.original = value[start:end]
            yield token

    def _pieces(self, value: str, token: Token) -> Iterable[_Piece]:
        mentions = list(locate_names(value))
        position = 0
        for mention in mentions:
            if _is_highlighting(token):
                yield from _label_pieces(mention, position, mentions)
            entry = str(mention.name)
            for word, (start, end) in zip(mention.name.words, mention.spans, strict=True):
                yield word, position, start, end, entry, False
                position += 1
            position += 1  # A phrase must not run from one name into the next.


class TextTokenizer(NameTokenizer):
    """Gives every word of running text in lower case. Only the words of names are to be encoded."""

    def __init__(self, dictionary: NameDictionary | None = None) -> None:
        self.dictionary = dictionary

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TextTokenizer) and self.dictionary == other.dictionary

    def _mentions(self, value: str) -> list[Mention]:
        return find_names(value, self.dictionary)

    def _pieces(self, value: str, token: Token) -> Iterable[_Piece]:
        mentions = [] if token.mode == "query" else self._mentions(value)
        in_names = {
            start: (word, end, mention)
            for mention in mentions
            for word, (start, end) in zip(mention.name.words, mention.spans, strict=True)
        }
        upcoming = sorted(in_names, reverse=True)
        for position, (word, start, end) in enumerate(plain_words(value)):
            name_word = None
            while upcoming and upcoming[-1] < end:
                name_start = upcoming.pop()
                name_word, name_end, mention = in_names[name_start]
                if name_start == mention.start and _is_highlighting(token):
                    yield from _label_pieces(mention, position, mentions)
                yield name_word, position, name_start, name_end, str(mention.name), False
            if word != name_word:  # The E of E. coli is indexed beside Escherichia.
                yield word, position, start, end, None, True


class RecordTokenizer(TextTokenizer):
    """For a catalogue record: a list of names, which are taken on trust, and then running text."""

    _SEPARATOR = "\x1e"

    @classmethod
    def join(cls, names: str, text: str) -> str:
        return names.replace(cls._SEPARATOR, " ") + cls._SEPARATOR + text

    def _mentions(self, value: str) -> list[Mention]:
        names, _, text = value.partition(self._SEPARATOR)
        in_text = super()._mentions(" " * (len(names) + 1) + text) if text else []
        return [*locate_names(names), *in_text]


def _is_highlighting(token: Token) -> bool:
    """Whoosh's highlighter analyses in index mode, and is alone in asking to keep stop words."""
    return bool(token.chars and not token.removestops and token.mode == "index")


def _label_pieces(mention: Mention, position: int, mentions: list[Mention]) -> Iterator[_Piece]:
    name = str(mention.name).lower()
    names = list(dict.fromkeys(str(each.name).lower() for each in mentions))
    for text in (labels.label(name, names), labels.label_anywhere(name)):
        yield text, position, mention.start, mention.end, None, True


class FoldFilter(Filter):
    """Spells each token in plain ASCII letters, keeping its case.

    >>> from whoosh.analysis import RegexTokenizer
    >>> [token.text for token in (RegexTokenizer() | FoldFilter())("Isoëtes Колеус")]
    ['Isoetes', 'Koleus']
    """

    def __call__(self, tokens: Iterable[Token]) -> Iterator[Token]:
        for token in tokens:
            token.text = fold(token.text) or token.text
            yield token


class PhoneticFilter(Filter):
    """Replaces each word by its code. A word that has none passes through.

    >>> from whoosh.analysis import RegexTokenizer
    >>> [token.text for token in (RegexTokenizer() | PhoneticFilter())("Coleus 1790")]
    ['K4200', '1790']

    With `keep_words`, the word is indexed as well, at the same position. A query gets one token a
    word, because Whoosh would demand all of several.
    """

    def __init__(
        self, encoder: str | Encoder = DEFAULT_ENCODER, *, keep_words: bool = False
    ) -> None:
        require_flag("keep_words", keep_words)
        self.stamp = FormatStamp()
        self.encoder = get_encoder(encoder)
        self.keep_words = keep_words

    def __call__(self, tokens: Iterable[Token]) -> Iterator[Token]:
        for token in tokens:
            word, boost = token.text, token.boost
            was_verbatim = getattr(token, "verbatim", False)
            codes = () if was_verbatim or token.stopped else self.encoder.codes(word)
            if token.mode == "query":
                codes = codes[:1]
            if not codes or (self.keep_words and token.mode != "query"):
                token.verbatim = True
                yield token
            for code in codes:
                token.text, token.boost, token.verbatim = code, boost, False
                yield token
            token.verbatim = was_verbatim  # Stock tokenizers reuse the token and won't reset it.


class BlurFilter(Filter):
    """Replaces each code by its blurred codes, all at the code's position.

    >>> from whoosh.analysis import RegexTokenizer
    >>> [token.text for token in (RegexTokenizer() | PhoneticFilter() | BlurFilter())("penata")]
    ['P5300', 'P530', 'P53', 'P5', 'P300']

    A query keeps its one full code, so that a stock parser can build words and phrases from it.
    """

    def __init__(self, *, code_shift: bool = True) -> None:
        require_flag("code_shift", code_shift)
        self.stamp = FormatStamp()
        self.code_shift = code_shift

    def __call__(self, tokens: Iterable[Token]) -> Iterator[Token]:
        for token in tokens:
            # A highlighter would mark any word that shares one blurred code, however unlike it is.
            if (
                token.mode == "query"
                or getattr(token, "verbatim", False)
                or _is_highlighting(token)
            ):
                yield token
                continue
            boost = token.boost
            for code in dict.fromkeys(blur(token.text, code_shift=self.code_shift)):
                token.text, token.boost = code, boost
                yield token


def ScientificNameAnalyzer(
    encoder: str | Encoder = DEFAULT_ENCODER, *, code_shift: bool = True
) -> CompositeAnalyzer:
    """The blurred codes of each genus and epithet in a list of names.

    >>> [token.text for token in ScientificNameAnalyzer()("Coleus sp.")]
    ['K4200', 'K420', 'K42', 'K4', 'K200']
    """
    return NameTokenizer() | PhoneticFilter(encoder) | BlurFilter(code_shift=code_shift)
