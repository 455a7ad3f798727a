"""TEXT fields ignore stop words, so a query that spans them and ours must not need any."""

from whoosh.analysis import STOP_WORDS


def is_stop_word(typed: str) -> bool:
    """Only in lower case: May and Will are people. The words are still indexed, for phrases."""
    return typed in STOP_WORDS


def without_stop_words(text: str) -> str:
    """Unless the text has nothing else."""
    return " ".join(word for word in text.split() if not is_stop_word(word)) or text
