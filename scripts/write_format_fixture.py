"""Write the small index that every later release must open. Run once for each new format."""

from pathlib import Path

from whoosh import fields, index

from whoosh_phonetic import SCIENTIFIC_NAME, ScientificNameAnalyzer
from whoosh_phonetic.index_format import FORMAT_VERSION

SEGMENTS = [
    ["Coleus blumei", "Coleus scutellarioides", "Oryza sativa L.; Zea mays"],
    ["Isoëtes lacustris", "Quercus sp."],
]


def main():
    folder = Path(__file__).parent.parent / "tests" / "fixtures" / f"format-{FORMAT_VERSION}"
    folder.mkdir()
    schema = fields.Schema(
        species=SCIENTIFIC_NAME(stored=True),
        stock=fields.TEXT(ScientificNameAnalyzer(), stored=True),
    )
    ix = index.create_in(folder, schema)
    for names in SEGMENTS:
        with ix.writer() as writer:
            writer.merge = False
            for name in names:
                writer.add_document(species=name, stock=name)
    with ix.writer() as writer:
        writer.merge = False
        writer.delete_document(0)
    (folder / "MAIN_WRITELOCK").unlink()


if __name__ == "__main__":
    main()
