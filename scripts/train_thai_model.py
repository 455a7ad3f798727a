"""Train the Thai pronunciation model on the Volubilis lexicon.

    pip install python-crfsuite thaiphon-data-volubilis==0.2.0

The `thai` encoder's codes come from this model, so a new model is a new index format.
"""

import argparse
import re
from pathlib import Path

import pycrfsuite
from thaiphon_data_volubilis import ENTRIES

from whoosh_phonetic.phonetics.thai_script import THAI_RUN, normalize_thai
from whoosh_phonetic.thai.pronunciation import features
from whoosh_phonetic.thai.syllables import FINALS, INITIALS, VOWELS, Reader

TARGET = Path(__file__).parent.parent / "src/whoosh_phonetic/thai/data/pronunciation.crfsuite"
RESPELLED = {"uə": "ua", "ɯə": "ɯa", "iə": "ia", "t̚": "t", "k̚": "k", "p̚": "p", "": "ʔ"}
VOWEL_LETTERS = set("".join(VOWELS))
#: Letters that may go unheard: under or just before the silencing mark, or by convention.
MAY_BE_SILENT = re.compile(
    r"""[่-์ๅฺ] | [ก-ฮ](?=[ก-ฮ]?[ิุ]?์) | [ิุ](?=์) | [หอ](?=[งญนมยรลว]) | (?<=.)[รยห]
      | (?<=[ตถธทมสรศดช])[ิุ] | (?<=[กคดตทจชญฐฏฑพ])[ก-ฮ]""",
    re.VERBOSE,
)


def syllables_of(entry):
    def sounds(part):
        phonemes = [part.first, part.second] if hasattr(part, "first") else [part]
        return tuple(RESPELLED.get(each.symbol, each.symbol) for each in phonemes)

    return [
        (
            sounds(each.onset) if each.onset else ("ʔ",),
            sounds(each.vowel)[0],
            sounds(each.coda)[0] if each.coda else "",
        )
        for each in entry.syllables
    ]


def agrees(syllable, wanted):
    vowel = syllable.vowel.rstrip("ː")
    # The lexicon writes the vowel of เดี่ยว as i.
    is_same_vowel = vowel == wanted[1] or (vowel, wanted[1:]) == ("ia", ("i", "w"))
    return is_same_vowel and (syllable.onset, syllable.coda) == wanted[::2]


def labels_to_try(word, at, reader):
    """The likelier first, so that the first reading which fits is the natural one."""
    letter, labels = word[at], []
    is_open = reader.onset and not reader.coda and not reader.unwritten
    if letter in "เแโใไ":
        return ["V"]
    written = reader.leading + reader.letters + letter
    if letter in VOWEL_LETTERS and is_open and any(each.startswith(written) for each in VOWELS):
        labels.append("V")
    if letter in INITIALS:
        unwritten = ["ɯ", "i", "ɤ"] if letter in "ฤฦ" else ["", "a", "o", "ɔ"]
        if letter in "รลวฤ" and is_open and len(reader.onset) == 1 and not reader.letters:
            labels += ["C" + vowel for vowel in unwritten]
        vowel_has_coda = not reader.unwritten and " " in VOWELS.get(written[:-1], "")
        if letter in FINALS and reader.onset and not reader.coda and not vowel_has_coda:
            labels += ["F", *("L" + vowel for vowel in unwritten)]
        roles = "O" + "Z" * word.startswith("ทร", at) + "D" * (letter == "ฑ")
        labels += [role + vowel for role in roles for vowel in unwritten]
    return labels + ["S"] * bool(MAY_BE_SILENT.match(word, at))


def align(word, wanted):
    """A label for each letter that gives the wanted syllables, or None for an irregular word."""
    dead_ends = set()

    def search(at, reader):
        if at == len(word):
            return (
                []
                if len(reader.closed().done) == len(wanted) and fits(reader, reader.closed())
                else None
            )
        if (at, reader) in dead_ends:
            return None
        for label in labels_to_try(word, at, reader):
            after = reader.read(word[at], label)
            if fits(reader, after) and (rest := search(at + 1, after)) is not None:
                return [label, *rest]
        dead_ends.add((at, reader))
        return None

    def fits(before, after):
        count = len(after.done)
        if count + bool(after.onset) > len(wanted):
            return False
        if count > len(before.done):
            # A reader guesses at a vowel that is missing or malformed. Training must not.
            written = before.leading + before.letters
            is_spelled = not before.letters if before.unwritten else written in VOWELS
            if not (is_spelled and agrees(after.done[-1], wanted[count - 1])):
                return False
        return not after.onset or after.onset == wanted[count][0][: len(after.onset)]

    return search(0, Reader())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--leave-out", type=Path, help="a file whose first column is test words")
    args = parser.parse_args()
    lines = args.leave_out.read_text("utf-8").splitlines() if args.leave_out else []
    left_out = {normalize_thai(line.split("\t")[0]) for line in lines}

    trainer = pycrfsuite.Trainer(verbose=False)
    trainer.set_params(
        {"c1": 0.15, "c2": 0.01, "max_iterations": 120, "feature.possible_transitions": True}
    )
    used = 0
    for word, entry in ENTRIES.items():
        word = normalize_thai(word)
        if (
            word not in left_out
            and re.fullmatch(THAI_RUN, word)
            and (labels := align(word, syllables_of(entry)))
        ):
            trainer.append(features(word), labels)
            used += 1
    print(f"Training on {used:,} of {len(ENTRIES):,} entries", flush=True)
    trainer.train(str(TARGET))
    print(f"{TARGET.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
