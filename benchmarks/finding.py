"""Finding names in abstracts and titles."""

import re
import time
from collections import defaultdict

from benchmarks.common import arguments, percent, print_table, read_lines, read_rows
from whoosh_phonetic import NameDictionary, find_names

FULL_NAME = re.compile(r"[A-Z][a-z]+ [a-z]{2,}(?:-[a-z]+)?\b")
ABBREVIATED = re.compile(r"[A-Z][a-z]{0,2}\. ?[a-z]{2,}")
VIRUS = re.compile("virus|phage|viroid", re.IGNORECASE)


def binomials(text, names):
    return [mention for mention in find_names(text, names) if mention.epithet]


def score_abstracts(folder, names, show):
    abstracts = read_rows(folder / "abstracts.tsv")
    start = time.perf_counter()
    mentions = {key: binomials(text, names) for key, text in abstracts}
    seconds = time.perf_counter() - start

    labelled, wanted, wanted_short, spans = defaultdict(set), set(), set(), set()
    for key, at, _, kind, written in read_rows(folder / "abstracts_mentions.tsv"):
        labelled[key].add(written)
        spans.add((key, int(at)))
        if kind == "Species" and not VIRUS.search(written):
            if name := FULL_NAME.match(written):
                wanted.add((key, name[0]))
            elif ABBREVIATED.match(written):
                wanted_short.add((key, int(at)))

    found, found_short = set(), set()
    for key, text in abstracts:
        for mention in mentions[key]:
            if text[slice(*mention.spans[0])].lower() == mention.genus.lower():
                found.add((key, str(mention.name)))
            else:
                found_short.add((key, mention.start))
    right = {(key, name) for key, name in found if any(m.startswith(name) for m in labelled[key])}
    show("Missed", wanted - found)
    show("Wrong", found - right)
    return [
        f"{percent(len(wanted & found), len(wanted))} / {percent(len(right), len(found))}",
        f"{percent(len(wanted_short & found_short), len(wanted_short))}"
        f" / {percent(len(found_short & spans), len(found_short))}",
        seconds,
    ]


def score_articles(folder, names, show):
    titles = {row[0]: row[1] for row in read_rows(folder / "articles.tsv")}
    wanted = [
        (k, n) for k, each in read_rows(folder / "articles_names.tsv") for n in each.split("|")
    ]
    missed = [
        (name, titles[key])
        for key, name in wanted
        if name not in {str(mention.name) for mention in binomials(titles[key], names)}
    ]
    show("Missed", missed)
    return percent(len(wanted) - len(missed), len(wanted), 2)


def score_government(folder, names, show):
    titles = [
        title for _, title, listed in read_rows(folder / "government_titles.tsv") if not listed
    ]
    flagged = [(str(found[0].name), t) for t in titles if (found := binomials(t, names))]
    show("Flagged", flagged)
    return f"{len(flagged)} ({percent(len(flagged), len(titles), 3)}%)"


def main():
    parser = arguments(__doc__)
    parser.add_argument("--show", action="store_true", help="list the lexicon's errors")
    args = parser.parse_args()
    folder = args.data / "catalogues"

    def row(label, names):
        def show(kind, errors):
            if args.show and names is None:
                print(*(f"{kind}: {a} | {b}" for a, b in sorted(errors)), sep="\n")

        abstracts = score_abstracts(folder, names, show)
        return [
            label,
            *abstracts,
            score_articles(folder, names, show),
            score_government(folder, names, show),
        ]

    print_table(
        "Finding names",
        [
            "Judge",
            "Abstracts: recall / precision",
            "Abbreviated: recall / precision",
            "Seconds",
            "Article names found",
            "Unlisted titles flagged",
        ],
        [
            row("Shipped lexicon", None),
            row("names.txt", NameDictionary(read_lines(args.data / "species" / "names.txt"))),
        ],
    )


if __name__ == "__main__":
    main()
