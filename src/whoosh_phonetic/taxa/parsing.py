"""Reduce a name as people write it to its genus and epithet."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.taxa.markup import blank_markup
from whoosh_phonetic.taxa.names import Mention, Name


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


#: Words that qualify a name without being part of it.
QUALIFIERS = word_set("cf cfr conf aff nr near x")
#: Words that stand in for an epithet.
PLACEHOLDERS = word_set("sp spp species spec indet gen n nov")
#: Words after which no epithet is to be expected.
ANNOTATIONS = word_set(
    "var variety subvar subsp subspecies ssp cv pv serovar strain agg aggr group complex"
    " auct hort sensu emend nom ex et and in non of"
)
AUTHOR_PARTICLES = word_set("da de del della delle den der di do dos du la le ten ter van von zu")
_BEFORE_GENUS = QUALIFIERS | {"candidatus"}
_SUBGENUS_RANKS = word_set("subg subgen subgenus sect section subsect")
_WELL_KNOWN_AUTHORS = word_set("linnaeus linne linn fabricius")

_BREAKS = r"""\s.,;:()\[\]{}?!*×✕†"“”„«»=+/\\&<>|#．，；：（）"""
_WORD_OR_ASIDE = re.compile(rf"\([^()]{{0,80}}\)|(?P<word>[^{_BREAKS}]+(?:\.-[^{_BREAKS}]+)?)")
_NOT_IN_WORD = re.compile(r"[^a-z0-9-]+")
_PLAIN_BINOMIAL = re.compile(r"([A-Za-z][a-z]{1,60}) ([a-z]{2,60})")
_NOT_PLAIN = _BEFORE_GENUS | PLACEHOLDERS | ANNOTATIONS | _SUBGENUS_RANKS | _WELL_KNOWN_AUTHORS
_CITATION_WORDS = _NOT_PLAIN | AUTHOR_PARTICLES
_LINKING_WORDS = word_set("and in non of")
_CITATION_MARK = re.compile(r"\w\.|[(&]|,\s*[12]\d{3}")
_CITATION_FOLLOWS = re.compile(r"(?:,\s*[^\W\d]+)*[\s,]*(?:[(\[]?[12]\d{3}|&|(?:et|and|ex|in)\s)")
_LATIN_ENDING = re.compile(r"(?:[aeiox]|[aeiuny]s|um|[eo]r|on)$")
#: Before an epithet: the sense of its genus, or the initial that it has as a species ("g. gigas").
_BEFORE_EPITHET = re.compile(
    r"\.?\s*(?:\(\w+\)\s*)?(?:s\.\s?(?:str|lat|s|l)\b\.?|sensu (?:stricto|lato)"
    r"|(?P<initial>[a-z])\.(?=\s?(?P=initial)))\s*(?P<epithet>[a-z]{4,})"
)
_LIST_ITEM = re.compile(r"[^;|]+")


class _Word(NamedTuple):
    plain: str
    start: int
    end: int
    is_lower_case: bool
    has_full_stop: bool


def parse_name(text: str) -> Name | None:
    """The genus and epithet of a name, or None if the text holds no word.

    >>> parse_name("<i>Carabus</i> (Tanaocarabus) cf. hendrichsi Bolívar, 1967")
    Name(genus='Carabus', epithet='hendrichsi')
    """
    mention = locate_name(text)
    return mention.name if mention else None


def locate_name(text: str) -> Mention | None:
    """Like `parse_name`, with the offsets of the words."""
    return _read_plain_binomial(text) or _read_name(blank_markup(text), 0, len(text))


def locate_names(text: str) -> Iterator[Mention]:
    """Each name of a list divided by ";" or "|". "O. sativa" takes the genus before it."""
    if plain := _read_plain_binomial(text):
        yield plain
        return
    text = blank_markup(text)
    genus = ""
    for item in _LIST_ITEM.finditer(text):
        if mention := _read_name(text, *item.span()):
            if mention.name.is_abbreviated and genus.startswith(mention.genus[:-1]):
                mention = Mention(Name(genus, mention.epithet), mention.spans)
            genus = mention.genus
            yield mention


def is_citation(text: str, *, surely: bool = False) -> bool:
    """Whether the text is one name, with nothing after it but authors, years and ranks.

    "Oryza sativa Japan" may be one. It is not `surely` one, as it would be with a full stop, a
    bracket or a rank.
    """
    mention = locate_name(text)
    if mention is None:
        return False
    tail = list(_words(blank_markup(text), mention.end, len(text)))
    after_rank = False
    for word in tail:
        is_marker = word.plain in _CITATION_WORDS or word.has_full_stop
        if word.is_lower_case and word.plain.isalpha() and not (is_marker or after_rank):
            return False
        after_rank = is_marker and word.plain not in _LINKING_WORDS
    is_marked = bool(_CITATION_MARK.search(text, mention.end)) or any(
        word.plain in _NOT_PLAIN - _LINKING_WORDS for word in tail
    )
    return not (surely and tail and not is_marked)


def respaced(text: str) -> list[Name]:
    """What the text says if one of its first two spaces is a stray one."""
    words = text.split(None, 3)[:3]
    if (
        len(words) < 3
        or not all(word.replace("-", "").isalpha() for word in words)
        or words[2].istitle()
    ):
        return []
    first, second, third = words
    readings = parse_name(f"{first}{second} {third}"), parse_name(f"{first} {second}{third}")
    return [name for name in readings if name]


def plain_word(written: str) -> str:
    """A word of a name in lower-case ASCII, with only its inner hyphens kept."""
    return _NOT_IN_WORD.sub("", fold(written).lower()).strip("-")


@lru_cache(16)  # One name is read several times on its way to an answer.
def _read_plain_binomial(text: str) -> Mention | None:
    """A short cut for most names."""
    plain = _PLAIN_BINOMIAL.fullmatch(text)
    if plain is None or plain[1].lower() in _NOT_PLAIN or plain[2] in _NOT_PLAIN:
        return None
    return Mention(Name(plain[1].capitalize(), plain[2]), (plain.span(1), plain.span(2)))


def _read_name(text: str, start: int, end: int) -> Mention | None:
    words = _words(text, start, end)
    genus = next((word for word in words if not _comes_before_genus(word)), None)
    if genus is None:
        # A name that is wholly in brackets is no aside.
        bracket = text.find("(", start, end)
        return _read_unbracketed(text, bracket, end) if bracket >= 0 else None
    if (aside := _BEFORE_EPITHET.match(text, genus.end, end)) and (
        aside["initial"] or _LATIN_ENDING.search(aside["epithet"])
    ):
        words = _words(text, aside.start("epithet"), end)
    epithet = _find_epithet(words, text, end)
    if epithet is None:
        if len(genus.plain) == 1 or genus.plain in PLACEHOLDERS:
            return None
        return Mention(Name(genus.plain.capitalize()), ((genus.start, genus.end),))
    is_abbreviated = len(genus.plain) == 1 or (genus.has_full_stop and len(genus.plain) <= 5)
    name = Name(genus.plain.capitalize() + "." * is_abbreviated, epithet.plain)
    return Mention(name, ((genus.start, genus.end), (epithet.start, epithet.end)))


def _read_unbracketed(text: str, bracket: int, end: int) -> Mention | None:
    closing = text.find(")", bracket, end)
    if closing < 0 or "(" in text[bracket + 1 : closing]:
        return None
    return _read_name(text, bracket + 1, closing)


def _words(text: str, start: int, end: int) -> Iterator[_Word]:
    """The words outside brackets. Brackets hold a subgenus or an author."""
    for match in _WORD_OR_ASIDE.finditer(text, start, end):
        if (written := match["word"]) and (plain := plain_word(written)):
            has_full_stop = text.startswith(".", match.end(), end)
            is_lower_case = written[:1] == written[:1].lower()
            yield _Word(plain, *match.span(), is_lower_case, has_full_stop)


def _comes_before_genus(word: _Word) -> bool:
    if word.plain == "x" and word.has_full_stop:  # X. laevis, not a hybrid
        return False
    is_candidatus = word.plain == "ca" and word.has_full_stop
    return word.plain in _BEFORE_GENUS or is_candidatus or not word.plain[0].isalpha()


def _find_epithet(words: Iterator[_Word], text: str, end: int) -> _Word | None:
    after_placeholder = False
    for word in words:
        if word.plain in QUALIFIERS:
            after_placeholder = False  # "Aus sp. aff. bus" does name a species.
        elif word.plain in PLACEHOLDERS:
            after_placeholder = True
        elif word.plain in _SUBGENUS_RANKS:
            next(words, None)
        elif after_placeholder or word.plain in ANNOTATIONS or _is_author(word, words, text, end):
            return None
        else:
            return word if re.search("[a-z]{2}", word.plain) else None
    return None


def _is_author(word: _Word, later_words: Iterator[_Word], text: str, end: int) -> bool:
    if word.plain in AUTHOR_PARTICLES:
        following = next(later_words, None)
        return bool(
            following and (following.plain in AUTHOR_PARTICLES or not following.is_lower_case)
        )
    if word.plain in _WELL_KNOWN_AUTHORS:
        return True
    if word.is_lower_case:
        return False
    # A capital marks an author, or only an epithet in a title: what follows tells which.
    if word.has_full_stop:
        return not _LATIN_ENDING.search(word.plain)
    return bool(_CITATION_FOLLOWS.match(text, word.end, min(end, word.end + 200)))
