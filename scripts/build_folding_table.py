"""Write the table that `fold` spells by, and the letters that its test expects.

Both record ICU 77.1. Stored codes are made from them, so a later ICU must not replace them.

pip install pyicu-wheels==2.15.2
"""

import json
import sys
import unicodedata
from pathlib import Path

import icu

from whoosh_phonetic.phonetics.folding import prepare

ROOT = Path(__file__).parent.parent
TABLE = ROOT / "src/whoosh_phonetic/phonetics/data/folding.json"
HAN = ROOT / "src/whoosh_phonetic/planning/data/han.json"
LETTERS = ROOT / "tests/phonetics/folded_letters.tsv"
ICU_VERSION = "77.1"
STEPS = {"greek": "Greek-Latin", "cyrillic": "Cyrillic-Latin", "latin": "Latin-ASCII"}
CLASSES = {
    "letter": "[:L:]",
    "mark": "[:M:]",
    "accent": "[[[:Latin:][:Common:][:Inherited:]]&[:Mn:]]",
    "latin_or_digit": "[[:Latin:][0-9]]",
    "capital": "[:Lu:]",
    "latin_or_greek_capital": "[[[:Latin:][:Greek:]]&[:Lu:]]",
    "latin_or_greek_small": "[[[:Latin:][:Greek:]]&[:Ll:]]",
    "greek_small": "[[:Greek:]&[:Ll:]]",
}


def ranges(characters: icu.UnicodeSet) -> str:
    """The set as first-last pairs of hexadecimal code points."""
    return " ".join(
        f"{ord(characters.getRangeStart(at)):x}-{ord(characters.getRangeEnd(at)):x}"
        for at in range(characters.getRangeCount())
    )


def record_step(name: str) -> tuple[icu.UnicodeSet, dict[str, str]]:
    """The characters that a transliterator reads, and how it spells each when alone."""
    transliterator = icu.Transliterator.createInstance(name)
    rules = transliterator.toRules(True).splitlines()
    reads = icu.UnicodeSet(rules[0].removeprefix("::").removesuffix(";"))
    # Without the "::" lines, which filter and normalize: `fold` does that around the table.
    spelling_rules = "".join(rule for rule in rules if not rule.startswith("::"))
    spell = icu.Transliterator.createFromRules(name, spelling_rules).transliterate
    parts = {part for letter in reads for part in letter + unicodedata.normalize("NFD", letter)}
    return reads, {part: spell(part) for part in sorted(parts) if spell(part) != part}


def write_table() -> None:
    classes = {name: ranges(icu.UnicodeSet(pattern)) for name, pattern in CLASSES.items()}
    spellings = {}
    for step, name in STEPS.items():
        reads, spellings[step] = record_step(name)
        classes[f"{step}_step"] = ranges(reads)
    table = {"icu": ICU_VERSION, "classes": classes, "spellings": spellings}
    TABLE.write_text(json.dumps(table, indent=0) + "\n", encoding="ascii")


def write_han() -> None:
    """Each character alone. One that simplifies further is followed to its end."""
    simplify = icu.Transliterator.createInstance("Traditional-Simplified").transliterate
    pairs = {each: simplify(simplify(each)) for each in icu.UnicodeSet("[:Han:]")}
    pairs = {old: new for old, new in pairs.items() if old != new and len(new) == 1}
    table = {"traditional": "".join(pairs), "simplified": "".join(pairs.values())}
    HAN.write_text(json.dumps(table, ensure_ascii=False, indent=0) + "\n", encoding="utf-8")


def write_letters() -> None:
    """Each letter alone and in two words, spelled by ICU itself and not by the table."""
    spell = icu.Transliterator.createInstance("; ".join(STEPS.values())).transliterate
    lines = ["letter\talone\tafter α\tbefore κ"]
    for letter in icu.UnicodeSet("[[[:Latin:][:Greek:][:Cyrillic:]]&[:L:]]"):
        if unicodedata.category(letter) != "Cn":
            words = [letter, f"α{letter}", f"{letter}κ"]
            lines.append("\t".join([f"{ord(letter):04X}", *(spell(prepare(w)) for w in words)]))
    LETTERS.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if icu.ICU_VERSION != ICU_VERSION:
        sys.exit(f"Stored codes follow ICU {ICU_VERSION}, and this is ICU {icu.ICU_VERSION}.")
    write_table()
    write_han()
    write_letters()
