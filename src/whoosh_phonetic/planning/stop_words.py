"""TEXT fields ignore stop words, so a query that spans them and ours must not need any."""

from whoosh_phonetic.phonetics.words import STOP_WORDS_THAT_ARE_NAMES
from whoosh_phonetic.taxa.lexicon import shipped_lexicon

#: Whoosh's own.
STOP_WORDS = frozenset({
    "a", "an", "and", "are", "as", "at", "be", "by", "can", "for", "from", "have", "if", "in", "is",
    "it", "may", "not", "of", "on", "or", "tbd", "that", "the", "this", "to", "us", "we", "when",
    "will", "with", "yet", "you", "your",
})  # fmt: skip
#: These are in the index, for phrases, but no other word sounds like them.
NO_SOUND_ALIKES = STOP_WORDS - STOP_WORDS_THAT_ARE_NAMES


def is_stop_word(typed: str) -> bool:
    """Only in lower case: May and Will are people."""
    return typed in STOP_WORDS


def opens_a_sentence(first: str, second: str) -> bool:
    """Whether the first word is a stop word with a capital: "A soil survey", not "An Nguyen"."""
    word = first.lower()
    if word not in STOP_WORDS or not second:
        return False
    if word in ("a", "the") or not second[0].isupper():
        return True
    return word in NO_SOUND_ALIKES and second.lower() in shipped_lexicon().everyday


def without_opening_stop_word(text: str) -> str:
    first, second, *_ = [*text.split(None, 2), "", ""]
    return text.lstrip()[len(first) :].lstrip() if opens_a_sentence(first, second) else text


def without_stop_words(text: str) -> str:
    """Unless the text has nothing else."""
    words = without_opening_stop_word(text).split()
    return " ".join(word for word in words if not is_stop_word(word)) or text
