"""The commands and their flags."""

import argparse
import codecs
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.columns import ROLES
from whoosh_phonetic.catalogue.facets import FACETS, SORTS
from whoosh_phonetic.catalogue.places import is_like_a_url, is_url, masked, refuse_a_url
from whoosh_phonetic.cli import commands
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, ENCODERS
from whoosh_phonetic.ranking.confidence import LIKELY
from whoosh_phonetic.readers.marc.character_sets import is_marc_character_set


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(masked(message))  # It repeats the arguments that it did not expect.


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="whoosh-phonetic", description="Search catalogues for what people meant.")
    parser.add_argument("--version", action="version", version=version("whoosh-phonetic"))
    subcommands = parser.add_subparsers(metavar="COMMAND", required=True)

    def command(run: commands.Command) -> argparse.ArgumentParser:
        name = run.__name__.removeprefix("run_")
        subparser = subcommands.add_parser(name, help=run.__doc__, description=run.__doc__)
        subparser.set_defaults(run=run)
        return subparser

    index = command(commands.run_index)
    index.add_argument("files", metavar="FILE", nargs="+", type=path)
    index.add_argument(
        "--to",
        metavar="DIR",
        type=place,
        required=True,
        help="the index folder, or an OpenSearch URL",
    )
    modes = index.add_mutually_exclusive_group()
    for mode, help in [
        ("add", "keep the index's records"),
        ("update", "replace those with the same id"),
    ]:
        modes.add_argument(f"--{mode}", dest="mode", action="store_const", const=mode, help=help)
    _add_reading_flags(index)

    delete = command(commands.run_delete)
    delete.add_argument("folder", metavar="DIR", type=place, help="the index")
    delete.add_argument("ids", metavar="ID", nargs="+")

    command(commands.run_upgrade).add_argument(
        "folder", metavar="DIR", type=place, help="the index"
    )

    search = command(commands.run_search)
    _add_source(search)
    search.add_argument("query", metavar="QUERY", nargs="+")
    search.add_argument("--limit", metavar="N", type=count, default=10, help="hits to show (10)")
    paging = search.add_mutually_exclusive_group()
    paging.add_argument("--page", metavar="N", type=count, default=1, help="which page of hits")
    paging.add_argument("--offset", metavar="N", type=whole, help="hits to pass over")
    search.add_argument("--sort", choices=SORTS, default="relevance", help="the order of the hits")
    search.add_argument(
        "--filter",
        metavar="NAME=VALUE",
        type=facet_choice,
        action="append",
        default=[],
        help=f"only hits with this {', '.join(FACETS)}; may be repeated",
    )
    search.add_argument("--facets", action="store_true", help="count the values among all hits")
    search.add_argument("--json", action="store_true", help="print one JSON object for each hit")
    search.add_argument("--explain", action="store_true", help="show each hit's codes and sums")

    match = command(commands.run_match)
    _add_source(match)
    match.add_argument("names_file", metavar="NAMES_FILE", type=path)
    match.add_argument("--column", help="the column of NAMES_FILE that has the names")
    _add_min_confidence(match)
    match.add_argument(
        "--output", "-o", metavar="FILE", type=path, help="a CSV file that Excel opens"
    )

    serve = command(commands.run_serve)
    _add_source(serve)
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (127.0.0.1)")
    serve.add_argument("--port", type=port, default=8000, help="0 takes any free one (8000)")
    serve.add_argument("--site-name", metavar="TEXT", default="Catalogue", help="the pages' title")
    _add_min_confidence(serve)

    train = command(commands.run_train)
    train.add_argument(
        "pairs", metavar="PAIRS", type=path, help="a table of wrong and correct text"
    )
    train.add_argument(
        "--to", metavar="MODEL", type=path, required=True, help="the JSON file to write"
    )
    train.add_argument(
        "--words", metavar="FILE", type=path, help="a dictionary: words, and perhaps counts"
    )
    train.add_argument(
        "--unit", choices=["character", "word"], default="character", help="what rules rewrite"
    )
    train.add_argument("--seed", type=int, default=0, help="chooses the pairs to set aside (0)")
    train.add_argument("--encoding", type=encoding, help="if the detected one is wrong")

    encode = command(commands.run_encode)
    encode.add_argument("words", metavar="WORD", nargs="+")
    encode.add_argument(
        "--encoder",
        choices=ENCODERS,
        default=DEFAULT_ENCODER,
        metavar="NAME",
        help=", ".join(ENCODERS),
    )
    encode.add_argument("--blur", action="store_true", help="print the blurred codes")
    return parser


def _add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="SOURCE", type=place, help="an index folder or URL, or a catalogue file"
    )
    parser.add_argument(
        "--rank", choices=["blend", "dice"], default="blend", help="dice gives the paper's order"
    )
    parser.add_argument("--min-score", metavar="X", type=fraction, help="leave out weaker names")
    parser.add_argument(
        "--model", metavar="FILE", type=path, help="correct with a model from `train`"
    )
    _add_reading_flags(parser)


def _add_min_confidence(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--min-confidence",
        metavar="X",
        type=fraction,
        default=LIKELY,
        help=f"the least chance of being right at which a name is close ({LIKELY})",
    )


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a catalogue")
    for role in ROLES:
        help = f"the {role} column, or a MARC or RIS tag; may be repeated"
        group.add_argument(f"--{role}", metavar="COLUMN", action="append", help=help)
    group.add_argument("--encoding", type=encoding, help="if the detected one is wrong")
    group.add_argument(
        "--dictionary", metavar="FILE", type=path, help="find only these names in text"
    )


def place(text: str) -> Path | str:
    return text if is_url(text) else path(text)


def path(text: str) -> Path:
    try:
        refuse_a_url(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    found = Path(text)
    return found.absolute() if is_like_a_url(found) else found  # Path drops a leading "./".


def facet_choice(text: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if name not in FACETS or not value:
        names = ", ".join(FACETS)
        raise argparse.ArgumentTypeError(f"must be NAME=VALUE, with NAME among {names}: {text!r}")
    return name, value


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, not {text!r}")
    return int(text)


def whole(text: str) -> int:
    return 0 if text == "0" else count(text)


def port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"must be a whole number from 0 to 65535, not {text!r}")
    return int(text)


def fraction(text: str) -> float:
    if not 0 <= float(text) <= 1:
        raise argparse.ArgumentTypeError(f"must be a number from 0 to 1, not {text!r}")
    return float(text)


def encoding(name: str) -> str:
    if is_marc_character_set(name):
        return name
    try:
        "".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"{name!r} is not an encoding that Python knows") from None
    return codecs.lookup(name).name
