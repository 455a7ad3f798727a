"""Examples for the table of words.

Indexes of several sizes are drawn from word counts. Each is asked for misspellings of its words,
and for things that it lacks, to which the right answer is none. English misspellings are real,
and those of other languages are generated.
"""

import random
from collections import Counter, defaultdict
from functools import partial
from itertools import accumulate, islice

from whoosh.lang.porter import stem

from benchmarks import foreign_slips
from benchmarks.common import read_rows
from whoosh_phonetic import FuzzySoundex
from whoosh_phonetic.spelling.candidates import candidates, first_look
from whoosh_phonetic.spelling.model import Evidence
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import WordList
from whoosh_phonetic.spelling.words import evidence

PENALTY = 4
#: All of the typing errors would drown the pupils' misspellings.
TYPOS = 14_000
#: Words in each index, repeats included, and how many such indexes.
SIZES = [(60, 200), (1000, 40), (20_000, 8), (300_000, 4)]
QUERIES_OF_A_SIZE = 4000
LANGUAGES = {"ru": 6000, "uk": 1000, "el": 1500, "ko": 500} | dict.fromkeys(
    ["es", "pt", "it", "fr", "de", "nl", "pl"], 1000
)
#: Counts of documents, and what people search for, are flatter than counts in running text.
FLATTENING = 0.7
KINDS = {"misspelled": 0.7, "absent": 0.18, "absent and misspelled": 0.08, "gibberish": 0.04}


def vocabulary_of(counts):
    return Vocabulary([WordList.of(counts, FuzzySoundex())])


def english(data):
    """The counts, as in an index of 27 million words, and the two lists of misspellings."""
    folder = data / "english"
    counts = {word: max(int(n) // 20_000, 1) for word, n in read_rows(folder / "words.tsv")}
    return counts, [read_rows(folder / f"{each}_train.tsv") for each in ("birkbeck", "typos")]


def first_looks(data):
    counts, sources = english(data)
    vocabulary, rng = vocabulary_of(counts), random.Random(0)
    for typed, meant in (pair for pairs in sources for pair in rng.sample(pairs, 1000)):
        found = vocabulary.resembling(typed)
        if meant in found.terms and typed not in counts:
            yield Evidence((), first_look(typed, found)), found.terms.index(meant)


def examples(data):
    rng = random.Random(0)
    counts, sources = english(data)
    whole = vocabulary_of(counts)
    for typed, meant in sources[0] + rng.sample(sources[1], TYPOS):
        if typed not in counts:
            yield from example(typed, meant, whole)
    # A real word that an index lacks is often a prefix or an ending away from one that it has.
    for word in rng.sample(list(counts), 4000):
        yield from example(word, None, whole)
    # No lexicon has every word that a prefix can make, so these are weighed as if unlisted.
    derived = [w for w in counts if len(w) > 7 and (w[2:] in counts or w[3:] in counts)]
    for word in rng.sample(derived, 1500):
        for known, right in example(word, None, whole):
            unlisted = {name: 0 for name in known.dense if name.endswith(("real word", "day word"))}
            yield known._replace(dense=known.dense | unlisted), right

    slips = [defaultdict(list) for _ in sources]
    for by_word, pairs in zip(slips, sources, strict=True):
        for wrong, correct in pairs:
            by_word[correct].append(wrong)

    def misspell(word):
        return rng.choice(rng.choice(slips).get(word) or [None])

    draw = drawing(rng, dict(islice(counts.items(), 30, None)))
    for size, copies in SIZES:
        for _ in range(copies):
            index = Counter(draw(size))
            # Documents have slips too, and those should not draw other slips to them.
            index.update(filter(None, map(misspell, rng.sample(list(index), len(index) // 20))))
            yield from asked(rng, index, draw, misspell, QUERIES_OF_A_SIZE // copies)
    for language, queries in LANGUAGES.items():
        draw = drawing(rng, foreign_slips.common_words(language, 60_000))
        misspell_it = partial(foreign_slips.misspelled, rng, language=language)
        for size in (2000, 300_000):
            yield from asked(rng, Counter(draw(size)), draw, misspell_it, queries // 2)


def drawing(rng, counts):
    words, weights = list(counts), list(accumulate(n**FLATTENING for n in counts.values()))
    return lambda count: rng.choices(words, cum_weights=weights, k=count)


def asked(rng, index, draw, misspell, count):
    vocabulary, words = vocabulary_of(index), list(index)
    # People choose telling words, so rare ones are asked for more than their share.
    weights = list(accumulate(index[word] ** 0.5 for word in words))
    for kind in rng.choices(list(KINDS), KINDS.values(), k=count):
        typed = meant = None
        for _ in range(30):
            if kind == "misspelled":
                (meant,) = rng.choices(words, cum_weights=weights)
                typed = misspell(meant)
            elif kind == "gibberish":
                typed = "".join(rng.choices(sorted(set("".join(draw(60)))), k=rng.randint(4, 10)))
            elif (meant := draw(1)[0]) not in index:
                typed = meant if kind == "absent" else misspell(meant)
            if typed and typed not in index:
                yield from example(typed, meant, vocabulary)
                break


def example(typed, meant, vocabulary):
    """Another form of the word will do, if the word itself is not there."""
    found = candidates(typed, [vocabulary], widely=True)
    words = [each.word for each in found]
    forms = [meant, *(each for each in words if meant and stem(each) == stem(meant))]
    right = next((words.index(each) for each in forms if each in words), None)
    # Where the shortlist lost the word, none is not the right answer either.
    if found and (right is not None or not (meant and vocabulary.count(meant))):
        known = evidence(typed, found, vocabulary.total)
        if all(mine != its for mine, its in known.pairs):
            yield known, right
