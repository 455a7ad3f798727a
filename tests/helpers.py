"""Small real indexes, and other things that several test files need."""

import html
import re
from pathlib import Path

from whoosh import fields, qparser
from whoosh.filedb.filestore import RamStorage

from whoosh_phonetic import SCIENTIFIC_NAME, DicePlugin

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
SAMPLE = ROOT / "examples" / "catalogue.csv"

AWKWARD_STRINGS = [
    "",
    " \t\n",
    "1758",
    "🌿🌿",
    "\ud800",
    "Cole\udfffus \ud83d",
    "\x00\x01",
    "=",
    "́́",
    "((((",
    "<i></i>",
    ". ; | - ' ×",
    "稻 イネ أرز ข้าว",
    "ﷺ",
    "a" * 1_000_000,
    "ж" * 1_000_000,
    "(a " * 20_000,
]


def short_id(value):
    return ascii(value)[:20]


def index_of(schema, *segments):
    """An index with one segment for each list of documents."""
    ix = RamStorage().create_index(schema)
    for documents in segments:
        writer = ix.writer()
        for document in documents:
            writer.add_document(**document)
        writer.commit(merge=False)
    return ix


def field_index(field, *values, fieldname="species"):
    return index_of(fields.Schema(**{fieldname: field}), [{fieldname: value} for value in values])


def name_index(*names, **options):
    return field_index(SCIENTIFIC_NAME(stored=True, **options), *names)


def dice_parser(ix, fieldname="species", **options):
    parser = qparser.QueryParser(fieldname, ix.schema)
    parser.add_plugin(DicePlugin(**options))
    return parser


def scores(ix, query, fieldname="species", limit=None):
    """{stored value: score} in rank order."""
    with ix.searcher() as searcher:
        return {hit[fieldname]: hit.score for hit in searcher.search(query, limit=limit)}


def search(ix, text, fieldname="species", **options):
    return scores(ix, dice_parser(ix, fieldname, **options).parse(text), fieldname)


def stock_search(ix, text, fieldname="species"):
    return scores(ix, qparser.QueryParser(fieldname, ix.schema).parse(text), fieldname)


def tokens(analyzer, text, mode="index"):
    """Each token's text, position and the part of `text` that its offsets cover."""
    return [
        (token.text, token.pos, text[token.startchar : token.endchar])
        for token in analyzer(text, positions=True, chars=True, mode=mode)
    ]


def random_word(rng, syllables=(2, 4)):
    """From so few sounds that words often share codes."""
    count = rng.randint(*syllables)
    return "".join(rng.choice("bcklmnrst") + rng.choice("aeio") for _ in range(count))


def follow_links(client, start):
    """The status of each of the app's own addresses on a page, and on the records' pages."""
    statuses, waiting = {}, [start]
    for address in waiting:
        if address not in statuses:
            with client.get(address) as response:
                statuses[address] = response.status_code
                if address == start or address.startswith("/record?"):
                    waiting += map(html.unescape, re.findall(r'href="(/[^"]*)"', response.text))
    return statuses
