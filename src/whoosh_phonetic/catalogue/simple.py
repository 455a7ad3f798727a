"""Indexing a CSV file or a list of names."""

import csv
from collections.abc import Iterator
from pathlib import Path

from whoosh import fields, index
from whoosh.filedb.filestore import RamStorage

from whoosh_phonetic.fields import SCIENTIFIC_NAME


def read_records(path: Path) -> Iterator[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as lines:
        if path.suffix == ".csv":
            yield from csv.DictReader(lines)
        else:
            yield from ({"species": line.strip()} for line in lines if line.strip())


def build_index(paths: list[Path], folder: Path | None) -> index.Index:
    schema = fields.Schema(names=SCIENTIFIC_NAME(), record=fields.STORED())
    if folder:
        folder.mkdir(parents=True)
    ix = index.create_in(str(folder), schema) if folder else RamStorage().create_index(schema)
    with ix.writer() as writer:
        for path in paths:
            for record in read_records(path):
                writer.add_document(names=record["species"], record=record)
    return ix
