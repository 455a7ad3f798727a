"""The SoundexGR paper's table of F-scores, and a Greek field on the same data."""

from statistics import mean

from whoosh import fields
from whoosh.filedb.filestore import RamStorage

from benchmarks.common import arguments, print_table, read_lines, read_rows
from whoosh_phonetic import PHONETIC, DiceQuery, SoundexGR, SoundexGRNaive, get_encoder

SETS = ["A_additions", "B_deletions", "C_substitutions", "D_same_sound", "Dext_same_sound"]


def f_score(groups, retrieve):
    """The first word of a group is the query, and the group is what it should retrieve."""
    precisions, recalls = [], []
    for group in groups:
        retrieved = retrieve(group[0])
        right = len(retrieved & set(group))
        precisions.append(right / len(retrieved))
        recalls.append(right / len(set(group)))
    precision, recall = mean(precisions), mean(recalls)
    return f"{2 * precision * recall / (precision + recall):.3f}"


def by_codes(words, *names):
    encoders = list(map(get_encoder, names))
    codes = {word: {(at, each.encode(word)) for at, each in enumerate(encoders)} for word in words}
    return lambda query: {word for word in words if codes[word] & codes[query]}


def by_field(words):
    field = PHONETIC(stored=True, encoder=SoundexGR(length=12), blur=False, max_edits=1)
    ix = RamStorage().create_index(fields.Schema(word=field))
    with ix.writer() as writer:
        for word in words:
            writer.add_document(word=word)
    searcher = ix.searcher()
    return lambda query: {
        hit["word"] for hit in searcher.search(DiceQuery("word", query), limit=None)
    }


METHODS = {
    "soundex-gr": lambda words: by_codes(words, "soundex-gr"),
    "soundex-gr-naive": lambda words: by_codes(words, "soundex-gr-naive"),
    "soundex-gr-comp": lambda words: by_codes(words, "soundex-gr", "soundex-gr-naive"),
    "greek-phonemic": lambda words: by_codes(words, "greek-phonemic"),
    "The Greek field": by_field,
}


def main():
    folder = arguments(__doc__).parse_args().data / "greek"
    vectors = read_rows(folder / "codes.tsv")
    encoders = SoundexGR(), SoundexGRNaive(), SoundexGR(length=12)
    agreeing = sum([each.encode(word) for each in encoders] == codes for word, *codes in vectors)
    print_table("Against the authors' program", ["Words", "Agreeing"], [[len(vectors), agreeing]])

    sets = [
        [
            [word.strip() for word in line.split(",") if word.strip()]
            for line in read_lines(folder / f"{name}.txt")
        ]
        for name in SETS
    ]
    rows = [
        [
            label,
            *(
                f_score(groups, method({word for group in groups for word in group}))
                for groups in sets
            ),
        ]
        for label, method in METHODS.items()
    ]
    print_table("F-score", ["", *(name.split("_")[0] for name in SETS)], rows)


if __name__ == "__main__":
    main()
