"""Fit the table of each script: python -m scripts.fit_scripts DATA

The chances come from forward-backward EM on the `_train` files. A fifth of the pairs is first kept
out, to find the odds at which the same share of unrelated names passes in every script.
"""

import json
import random
from collections import Counter, defaultdict
from itertools import compress

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from benchmarks.common import arguments, read_rows
from scripts.fit_spelling import TABLES as FOLDER
from scripts.fitting import fit_yes_or_no
from whoosh_phonetic._support.batches import batched
from whoosh_phonetic.phonetics.words import normalize_word
from whoosh_phonetic.spelling import transliteration as model
from whoosh_phonetic.spelling.scripts import CUSTOMARY, TABLES, script_of, table_scores
from whoosh_phonetic.spelling.transliteration import LONGEST_PIECE, Transliteration

PLAIN_ROUNDS, ROUNDS_IN_CONTEXT = 5, 2
MOST_PAIRS, MOST_PIECES, FEWEST_USES = 36_000, 500, 8
#: The first rounds favour one letter for one. Otherwise letters learn their neighbours' pieces.
BY_LENGTH = np.array([0.1, 1, 0.2, 0.01, 0.001])
#: The share of unrelated pairs of names that passes the default threshold.
LET_THROUGH = 1 / 1000


def word_pairs(data, script):
    """Whole names go word by word if they have as many on each side, and else as one word."""
    for path in sorted((data / "names").glob(f"{script}_*train.tsv"), reverse=True):
        for typed, name in () if "spellings" in path.name else read_rows(path):
            latin, own = typed.replace("-", " ").split(), name.replace("-", " ").split()
            for a, b in zip(latin, own, strict=True) if len(latin) == len(own) else [(typed, name)]:
                if script_of(b) == script:
                    yield b, model.latin_letters(a)


def read_pairs(data, script):
    pairs = {(model.own_letters(own), latin): None for own, latin in word_pairs(data, script)}
    fitting = [(own, latin) for own, latin in pairs if 0 < len(own) < 26 and 0 < len(latin) < 26]
    return random.Random(0).sample(fitting, min(len(fitting), MOST_PAIRS))


def customary(data, script):
    """Pairs that come up again and again, though their letters fit badly."""
    pairs = Counter((normalize_word(own), latin) for own, latin in word_pairs(data, script))
    uses = Counter(word for pair in pairs.elements() for word in pair)
    found = defaultdict(list)
    for (own, latin), count in sorted(pairs.items()):
        is_usual = count > 1 and 4 * count >= max(uses[own], uses[latin]) and len(latin) > 1
        if is_usual and table_scores(script, [model.own_letters(own)], [latin])[0] < CUSTOMARY:
            found[latin].append(own)
    return found


def table_of(contexts, pieces, counts, background, weights=()):
    rows, columns = np.nonzero(counts >= 0.1)
    return {
        "contexts": np.array(contexts),
        "pieces": np.array(pieces),
        "rows": rows.astype(np.int16),
        "columns": columns.astype(np.int16),
        "counts": counts[rows, columns].round(1).astype(np.float16),
        "background": background.astype(np.float16).astype(np.float32),
        "weights": np.array(weights),
    }


def expected_counts(table, pairs, shape, doubt):
    """How often each context gives each piece. A pair likelier by chance counts for little."""
    counts = np.zeros(shape[0] * shape[1])
    for batch in batched(sorted(pairs, key=lambda pair: (len(pair[0]), len(pair[1]))), 1000):
        words, latin = zip(*batch, strict=True)
        steps, sizes = (
            table.steps(words, latin) * (1 if doubt else BY_LENGTH),
            list(map(len, latin)),
        )
        before = np.pad(model.forward(steps), [(0, 0), (0, 0), (LONGEST_PIECE, 0)])
        total = before[-1, np.arange(len(batch)), np.add(sizes, LONGEST_PIECE)]
        by_chance = np.exp(list(map(table.by_chance, latin))) * doubt
        after = np.zeros((len(batch), steps.shape[2]))
        after[np.arange(len(batch)), sizes] = 1 / (total + by_chance + 1e-300)
        contexts, endings = table.contexts(words), table.endings(latin)
        keys, weights = [], []
        for at in reversed(range(steps.shape[1])):
            onward = steps[:, at] * after[..., None]
            used = sliding_window_view(before[at], LONGEST_PIECE + 1, axis=1)[..., ::-1] * onward
            pair, place, size = np.nonzero(used > 1e-3)
            keys.append(contexts[pair, at] * shape[1] + endings[pair, place, size, None])
            weights.append(used[pair, place, size].repeat(4))
            after = sum(
                np.pad(onward[:, n:, n], [(0, 0), (0, n)])[:, : after.shape[1]]
                for n in range(LONGEST_PIECE + 1)
            )
        np.add.at(counts, np.concatenate(keys).ravel(), np.concatenate(weights))
    counts = counts.reshape(shape)
    counts[:2] = 0
    return counts


def train(pairs):
    marked = (f"^{own}$" for own, _ in pairs)
    uses = Counter(
        c for w in marked for at in range(len(w) - 2) for c in model.contexts_of(w[at : at + 3])
    )
    letters = ["?0", "?1", *sorted(c for c in uses if len(c) == 1)]
    in_context = [*letters, *sorted(c for c, n in uses.items() if len(c) > 1 and n >= FEWEST_USES)]
    sizes = range(LONGEST_PIECE + 1)
    seen = Counter(w[at : at + n] for _, w in pairs for n in sizes for at in range(len(w) - n + 1))
    pieces = ["?0", "?1", *(piece for piece, _ in seen.most_common(6000))]
    background = np.full((27, 27), 0.1)
    for _, latin in pairs:
        np.add.at(background, (model.letter_ids(latin)[:-1], model.letter_ids(latin)[1:]), 1)
    background = np.log(background / background.sum(axis=1, keepdims=True))

    contexts, counts = letters, np.zeros((len(letters), len(pieces)))
    for done in range(PLAIN_ROUNDS + ROUNDS_IN_CONTEXT):
        if done == PLAIN_ROUNDS:
            kept = np.sort(
                np.argsort(-counts.sum(axis=0) - 1e9 * (np.arange(len(pieces)) < 29))[:MOST_PIECES]
            )
            pieces, contexts = [pieces[at] for at in kept], in_context
            counts = np.pad(counts[:, kept], [(0, len(contexts) - len(letters)), (0, 0)])
        table = Transliteration(table_of(contexts, pieces, counts, background))
        counts = expected_counts(
            table,
            pairs if done >= PLAIN_ROUNDS - 1 else pairs[:6000],
            counts.shape,
            (done > 1) / 20,
        )
    return contexts, pieces, counts, background


def scale(table, pairs):
    """Weights for the evidence, such that odds of 0 let `LET_THROUGH` of unrelated names by."""
    # A misaligned pair would put a right name among the unrelated ones.
    pairs = list(compress(pairs, table.evidence(*zip(*pairs, strict=True))[:, 1] > -5))
    rng, (words, latin) = random.Random(1), zip(*pairs, strict=True)
    right = table.evidence(words, latin)
    others = [
        table.evidence(some := [w for w in rng.sample(words, 400) if w != own], [typed])[
            : len(some)
        ]
        for own, typed in pairs[:500]
    ]
    wrong = np.concatenate(others)
    # Only the nearest unrelated names have anything to teach.
    rows = [*right, *wrong[np.argsort(-wrong[:, 1])[:2000]]]
    weights = fit_yes_or_no(rows, np.arange(len(rows)) < len(rows) - 2000)
    weights /= weights[1] + weights[2]
    weights[0] -= np.quantile(wrong @ weights, 1 - LET_THROUGH)
    print(
        f"weights {weights.round(2)}, which pass {np.mean(right @ weights > 0):.1%} of right pairs"
    )
    return weights


def write_customary(data):
    found = {script: each for script in TABLES if (each := customary(data, script))}
    (FOLDER / "customary.json").write_text(json.dumps(found, ensure_ascii=False), "utf-8")


def main():
    parser = arguments(__doc__)
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES))
    options = parser.parse_args()
    for script in options.only:
        pairs = read_pairs(options.data, script)
        aside = min(len(pairs) // 5, 4000)
        print(script, len(pairs), end=" pairs: ", flush=True)
        weights = scale(Transliteration(table_of(*train(pairs[aside:]))), pairs[:aside])
        np.savez_compressed(FOLDER / f"{script}.npz", **table_of(*train(pairs), weights))
    write_customary(options.data)


if __name__ == "__main__":
    main()
