"""Write the small index and models that every later release must open. Run once for each format."""

from pathlib import Path

from whoosh import fields, index
from whoosh.analysis import StemFilter, StopFilter

from whoosh_phonetic import (
    PHONETIC,
    SCIENTIFIC_NAME,
    SCIENTIFIC_TEXT,
    PhoneticAnalyzer,
    ScientificNameAnalyzer,
)
from whoosh_phonetic.cli import main as command_line
from whoosh_phonetic.index_format import FORMAT_VERSION
from whoosh_phonetic.phonetics.registry import ENCODERS
from whoosh_phonetic.rules import RuleModel
from whoosh_phonetic.thai import ThaiCorrector

SEGMENTS = [
    ["Coleus blumei", "Coleus scutellarioides", "Oryza sativa L.; Zea mays"],
    ["Isoëtes lacustris", "Quercus sp."],
]
WORDS = "Van Deusen, O'Brien, Schwarz-Knight, Щербаков, θάλασσα, μπαίνω, บางปะอินทร์ ผลไม้ 1984"


def write_index(folder):
    name_fields = {
        "species": SCIENTIFIC_NAME(stored=True),
        "text": SCIENTIFIC_TEXT(stored=True),
        "listed": SCIENTIFIC_TEXT(stored=True, names=["Coleus scutellarioides"]),
        "coded": SCIENTIFIC_NAME(stored=True, code_terms=True, vector=True),
        "stock": fields.TEXT(ScientificNameAnalyzer(), stored=True),
    }
    word_fields = {name.replace("-", "_"): PHONETIC(stored=True, encoder=name) for name in ENCODERS}
    word_fields["stemmed"] = PHONETIC(
        stored=True, sortable=True, blur=False, filters=[StopFilter(), StemFilter()]
    )
    word_fields["stock_words"] = fields.TEXT(PhoneticAnalyzer(), stored=True)
    ix = index.create_in(folder, fields.Schema(**name_fields, **word_fields))
    for number, names in enumerate(SEGMENTS):
        with ix.writer() as writer:
            writer.merge = False
            for name in names:
                writer.add_document(**dict.fromkeys(name_fields, name))
            if number:
                writer.add_document(**dict.fromkeys(word_fields, WORDS))
    with ix.writer() as writer:
        writer.merge = False
        writer.delete_document(0)


def main():
    folder = Path(__file__).parent.parent / "tests" / "fixtures" / f"format-{FORMAT_VERSION}"
    (folder / "index").mkdir(parents=True)
    write_index(folder / "index")
    (folder / "catalogue.csv").write_text("id,title,author\n1,On Coleus scutellarioides,Corbin\n")
    command_line(["index", str(folder / "catalogue.csv"), "--to", str(folder / "catalogue")])
    for lock in folder.glob("*/MAIN_WRITELOCK"):
        lock.unlink()
    ThaiCorrector(["บางปะอิน", "บางปะกง"]).save(folder / "thai.json")
    RuleModel.train([("fone", "phone"), ("fysics", "physics")], ["phone", "physics"]).save(
        folder / "characters.json"
    )
    RuleModel.train([("nyt", "new york times")], unit="word").save(folder / "words.json")


if __name__ == "__main__":
    main()
