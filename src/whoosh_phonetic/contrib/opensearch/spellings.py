"""What each ordinary word may stand for. The engine lists near words, and ranking weighs them."""

from typing import NamedTuple

from whoosh_phonetic.contrib.opensearch.documents import WORDS
from whoosh_phonetic.contrib.opensearch.field import ENCODER, Json
from whoosh_phonetic.contrib.opensearch.searches import Searches
from whoosh_phonetic.contrib.opensearch.units import word_query
from whoosh_phonetic.search.stock_fields.typed_word import MOST_WORDS_BY_SOUND
from whoosh_phonetic.spelling.candidates import SHORTLIST
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import WordList, is_word
from whoosh_phonetic.spelling.words import MOST_CORRECTIONS, corrections, possible_words
from whoosh_phonetic.taxa.lexicon import shipped_lexicon


class Spellings(NamedTuple):
    #: The best first. The typed word has 1, if a record has some form of it.
    closeness: dict[str, float]
    is_right: bool


def spellings_of(
    searches: Searches, words: list[str], scope: str | None, *, widely: bool
) -> list[Spellings]:
    """`widely` adds far-fetched words, also for a word that records have."""
    probes = [(word, where) for word in words for where in (scope, WORDS)]
    replies = searches.ask(
        [{"size": 0, "terminate_after": 1, "query": word_query(*probe)} for probe in probes]
    )
    held = {p for p, reply in zip(probes, replies, strict=True) if reply["hits"]["total"]["value"]}
    found = {word: {word: 1.0} if (word, scope) in held else {} for word in words}
    doubted = [w for w in found if is_word(w) and (widely or not found[w])][:MOST_WORDS_BY_SOUND]
    for word, reply in zip(doubted, searches.ask(list(map(_suggester, doubted))), strict=True):
        near, is_known = _vocabulary(reply), bool(found[word])
        if not is_known:
            found[word] = {each.term: each.weight for each in corrections(word, [near])}
        if widely:
            found[word] = {e.term: 0.6 * e.weight for e in possible_words(word, [near])} | found[
                word
            ]
    ordinary = shipped_lexicon().ordinary
    return [
        Spellings(
            dict(sorted(found[word].items(), key=lambda each: -each[1])[:MOST_CORRECTIONS]),
            (word, scope) in held and ((word, WORDS) in held or word in ordinary),
        )
        for word in words
    ]


def _suggester(word: str) -> Json:
    options = {
        "field": WORDS,
        "size": SHORTLIST,
        "prefix_length": 0,
        "min_word_length": 3,
        "suggest_mode": "always",
    }
    return {"size": 0, "suggest": {"word": {"text": word, "term": options}}}


def _vocabulary(reply: Json) -> Vocabulary:
    options = [option for each in reply["suggest"]["word"] for option in each["options"]]
    near = WordList.of({each["text"]: each["freq"] for each in options}, ENCODER)
    return Vocabulary([near])
