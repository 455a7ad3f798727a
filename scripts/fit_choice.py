"""Fit the weights that choose among a query's alternatives: python -m scripts.fit_choice DATA

Words of a document are mistyped in each everyday way, and the planner is asked what they meant.
Each choice that it faces is an example. So are those where nothing else was meant.
"""

import json
import random
from collections import defaultdict
from itertools import chain
from pathlib import Path
from unittest.mock import patch

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA
from whoosh import analysis, fields, qparser
from whoosh.filedb.filestore import RamStorage
from whoosh.lang.porter import stem

from benchmarks import foreign_slips
from benchmarks.common import arguments, read_rows
from benchmarks.relevance import WORD
from scripts.fitting import fit_choices
from whoosh_phonetic import BulkWriter, PhoneticPlugin
from whoosh_phonetic.planning import choice

WEIGHTS = Path(choice.__file__).parent / "data" / "choice.json"
KINDS = {
    "misspelled": 4, "noise": 1.5, "real word": 1.5, "run together": 1, "stray space": 1,
    "half typed": 1.5, "no answer": 6, "absent": 2,
}  # fmt: skip
#: Which texts, how many of them, whether they are stemmed, and how many queries.
INDEXES = [("abstracts", 800, False, 4000), ("abstracts", 400, True, 2000)]
INDEXES += [("articles", 15_000, False, 3000), *[("government_titles", 40, False, 100)] * 20]


class Typist:
    def __init__(self, rng, texts, slips, english):
        self.rng, self.slips, self.english = rng, slips, english
        self.documents = [WORD.findall(text.lower()) for text in texts]
        self.vocabulary = sorted(set(chain(*self.documents)))

    def query(self, kind):
        """What is typed, and the words that were meant. None if these words will not do."""
        rng, count = self.rng, self.rng.choice([1, 2, 2, 3, 3, 3, 4])
        words = rng.choice(self.documents)
        is_quoted = count > 1 and rng.random() < 0.15
        is_small = is_quoted or (kind == "real word" and rng.random() < 0.3)
        words = [w for w in words if is_small or (len(w) > 2 and w not in analysis.STOP_WORDS)]
        if len(words) < count:
            return None
        start = rng.randrange(len(words) - count + 1)
        is_scattered = not is_quoted and rng.random() < 0.35
        words = rng.sample(words, count) if is_scattered else words[start : start + count]
        at = count - 1 if kind == "half typed" and rng.random() < 0.9 else rng.randrange(count)
        typed = (
            self._mistyped(kind, words[at], words[at + 1 : at + 2]) if words[at].isalpha() else ""
        )
        if not typed or typed == words[at]:
            return None
        text = " ".join([*words[:at], typed, *words[at + 1 + (kind == "run together") :]])
        meant = None if kind in ("no answer", "absent") else words
        return f'"{text}"' if is_quoted else text, meant, typed

    def _mistyped(self, kind, word, following):
        rng = self.rng
        if kind in ("misspelled", "noise"):
            by_finger = len(word) > 3 and foreign_slips.by_finger(rng, word, "en")
            return rng.choice(rng.choice(self.slips).get(word) or [by_finger])
        if kind == "real word":
            near = process.extract(word, self.vocabulary, scorer=OSA.distance, score_cutoff=1)
            listed = [w for each in self.slips for w in each.get(word, ()) if w in self.english]
            options = [w for w in [*(w for w, _, _ in near), *listed] if stem(w) != stem(word)]
            return rng.choice(options or [""])
        if kind == "run together":
            return following and word + following[0]
        if kind == "stray space":
            return (
                len(word) > 3 and word[: (cut := rng.randint(1, len(word) - 1))] + " " + word[cut:]
            )
        if kind == "half typed":
            return len(word) > 4 and word[: rng.randint(3, len(word) - 2)]
        others = rng.choice(self.documents) if kind == "no answer" else self.english
        return rng.choice([*others][:20_000] or [""])


def examples(rng, typist, texts, is_stemmed, count):
    kinds = rng.choices(list(KINDS), KINDS.values(), k=3 * count)
    queries = [(kind, *each) for kind in kinds if (each := typist.query(kind))][:count]
    noise = [typed for kind, _, _, typed in queries if kind == "noise"]
    analyzer = analysis.StemmingAnalyzer() if is_stemmed else analysis.StandardAnalyzer()
    index = RamStorage().create_index(fields.Schema(text=fields.TEXT(analyzer)))
    with BulkWriter(index) as writer:
        for text in [*texts, *noise]:
            writer.add_document(text=text)
    parser, found, evidence_on = qparser.QueryParser("text", index.schema), [], choice.evidence_on
    parser.add_plugin(PhoneticPlugin(retry=True))
    same = stem if is_stemmed else str

    def noting(clause, together, index):
        """The planner goes on as if it knew the answer."""
        rows, wanted = evidence_on(clause, together, index), set(map(same, meant or ()))
        said = [set(map(same, each.changes[0][1].split())) for each in together]
        right = next((at for at, words in enumerate(said) if words <= wanted), len(rows))
        found.append((rows, right))
        return [{"": 1 if at == right else -1} for at in range(len(rows))]

    knowing = patch.multiple(choice, evidence_on=noting, weigh=lambda rows: [r[""] for r in rows])
    with index.searcher() as searcher, knowing:
        for _, text, meant, _ in queries:  # noqa: B007 - `noting` reads it
            searcher.search(parser.parse(text), limit=1, optimize=False)
    return found


def main():
    data, rng = arguments(__doc__).parse_args().data, random.Random(0)
    english = dict(read_rows(data / "english" / "words.tsv"))
    slips = [defaultdict(list), defaultdict(list)]
    for by_word, name in zip(slips, ("birkbeck", "typos"), strict=True):
        for wrong, correct in read_rows(data / "english" / f"{name}_train.tsv"):
            by_word[correct].append(wrong)
    found = []
    for name, size, is_stemmed, count in INDEXES:
        rows = rng.sample(read_rows(data / "catalogues" / f"{name}.tsv"), size)
        texts = [row[1] for row in rows]
        found += examples(rng, Typist(rng, texts, slips, english), texts, is_stemmed, count)
    names = sorted({name for rows, _ in found for row in rows for name in row})
    tables = [
        np.array([[row.get(n, 0) for n in names] for row in [*rows, {}]], float)
        for rows, _ in found
    ]
    weights = fit_choices(tables, [right for _, right in found], penalty=0.5).round(3).tolist()
    text = json.dumps(dict(zip(names, weights, strict=True)), indent=1)
    WEIGHTS.write_text(text + "\n")
    print(text)


if __name__ == "__main__":
    main()
