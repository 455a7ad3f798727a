"""From letters that are labelled with their roles to syllables.

A label is a role, then any vowel that is heard after the letter but not written:

    O   onset                   V   part of a written vowel
    C   second in a cluster     S   silent
    F   final                   L   final, and onset of a linking syllable too
    Z   the ท of ทร, an s       D   ฑ as d
"""

from collections.abc import Iterable
from typing import NamedTuple

from whoosh_phonetic.phonetics.digits import by_letter

INITIALS = by_letter({
    "k": "ก", "kʰ": "ขฃคฅฆ", "ŋ": "ง", "tɕ": "จ", "tɕʰ": "ฉชฌ", "s": "ซศษส", "j": "ญย", "d": "ฎด",
    "t": "ฏต", "tʰ": "ฐฑฒถทธ", "n": "ณน", "b": "บ", "p": "ป", "pʰ": "ผพภ", "f": "ฝฟ", "m": "ม",
    "r": "รฤ", "l": "ลฬฦ", "w": "ว", "h": "หฮ", "ʔ": "อ",
})  # fmt: skip
FINALS = by_letter({
    "k": "กขฃคฅฆ", "ŋ": "ง", "t": "จฉชซฌฎฏฐฑฒดตถทธศษส", "n": "ญณนรลฬ", "p": "บปผฝพฟภ", "m": "ม",
    "j": "ย", "w": "ว",
})  # fmt: skip
LEADING_VOWELS = "เแโใไ"
#: A syllable's vowel letters, in writing order, and their sounds.
VOWELS = {
    "ะ": "a", "ั": "a", "รร": "a", "า": "aː", "ำ": "a m", "ใ": "a j", "ไ": "a j", "เา": "a w",
    "ิ": "i", "ี": "iː", "ึ": "ɯ", "ื": "ɯː", "ือ": "ɯː", "ุ": "u", "ู": "uː",
    "เะ": "e", "เ็": "e", "เ": "eː", "แะ": "ɛ", "แ็": "ɛ", "แ": "ɛː", "โะ": "o", "โ": "oː",
    "เาะ": "ɔ", "็อ": "ɔ", "็": "ɔ", "อ": "ɔː", "เอะ": "ɤ", "เอ": "ɤː", "เิ": "ɤː",
    "เีย": "ia", "เียะ": "ia", "เือ": "ɯa", "เือะ": "ɯa", "ัว": "ua", "ัวะ": "ua", "ว": "ua",
}  # fmt: skip
_ONSET_SOUNDS = {"Z": "s", "D": "d"}


class Syllable(NamedTuple):
    """Sounds in the International Phonetic Alphabet, without tones."""

    onset: tuple[str, ...]
    vowel: str
    #: "" in an open syllable.
    coda: str
    #: Whether it only links two others, as the "ta" of อัตลักษณ์ does.
    linking: bool = False

    @property
    def phonemes(self) -> tuple[str, ...]:
        return (*self.onset, self.vowel, self.coda) if self.coda else (*self.onset, self.vowel)

    def __str__(self) -> str:
        return " ".join(self.phonemes)


class Reader(NamedTuple):
    """The state part of the way through a word. It is immutable, so training can branch on it."""

    done: tuple[Syllable, ...] = ()
    #: A vowel that is written before its consonant, and still waits for it.
    leading: str = ""
    onset: tuple[str, ...] = ()
    letters: str = ""
    unwritten: str = ""
    coda: str = ""
    linking: bool = False

    def read(self, letter: str, label: str) -> "Reader":
        role, unwritten = label[0], label[1:]
        done, leading, onset, letters, implied, coda, linking = self
        if role == "V" and letter in LEADING_VOWELS:
            return Reader(self.closed().done, letter)
        if role == "V":
            return Reader(done, leading, onset or ("ʔ",), letters + letter, implied, coda, linking)
        if role == "S" or letter not in INITIALS:
            return self
        if role == "C" and onset:
            return Reader(
                done, leading, (*onset, INITIALS[letter]), letters, unwritten, coda, linking
            )
        if role in "FL" and onset:
            self = Reader(done, leading, onset, letters, implied, FINALS.get(letter, ""), linking)
            if role == "F":
                return self
        done, leading, *_ = self.closed()
        sound = _ONSET_SOUNDS.get(role) or INITIALS[letter]
        return Reader(done, leading, (sound,), "", unwritten, "", label == "La")

    def closed(self) -> "Reader":
        done, leading, onset, letters, vowel, coda, linking = self
        if not onset:
            return self
        if letters or not vowel:  # Otherwise, as in เสมอ, the leading vowel is the next syllable's.
            letters, leading = leading + letters, ""
            vowel, _, implied_coda = _written_vowel(letters, coda).partition(" ")
            coda = implied_coda or coda
        return Reader((*done, Syllable(onset, vowel, coda, linking)), leading)


def read_labelled(word: str, labels: Iterable[str]) -> tuple[Syllable, ...]:
    reader = Reader()
    for letter, label in zip(word, labels, strict=True):
        reader = reader.read(letter, label)
    return reader.closed().done


def _written_vowel(letters: str, coda: str) -> str:
    if letters == "เ" and coda == "j":
        return "ɤː"
    if letters == "รร" and not coda:
        return "a n"
    # A misspelled vowel is heard as the longest real one that it begins with.
    beginnings = (letters[:size] for size in range(len(letters), 0, -1))
    return next((VOWELS[each] for each in beginnings if each in VOWELS), "o" if coda else "a")
