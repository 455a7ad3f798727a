"""The alternatives in which the same words are spaced otherwise. None of them is a mistake."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from whoosh_phonetic.planning import tokens
from whoosh_phonetic.planning.analysis import is_minor
from whoosh_phonetic.planning.conditions import Phrase, Terms, all_of
from whoosh_phonetic.planning.plan import Alternative
from whoosh_phonetic.planning.syntax import Text
from whoosh_phonetic.planning.words import WordAlternatives
from whoosh_phonetic.ranking.record_scores import JOINED
from whoosh_phonetic.taxa.lexicon import shipped_lexicon

#: What the characters of an unspaced run count for, if a record has them apart, or only in pairs.
SCATTERED, IN_PAIRS = 0.8, 0.9

_SHORTEST_HALF = 3


def as_one_word(as_words: WordAlternatives, text: Text, places: range) -> Iterator[Alternative]:
    """Email for E-mail, USSR for U.S.S.R. and for u s s r, and healthcare for health care."""
    words = as_words.words[places.start : places.stop]
    everyday = shipped_lexicon().everyday
    placed = [(w.text, w.span[0] - text.start, w.span[1] - text.start) for w in words]
    found = {where: (term, 1.0) for term, where in tokens.compounds(text.text, placed)}
    for is_letter, run in groupby(range(len(words)), lambda at: _is_letter(words[at].text)):
        if is_letter and len(some := list(run)) > 1:
            joined = "".join(words[at].text for at in some)
            found.setdefault(range(some[0], some[-1] + 1), (joined, JOINED))
    for at, (left, right) in enumerate(pairwise(words)):
        is_right = all(
            as_words.forms(e) or as_words.words[e].text in everyday for e in places[at : at + 2]
        )
        is_code = _is_letter(left.text) and right.text.isdigit()  # B 12
        if (is_right or is_code) and not (
            is_minor(left) or is_minor(right) or tokens.is_unspaced(left.text)
        ):
            found.setdefault(range(at, at + 2), (left.text + right.text, JOINED))
    held = as_words.index.known([term for term, _ in found.values()], text.scope) if found else ()
    for where, (term, closeness) in found.items():
        if term in held:
            mine, slot = places[where.start : where.stop], as_words.index.forms(term, text.scope)
            condition = Terms(frozenset(slot), text.scope)
            yield Alternative(mine, "join", condition, (slot,), text.scope, closeness)


def as_two_words(as_words: WordAlternatives, at: int) -> Iterator[Alternative]:
    """Wild flower for wildflower."""
    index, word, everyday = as_words.index, as_words.words[at], shipped_lexicon().everyday
    cuts = range(_SHORTEST_HALF, len(word.text) - _SHORTEST_HALF + 1) if word.text.isalpha() else ()
    for start, end in ((word.text[:cut], word.text[cut:]) for cut in cuts):
        if start in everyday and end in everyday and not is_minor(word._replace(text=start)):
            ends = index.forms(end, word.scope) if index.known([start], word.scope) else {}
            beside = Phrase((frozenset([start]), frozenset(ends)), word.scope)
            if ends and index.count([beside])[0]:
                slots = index.forms(start, word.scope), ends
                yield Alternative(range(at, at + 1), "split", beside, slots, word.scope, JOINED)


def in_runs(as_words: WordAlternatives, places: range) -> Iterator[Alternative]:
    """The characters of Han, kana or Hangul as neighbours, which the index has in pairs."""
    words = as_words.words
    runs: list[list[int]] = []
    for at in (at for at in places if tokens.is_unspaced(words[at].text)):
        if runs and runs[-1][-1] == at - 1 and words[at - 1].touches(words[at]):
            runs[-1].append(at)
        else:
            runs.append([at])
    for run in (run for run in runs if len(run) > 1):
        scope = words[run[0]].scope
        pairs = {range(a, b + 1): words[a].text + words[b].text for a, b in pairwise(run)}
        held = {pair: Terms(frozenset([pair]), scope) for pair in pairs.values()}
        slots = tuple({words[at].text: 1.0} for at in run)
        yield Alternative(range(run[0], run[-1] + 1), "join", all_of(held.values()), slots, scope)
        for where, pair in pairs.items() if len(run) > 2 else ():
            mine = slots[where.start - run[0] : where.stop - run[0]]
            yield Alternative(where, "join", held[pair], mine, scope, IN_PAIRS)


def _is_letter(term: str) -> bool:
    return len(term) == 1 and term.isascii() and term.isalpha()
