"""The command line."""

import argparse
import json
from pathlib import Path

from whoosh import index

from whoosh_phonetic import DiceQuery, blur, get_encoder
from whoosh_phonetic.catalogue.simple import build_index


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="whoosh-phonetic")
    commands = parser.add_subparsers(dest="command", required=True)
    indexing = commands.add_parser("index")
    indexing.add_argument("files", nargs="+", type=Path)
    indexing.add_argument("--to", type=Path, required=True)
    searching = commands.add_parser("search")
    searching.add_argument("source", type=Path)
    searching.add_argument("query")
    searching.add_argument("--limit", type=int, default=10)
    searching.add_argument("--json", action="store_true")
    encoding = commands.add_parser("encode")
    encoding.add_argument("--encoder", default="fuzzy-soundex")
    encoding.add_argument("words", nargs="+")
    args = parser.parse_args(argv)

    if args.command == "index":
        print(f"Indexed {build_index(args.files, args.to).doc_count()} records.")
    elif args.command == "encode":
        for word in args.words:
            print(word, *blur(get_encoder(args.encoder).encode(word)))
    else:
        source = args.source
        ix = index.open_dir(str(source)) if source.is_dir() else build_index([source], None)
        query = DiceQuery("names", args.query)
        with ix.searcher() as searcher:
            for hit in searcher.search(query, limit=args.limit):
                why = query.explain(searcher, hit.docnum)
                assert why
                row = {"name": why.name, "score": hit.score, "dice": why.dice, **hit.fields()}
                print(json.dumps(row) if args.json else f"{hit.score:.3f}  {why.name}")
    return 0
