"""The alternatives for an ordinary word: itself, corrections, splits, joins and completions."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from rapidfuzz.distance import OSA

from whoosh_phonetic.planning.conditions import Terms, all_of
from whoosh_phonetic.planning.index import Index
from whoosh_phonetic.planning.plan import Alternative, Kind, Slot, Word, in_case_of
from whoosh_phonetic.spelling.word_list import is_word
from whoosh_phonetic.spelling.words import Correction
from whoosh_phonetic.taxa.lexicon import shipped_lexicon

#: Of a longer query, the words past this many are matched only as they were typed.
MOST_WORDS_BY_SOUND = 64
#: How many of a word's completions and far-fetched corrections are tried beside the other words.
MOST_TRIED = 16
#: The closeness of what was chosen because nothing closer had a document.
FAR_FETCHED = 0.7

# A digit, snake_case, an address or a file's name, camelCase, or an acronym.
_IDENTIFIER = re.compile(r"[\d_@]|\w[./:]/?/?\w\w|^[a-z]+[A-Z][a-z]|^\W*[A-Z]{1,4}\W*$")
_SHORTEST_START = 3


def is_identifier(text: str) -> bool:
    return bool(_IDENTIFIER.search(text))


def likeness_of(score: float) -> float:
    """Puts a name's score, from 0 to 1, on the scale of a word's likeness."""
    return 12 + 25 * math.log(max(score, 1e-9))


class WordAlternatives:
    def __init__(self, index: Index, words: Sequence[Word]) -> None:
        self.index, self.words = index, words
        self._forms: dict[int, dict[str, float]] = {}
        self._facts: dict[int, dict[str, float]] = {}

    def forms(self, at: int) -> dict[str, float]:
        if at not in self._forms:
            word = self.words[at]
            others = self.index.known(word.others, word.scope) if word.others else ()
            self._forms[at] = dict.fromkeys(sorted(others), 1.0) | self.index.forms(
                word.text, word.scope
            )
        return self._forms[at]

    def written(self, at: int) -> Alternative:
        forms, scope = self.forms(at), self.words[at].scope
        return Alternative(
            range(at, at + 1), "written", Terms(frozenset(forms), scope), (forms,), scope
        )

    def corrected(self, at: int, meant: Correction, *, is_doubtful: bool = False) -> Alternative:
        likeness = meant.likeness if meant.chance else likeness_of(meant.weight)
        closeness = FAR_FETCHED if is_doubtful else meant.weight
        evidence = self.evidence_for(at, meant.word, likeness)
        place = range(at, at + 1)
        return self._change(place, "correction", [meant.word], evidence, closeness, is_doubtful)

    def evidence_for(self, at: int, meant: str, likeness: float) -> dict[str, float]:
        kind = "for a known word" if self.forms(at) else "for an unknown word"
        edits = OSA.distance(self.words[at].text, meant)
        evidence = {"": 1, "likeness": likeness, "one edit": edits == 1, **self._about(at)}
        return {f"correction {kind} {name}": value for name, value in evidence.items()}

    def far_fetched(self, at: int, possible: Sequence[Correction]) -> Iterator[Alternative]:
        """Among documents that have the other words, how common a word is elsewhere says little."""
        distinct = {each.word: each for each in sorted(possible, key=lambda e: -e.likeness)}
        others = (each for word, each in distinct.items() if word not in self.forms(at))
        return (self.corrected(at, each, is_doubtful=True) for each in islice(others, MOST_TRIED))

    def respaced(self, at: int) -> Iterator[Alternative]:
        """With a space put in or taken out, or with the rest of the word."""
        yield from self.joins(at)
        yield from self.splits(at)
        yield from self._completions(at)

    def joins(self, at: int) -> Iterator[Alternative]:
        for first in range(max(at - 1, 0), min(at + 1, len(self.words) - 1)):
            left, right = self.words[first : first + 2]
            whole = left.text + right.text
            if left.touches(right) and is_word(whole) and self.index.known([whole], left.scope):
                pair = range(first, first + 2)
                known = sum(
                    bool(self.forms(each)) or self.words[each].need == "extra" for each in pair
                )
                evidence = {
                    "join": 1,
                    "join of known words": known,
                    "join, log length": math.log(len(whole)),
                }
                yield self._change(pair, "join", [whole], evidence)

    def splits(self, at: int) -> Iterator[Alternative]:
        text, scope = self.words[at].text, self.words[at].scope
        halves = [(text[:cut], text[cut:]) for cut in range(2, len(text) - 1)] * is_word(text)
        starts = self.index.known([start for start, _ in halves], scope)
        ends = self.index.known([end for start, end in halves if start in starts], scope)
        for start, end in halves:
            if start in starts and end in ends:
                evidence = {"": 1, "shorter part": min(len(start), len(end), 5), **self._about(at)}
                named = {f"split {name}": value for name, value in evidence.items()}
                yield self._change(range(at, at + 1), "split", [start, end], named)

    def _completions(self, at: int) -> Iterator[Alternative]:
        text, scope = self.words[at].text, self.words[at].scope
        counts = {
            term: count
            for each in (self.index.vocabularies(scope) if len(text) >= _SHORTEST_START else ())
            for term, count in each.completions(text, MOST_TRIED).items()
            if term != text and term not in self.forms(at)
        }
        for term in sorted(counts, key=lambda term: (-counts[term], term))[:MOST_TRIED]:
            evidence = {
                "": 1,
                "log letters added": math.log(len(term) - len(text)),
                "letters typed": min(len(text), 8),
                "of the last word": at == len(self.words) - 1,
                "of a known word": bool(self.forms(at)),
                **self._about(at),
            }
            named = {f"completion {name}": value for name, value in evidence.items()}
            yield self._change(range(at, at + 1), "completion", [term], named)

    def _about(self, at: int) -> dict[str, float]:
        if at not in self._facts:
            self._facts[at] = self._facts_on(at)
        return self._facts[at]

    def _facts_on(self, at: int) -> dict[str, float]:
        text, lexicon = self.words[at].text, shipped_lexicon()
        documents = sum(each.count(text) for each in self.index.vocabularies(self.words[at].scope))
        return {
            "of a real word": text in lexicon.ordinary,
            "of an everyday word": text in lexicon.everyday,
            "log documents as typed": math.log1p(documents),
        }

    def _change(
        self,
        words: range,
        kind: Kind,
        meant: Sequence[str],
        evidence: dict[str, float],
        closeness: float = FAR_FETCHED,
        is_doubtful: bool = True,
    ) -> Alternative:
        first, last = self.words[words.start], self.words[words[-1]]
        slots: list[Slot] = [self.index.forms(word, first.scope) for word in meant]
        condition = all_of(Terms(frozenset(slot), first.scope) for slot in slots)
        change = (first.span[0], last.span[1]), in_case_of(first.typed, " ".join(meant))
        return Alternative(
            words,
            kind,
            condition,
            (*slots,),
            first.scope,
            closeness,
            (change,),
            evidence,
            is_doubtful,
        )
