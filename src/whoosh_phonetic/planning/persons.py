"""Words that go by their sound even when they are spelled right: authors, Greek and Thai."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, product

from whoosh_phonetic.phonetics.words import PARTICLES, plain_spelling, split_words
from whoosh_phonetic.planning.choice import choose
from whoosh_phonetic.planning.conditions import Person, Prefix, Scope, Terms, all_of, any_of
from whoosh_phonetic.planning.index import Index
from whoosh_phonetic.planning.plan import Alternative, Clause, Word, in_case_of
from whoosh_phonetic.planning.scientific_names import name_evidence
from whoosh_phonetic.planning.stop_words import NO_SOUND_ALIKES, is_stop_word
from whoosh_phonetic.planning.syntax import Text
from whoosh_phonetic.planning.words import MOST_WORDS_BY_SOUND
from whoosh_phonetic.ranking.record_scores import INITIAL_SCORE, JOINED, SURELY_JOINED
from whoosh_phonetic.spelling.names import LEAST_NAME_SCORE
from whoosh_phonetic.spelling.nicknames import NICKNAME_SCORE, nicknames_of
from whoosh_phonetic.spelling.scripts import surname_and_forename
from whoosh_phonetic.spelling.variants import in_other_scripts, name_variants

#: In words, or in characters of Han or Hangul.
_LONGEST_NAME = 4


def by_sound(text: Text, index: Index, *, as_written: bool = False) -> Clause:
    """Every word of the text. In the scope of persons, they must be those of one person."""
    found = list(split_words(text.text))
    words = [
        Word(word, text.text[a:b], (text.start + a, text.start + b), text.scope, "required")
        for word, a, b, _ in found
        if not (word.isdigit() and len(word) == 4 and text.scope == "person" and len(found) > 1)
    ]
    words = [each for word in words for each in _as_initials(word, index)]
    words = [word for word in words if not is_stop_word(word.typed) or _is_initial(word)] or words
    # The surname is the word before a comma, or else the last one. An initial won't do for it.
    whole = [at for at, word in enumerate(words) if not _is_initial(word)]
    before_comma = (at for at in whole if text.text.startswith(",", words[at].span[1] - text.start))
    surname = next(before_comma, max(whole, default=0))

    alternatives = [each for at in range(len(words)) for each in _written(words, at, index)]
    if not as_written:
        for at, word in enumerate(words[:MOST_WORDS_BY_SOUND]):
            alternatives += variants(words, range(at, at + 1), text.scope, index)
            if text.scope == "person" and len(words) > 1:
                alternatives += _as_forename(word, at, index, is_surname=at == surname)
        for at, (left, right) in enumerate(pairwise(words[:MOST_WORDS_BY_SOUND])):
            alternatives += _joined(words, range(at, at + 2), left, right, index)
        alternatives += respaced_across(words, range(len(words)), text, index)
        alternatives += _initials_as_one(words[:MOST_WORDS_BY_SOUND], index)
    clause = Clause(words, alternatives)
    if text.scope == "person" and len(words) > 1:
        each_word = (any_of(e.condition for e in clause.covering(at)) for at in clause.counted)
        clause = replace(clause, filters=[Person(tuple(dict.fromkeys(each_word)))])
    return choose(clause, index, lambda at: (), lambda at: (), retry=False) or clause


def variants(
    words: Sequence[Word],
    places: range,
    scope: Scope,
    index: Index,
    share: float = 1,
    least: float = LEAST_NAME_SCORE,
) -> Iterator[Alternative]:
    """Other spellings of these words, taken as one."""
    some = [words[at] for at in places]
    first, last, typed = some[0], some[-1], "".join(word.typed.lower() for word in some)
    if _is_initial(first) or any(map(str.isdigit, typed)):
        return
    for vocabulary in index.vocabularies(scope):
        for each in name_variants(typed, vocabulary, least, "-".join(w.typed for w in some)):
            if each.term not in NO_SOUND_ALIKES:
                change = (first.span[0], last.span[1]), in_case_of(first.typed, each.term)
                found = _of_terms(places, {each.term: 1.0}, scope, share * each.weight)
                if plain_spelling(each.term) == plain_spelling(typed):
                    yield found
                else:
                    yield replace(found, changes=(change,), evidence=name_evidence(each.weight))


def respaced_across(
    words: Sequence[Word], places: range, text: Text, index: Index, share: float = JOINED
) -> Iterator[Alternative]:
    """Words that another script writes as one, or as two: Shen Congwen is 沈從文."""
    scope, places = "sound" if text.scope == "sound" else "person", places[:MOST_WORDS_BY_SOUND]
    runs = (range(at, at + n) for at in places for n in range(1, _LONGEST_NAME + 1))
    for run, vocabulary in product((r for r in runs if r[-1] in places), index.vocabularies(scope)):
        span = words[run[0]].span[0], words[run[-1]].span[1]
        typed = text.text[span[0] - text.start : span[1] - text.start]
        for parts in [[typed]] * (len(run) > 1) + surname_and_forename(typed):
            found = [in_other_scripts(part, vocabulary) for part in parts]
            if all(found):
                slots = tuple({each.term: each.weight for each in some} for some in found)
                each = tuple(Terms(frozenset(slot), scope) for slot in slots)
                score = min(some[0].weight for some in found)
                meant = " ".join(some[0].term.title() for some in found)
                yield Alternative(
                    run,
                    "person",
                    Person(each) if len(each) > 1 and scope == "person" else all_of(each),
                    slots,
                    scope,
                    share * score,
                    changes=((span, meant),),
                    evidence=name_evidence(score),
                )


def _as_initials(word: Word, index: Index) -> list[Word]:
    """JRR, unless that is a name."""
    is_capitals = word.typed.isupper() and word.text.isalpha() and 1 < len(word.text) <= 3
    if not is_capitals or index.known([word.text], word.scope):
        return [word]
    letters = enumerate(word.text, word.span[0])
    return [word._replace(text=f"{c}.", typed=c.upper(), span=(at, at + 1)) for at, c in letters]


def _initials_as_one(words: Sequence[Word], index: Index) -> Iterator[Alternative]:
    """J.R.R. for JRR, as PubMed writes it."""
    for are_initials, group in groupby(range(len(words)), lambda at: _is_initial(words[at])):
        run = list(group)
        letters = "".join(words[at].text.rstrip(".") for at in run)
        if are_initials and len(run) > 1 and index.known([letters], scope := words[0].scope):
            yield _of_terms(range(run[0], run[-1] + 1), {letters: 1.0}, scope, JOINED)


def _written(words: Sequence[Word], at: int, index: Index) -> Iterator[Alternative]:
    word = words[at]
    letter = word.text.rstrip(".")
    spellings = [letter, f"{letter}."] if _is_initial(word) else [word.text]
    if terms := index.known(spellings, word.scope):
        yield replace(
            _of_terms(range(at, at + 1), dict.fromkeys(terms, 1.0), word.scope), kind="written"
        )


def _as_forename(word: Word, at: int, index: Index, *, is_surname: bool) -> Iterator[Alternative]:
    place = range(at, at + 1)
    if _is_initial(word):
        start = Prefix(word.text.rstrip("."), word.scope)
        yield Alternative(place, "person", start, (), word.scope, INITIAL_SCORE)
        lists = [each for vocabulary in index.vocabularies(word.scope) for each in vocabulary.lists]
        if terms := {term for each in lists for term in each.scripts.beginning(start.start)}:
            yield Alternative(
                place, "person", Terms(frozenset(terms), word.scope), (), word.scope, INITIAL_SCORE
            )
        return
    initial = [] if is_surname else [f"{word.text[0]}."]
    for others, score in [(nicknames_of(word.text), NICKNAME_SCORE), (initial, INITIAL_SCORE)]:
        if terms := index.known(others, word.scope):
            yield _of_terms(place, dict.fromkeys(terms, 1.0), word.scope, score)


def _joined(
    words: Sequence[Word], pair: range, left: Word, right: Word, index: Index
) -> Iterator[Alternative]:
    """Van Deusen for Vandeusen, and Mary Ann for Maryann."""
    whole = left.text.rstrip(".") + right.text
    if index.known([whole], left.scope):
        yield _of_terms(pair, {whole: 1.0}, left.scope, JOINED)
    is_one_word = left.text in PARTICLES or left.span[1] == right.span[0]
    for each in variants(words, pair, left.scope, index, JOINED):
        if is_one_word or each.closeness >= SURELY_JOINED:
            yield each


def _of_terms(
    places: range, terms: dict[str, float], scope: Scope, closeness: float = 1
) -> Alternative:
    return Alternative(places, "person", Terms(frozenset(terms), scope), (terms,), scope, closeness)


def _is_initial(word: Word) -> bool:
    letter = word.text.rstrip(".")
    return len(letter) == 1 and letter.upper() != letter
