"""Tokenizers, filters and analyzers. Indexes pickle these classes, so they never move.

Besides Whoosh's own attributes, a token may carry four of ours:

- ``verbatim``: its text is a word and not a code, so later filters leave it alone.
- ``entry``: the name or word that it files the document under, in the field's name table.
- ``source``: the whole text.
- ``glued``: no space divides it from the word before.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from whoosh.analysis import Analyzer, Filter, StemFilter, Token, Tokenizer
from whoosh.lang import stemmer_for_language

from whoosh_phonetic import labels
from whoosh_phonetic._options import require_flag
from whoosh_phonetic.index_format import FormatStamp
from whoosh_phonetic.phonetics.adapters import Stemmed
from whoosh_phonetic.phonetics.blurring import blur
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, EncoderLike, get_encoder
from whoosh_phonetic.phonetics.words import PARTICLES, apostrophe_parts, normalize_word, split_words
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.finding import find_names
from whoosh_phonetic.taxa.names import Mention
from whoosh_phonetic.taxa.parsing import locate_names
from whoosh_phonetic.taxa.words import plain_words


class _Piece(NamedTuple):
    """What a token is made from."""

    text: str
    position: int
    start: int
    end: int
    entry: str | None = None
    verbatim: bool = False
    glued: bool = False


class _PieceTokenizer(Tokenizer):
    """Does the bookkeeping that Whoosh asks of a tokenizer. A subclass only cuts the text up."""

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
        token.source = value
        whole = [_Piece(self.as_pattern(value), 0, 0, len(value), verbatim=True)]
        marked_until = -1
        for piece in self._pieces(value, token) if tokenize else whole:
            if piece.end <= marked_until:
                continue  # The words of a highlighted name would use up the context shown after it.
            token.text, position, start, end, token.entry, token.verbatim, token.glued = piece
            token.pos = start_pos + position
            token.startchar, token.endchar = start_char + start, start_char + end
            token.boost, token.stopped = 1.0, False
            if keeporiginal:
                token.original = value[start:end]
            yield token
            if chars and getattr(token, "matched", False) and piece.text.startswith(labels.PREFIX):
                marked_until = end

    def as_pattern(self, text: str) -> str:
        """Spell a wildcard, or the end of a range, as this tokenizer spells words."""
        return fold(text).lower()

    def _pieces(self, value: str, token: Token) -> Iterable[_Piece]:
        raise NotImplementedError


class NameTokenizer(_PieceTokenizer):
    """Reads a list of scientific names, and gives each genus and epithet in lower case.

    >>> [token.text for token in NameTokenizer()("Oryza sativa L.; ZEA MAYS")]
    ['oryza', 'sativa', 'zea', 'mays']
    """

    def _pieces(self, value: str, token: Token) -> Iterable[_Piece]:
        mentions = list(locate_names(value))
        position, context = 0, _label_context(mentions, token)
        for mention in mentions:
            if context is not None:
                yield from _label_pieces(mention, position, context)
            entry = str(mention.name)
            for word, (start, end) in zip(mention.name.words, mention.spans, strict=True):
                yield _Piece(word, position, start, end, entry)
                position += 1
            position += 1  # A phrase must not run from one name into the next.


class TextTokenizer(_PieceTokenizer):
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
        upcoming, context = sorted(in_names, reverse=True), _label_context(mentions, token)
        for position, (word, start, end) in enumerate(plain_words(value)):
            name_word = None
            while upcoming and upcoming[-1] < end:
                name_start = upcoming.pop()
                name_word, name_end, mention = in_names[name_start]
                if name_start == mention.start and context is not None:
                    yield from _label_pieces(mention, position, context)
                yield _Piece(name_word, position, name_start, name_end, str(mention.name))
            if word != name_word:  # The E of E. coli is indexed beside Escherichia.
                yield _Piece(word, position, start, end, verbatim=True)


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


class WordTokenizer(_PieceTokenizer):
    """Gives the words of any script in lower case. A word with a digit is not to be encoded."""

    def __init__(self, *, break_thai: bool = True) -> None:
        require_flag("break_thai", break_thai)
        self.break_thai = break_thai

    def __eq__(self, other: object) -> bool:
        return isinstance(other, WordTokenizer) and self.break_thai == other.break_thai

    def as_pattern(self, text: str) -> str:
        return normalize_word(text)

    def _pieces(self, value: str, token: Token) -> Iterable[_Piece]:
        for position, word in enumerate(split_words(value, break_thai=self.break_thai)):
            text, start, end, glued = word
            yield _Piece(text, position, start, end, None, _has_digit(text), glued)


class WordFormsFilter(Filter):
    """Indexes other ways to write a word beside it: vandeusen, smithjones, the brien of O'Brien.

    It is a filter of its own so that it can follow a StopFilter, which would renumber its tokens.
    """

    #: Longer runs of glued words are a sentence, and not a name.
    LONGEST_JOINED = 40

    def __call__(self, tokens: Iterable[Token]) -> Iterator[Token]:
        joined, joined_start, joined_end, after_particle = "", 0, 0, False
        for token in tokens:
            word, start, end, verbatim = token.text, token.startchar, token.endchar, token.verbatim
            forms = [(word, start, end)]
            if token.mode != "query" and not token.stopped:
                forms += apostrophe_parts(token.source, start, end)
                is_next = not token.source[joined_end:start][1:].strip()  # no stop word between
                if joined and is_next and (token.glued or after_particle):
                    joined = joined[: self.LONGEST_JOINED] + word
                    if len(joined) <= self.LONGEST_JOINED:
                        forms.append((joined, joined_start, end))
                else:
                    joined, joined_start = word.rstrip("."), start
                joined_end, after_particle = end, word.rstrip(".") in PARTICLES
            for token.text, token.startchar, token.endchar in forms:
                token.verbatim = verbatim or _has_digit(token.text)
                token.entry = None if token.verbatim else "".join(token.text.split())
                yield token


def _has_digit(word: str) -> bool:
    return not word.isalpha() and any(map(str.isdigit, word))


def _is_highlighting(token: Token) -> bool:
    """Whoosh's highlighter analyses in index mode, and is alone in asking to keep stop words."""
    return bool(token.chars and not token.removestops and token.mode == "index")


def _label_context(mentions: list[Mention], token: Token) -> str | None:
    """None if labels are not wanted."""
    if not _is_highlighting(token):
        return None
    return labels.context(list(dict.fromkeys(str(each.name).lower() for each in mentions)))


def _label_pieces(mention: Mention, position: int, context: str) -> Iterator[_Piece]:
    name = str(mention.name).lower()
    for text in (labels.label(name, context), labels.label_anywhere(name)):
        yield _Piece(text, position, mention.start, mention.end, verbatim=True)


class FoldFilter(Filter):
    """Spells each token in plain Latin letters, keeping its case.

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

    def __init__(self, encoder: EncoderLike = DEFAULT_ENCODER, *, keep_words: bool = False) -> None:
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
    encoder: EncoderLike = DEFAULT_ENCODER, *, code_shift: bool = True
) -> Analyzer:
    """The blurred codes of each genus and epithet in a list of names.

    >>> [token.text for token in ScientificNameAnalyzer()("Coleus sp.")]
    ['K4200', 'K420', 'K42', 'K4', 'K200']
    """
    return NameTokenizer() | PhoneticFilter(encoder) | BlurFilter(code_shift=code_shift)


def PhoneticAnalyzer(
    encoder: EncoderLike = DEFAULT_ENCODER,
    *,
    blur: bool = True,
    code_shift: bool = True,
    filters: Sequence[Filter] = (),
    break_thai: bool = True,
) -> Analyzer:
    """Any words and their codes. `filters`, such as a StopFilter, are applied to the words first.

    >>> [token.text for token in PhoneticAnalyzer("soundex", blur=False)("O'Brien 1984")]
    ['obrien', 'O165', 'brien', 'B650', '1984']
    """
    words, encoder = word_chain(encoder, filters, break_thai)
    return with_codes(words, encoder, blur=blur, code_shift=code_shift)


def word_chain(
    encoder: EncoderLike, filters: Sequence[Filter], break_thai: bool
) -> tuple[Analyzer, Encoder]:
    """The analyzer that gives the words, and their encoder, which takes over any stemming."""
    words, encoder = WordTokenizer(break_thai=break_thai), get_encoder(encoder)
    for each in filters:
        if not isinstance(each, Filter) or isinstance(each, PhoneticFilter | BlurFilter):
            raise ValueError(
                f"filters must be filters of words, such as StopFilter(), not {each!r}"
            )
        if isinstance(each, StemFilter):
            stem = stemmer_for_language(each.lang) if each.lang else each.stemfn
            encoder = Stemmed(encoder, stem, frozenset(each.ignore))
        else:
            words |= each
    return words | WordFormsFilter(), encoder


def with_codes(words: Analyzer, encoder: EncoderLike, *, blur: bool, code_shift: bool) -> Analyzer:
    """Index each word's codes beside the word, which wildcards and suggestions still need."""
    require_flag("blur", blur)
    coded = words | PhoneticFilter(encoder, keep_words=True)
    return coded | BlurFilter(code_shift=code_shift) if blur else coded
