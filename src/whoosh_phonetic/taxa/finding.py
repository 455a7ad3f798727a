"""Finding scientific names in running text."""

import re
from collections.abc import Iterator
from functools import lru_cache

from whoosh_phonetic.taxa.dictionary import NameSource, as_dictionary
from whoosh_phonetic.taxa.lexicon import Context, Judge, can_be_epithet, shipped_lexicon
from whoosh_phonetic.taxa.markup import blank_markup
from whoosh_phonetic.taxa.names import Mention, Name
from whoosh_phonetic.taxa.parsing import plain_word

_LETTERS = r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\u00ad])*"
_LINE_BREAK = r"[-\u00ad\u2010][ \t]*\r?\n\s*"
_WORD = re.compile(rf"{_LETTERS}(?:{_LINE_BREAK}{_LETTERS})?")
_BEFORE_EPITHET = re.compile(
    r"""[*?]?\s{0,60}
    (?:\(\s{0,9}(?:[A-Z][^\W\d_]*\.?|s\.\s?str\.?)\s{0,9}\)\s{0,60})?  # a subgenus
    (?:×\s{0,9}|[xX]\s{1,9}|(?:cf|aff)\.?\s{1,9})?""",
    re.VERBOSE,
)
_HYPHENATED = re.compile(rf"[-\u2010]({_LETTERS})")
_NOVELTY_OR_FAMILY = re.compile(
    r"""[\s,(]{1,9}
    (?: (?:gen|sp|spec|comb)\.?\s?(?:nov\b|n\.|et\s) | n(?:ov)?\.\s?(?:sp|gen|g)\b
      | a\snew\s(?:species|genus) | (?<=\()[a-z]{2,30}(?:aceae|idae)\b )""",
    re.IGNORECASE | re.VERBOSE,
)
_UNNAMED_SPECIES = re.compile(r"\s{1,9}spp?\b", re.I)
_ITALICS = re.compile(r"<(?:i|em|italic)>\s?$", re.I)
_THE_GENUS = re.compile(r"\b(?:genus|genera|genre|gattung|g[eéê]nero)\s{1,9}$", re.I)

_GENERA_REMEMBERED = 20

_plain = lru_cache(1 << 14)(plain_word)


def find_names(text: str, names: NameSource | None = None) -> list[Mention]:
    """The scientific names in a text, in order, with their offsets.

    >>> [str(m.name) for m in find_names("Is Escherichia coli, like E. fergusonii, in Quercus?")]
    ['Escherichia coli', 'Escherichia fergusonii', 'Quercus']

    With `names` (the names themselves, a file of them, or a `NameDictionary`), only those are
    found. Without, the shipped lexicon and the shape of the words decide.
    """
    judge = shipped_lexicon() if names is None else as_dictionary(names)
    return list(_Scan(text, judge).mentions())


class _Scan:
    def __init__(self, text: str, judge: Judge) -> None:
        self._original = text
        self._text = blank_markup(text)
        self._judge = judge
        #: The genera met so far, under each way to abbreviate them, the latest last.
        self._genera: dict[str, dict[str, None]] = {}
        self._binomials: set[tuple[str, str]] = set()

    def mentions(self) -> Iterator[Mention]:
        resume_at = 0
        for word in _WORD.finditer(self._text):
            if word.start() >= resume_at and (mention := self._mention_at(word)):
                self._remember(mention.name)
                resume_at = mention.end
                yield mention

    def _mention_at(self, word: re.Match[str]) -> Mention | None:
        genus, capitalised = _unbroken(word[0]), word[0][0].isupper()
        if capitalised and genus in self._genera and (mention := self._abbreviated(word, genus)):
            return mention
        if not self._judge.may_be_genus(genus, capitalised):
            return None

        for epithet, start, end in self._epithets(word.end()):
            written = self._text[start:end]
            usual_case = word[0][:2].istitle() and written.islower()
            if "\n" in written and self._judge.lists(genus, _plain(written)):
                epithet = _plain(written)  # The line was broken at the epithet's own hyphen.
            context = Context(
                usual_case, self._is_announced(end) or self._is_italic(word.start(), end)
            )
            if self._judge.lists(genus, epithet) or (capitalised and self._may_guess(epithet)):
                if self._judge.is_binomial(genus, epithet, context):
                    return Mention(Name(genus.capitalize(), epithet), (word.span(), (start, end)))
                if shipped_lexicon().is_binomial(genus, epithet, context):
                    return None  # A species that the user's dictionary leaves out.
        if capitalised and self._is_genus(word, genus):
            return Mention(Name(genus.capitalize()), (word.span(),))
        return None

    def _abbreviated(self, word: re.Match[str], short: str) -> Mention | None:
        after_stop = word.end() + self._text.startswith(".", word.end())
        is_initials = self._text[max(word.start() - 2, 0) : word.start()][1:] == "."  # U.S.
        if is_initials or (after_stop == word.end() and len(short) > 1):
            return None
        genera = list(reversed(self._genera[short]))
        for epithet, start, end in self._epithets(after_stop):
            known = [genus for genus in genera if (genus, epithet) in self._binomials]
            if after_stop > word.end():
                known += [genus for genus in genera if self._judge.lists(genus, epithet)]
                context = Context(self._text[start:end].islower(), self._is_announced(end))
                if context.usual_case and self._may_guess(epithet):
                    known += [g for g in genera if self._judge.is_binomial(g, epithet, context)]
            if known:
                spans = (word.start(), after_stop), (start, end)
                return Mention(Name(known[0].capitalize(), epithet), spans)
        return None

    def _epithets(self, genus_end: int) -> Iterator[tuple[str, int, int]]:
        """Ways to read the next word, the longest first: with what is hyphened to it, and alone."""
        gap = _BEFORE_EPITHET.match(self._text, genus_end)
        word = gap and _WORD.match(self._text, gap.end())
        if not word or self._text[word.end() : word.end() + 1].isdigit():
            return
        tail = _HYPHENATED.match(self._text, word.end())
        if tail and not (word[0].islower() and tail[1].istitle()):  # "Aus bus-Cus dus" is two.
            yield f"{_unbroken(word[0])}-{_plain(tail[1])}", word.start(), tail.end()
        yield _unbroken(word[0]), *word.span()

    def _may_guess(self, epithet: str) -> bool:
        """Whether this can be an epithet that no list has. "coli-like" cannot."""
        head, hyphen, tail = epithet.partition("-")
        ordinary = shipped_lexicon().ordinary
        return can_be_epithet(epithet) and not (hyphen and (tail in ordinary or head in ordinary))

    def _is_genus(self, word: re.Match[str], genus: str) -> bool:
        start, end = word.span()
        flagged = (
            self._is_announced(end)
            or self._is_italic(start, end)
            or bool(_UNNAMED_SPECIES.match(self._text, end))
            or bool(_THE_GENUS.search(self._text, max(start - 20, 0), start))
        )
        is_known_here = genus in self._genera.get(genus[0], ())
        return is_known_here or self._judge.is_genus(genus, Context(True, flagged))

    def _is_announced(self, end: int) -> bool:
        return bool(_NOVELTY_OR_FAMILY.match(self._text, end))

    def _is_italic(self, start: int, end: int) -> bool:
        is_closed = self._original.startswith("</", end)
        return is_closed and bool(_ITALICS.search(self._original, max(start - 9, 0), start))

    def _remember(self, name: Name) -> None:
        genus = name.genus.lower()
        if name.epithet:
            self._binomials.add((genus, name.epithet))
        for size in range(1, min(len(genus), 4)):
            recent = self._genera.setdefault(genus[:size], {})
            recent.pop(genus, None)
            recent[genus] = None
            if len(recent) > _GENERA_REMEMBERED:
                del recent[next(iter(recent))]


def _unbroken(written: str) -> str:
    return _plain(written).replace("-", "")
