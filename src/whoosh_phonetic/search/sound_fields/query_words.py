"""A query's words, as Whoosh's correctors need them."""

from whoosh.analysis import Analyzer

from whoosh_phonetic.phonetics.words import split_words
from whoosh_phonetic.planning.stop_words import is_stop_word
from whoosh_phonetic.taxa.names import Span


class QueryWord(str):
    """Spelled as the index would have it, which is how Whoosh tells whether to correct it."""

    as_typed: str
    span: Span


def query_words(text: str, analyzer: Analyzer | None) -> list[QueryWord]:
    """Without initials and stop words, which a TEXT field's query has none of."""
    if analyzer is None:
        found = [(word.text, word.start, word.end) for word in split_words(text)]
    else:
        tokens = analyzer(text, mode="query", chars=True)
        found = [(token.text, token.startchar, token.endchar) for token in tokens]
    words = []
    for spelling, start, end in found:
        if len(spelling) > 1 and not spelling.endswith(".") and not is_stop_word(spelling):
            words.append(word := QueryWord(spelling))
            word.as_typed, word.span = text[start:end], (start, end)
    return words
