"""SoundexGR and its variants (Kavros and Tzitzikas 2022)."""

import re
import unicodedata
from dataclasses import dataclass

from whoosh_phonetic.phonetics.digits import by_letter, collapse_runs, pad
from whoosh_phonetic.phonetics.encoder import Encoder, SizedEncoder
from whoosh_phonetic.phonetics.folding import MAX_WORD_LENGTH
from whoosh_phonetic.phonetics.substitution import RuleChain, Substitution

_TO_ACUTE = str.maketrans("\u0300\u0342", "\u0301\u0301")
_NOT_GREEK = re.compile("[^α-ω\u0301\u0308]")
_STRAY_MARK = re.compile("[\u0301\u0308]")

_CONSONANT_PAIRS = [
    ("μπ", "b"),
    ("ντ", "d"),
    ("γκ", "g"),
    ("γγ", "g"),
    ("π[ςσ]", "ψ"),
    ("κ[ςσ]", "ξ"),
]
_UPSILON = [
    ("(?<=[αάεέ])[υύ](?=[πτκφθσχξ]|$)", "φ"),
    ("(?<=[αάεέ])[υύ](?=[αάεέηήιίϊΐοόυύϋΰωώγβδλμνρζ])", "β"),
]
_VOWELS = {
    **dict.fromkeys(["οι", "οί", "ει", "εί", *"ηήυύϋΰίϊΐ"], "ι"),
    **dict.fromkeys(["ου", "ού", *"ωώό"], "ο"),
    **dict.fromkeys(["αι", "αί", "έ"], "ε"),
    "ά": "α",
}

_join_consonants = RuleChain([*_CONSONANT_PAIRS, ("τ[σζ]", "c"), *_UPSILON, ("(?<=..)[νςσ]$", "")])
_merge_vowels = Substitution(_VOWELS)
_transcribe_consonants = RuleChain([*_CONSONANT_PAIRS, ("τσ", "ts"), ("τζ", "dz"), *_UPSILON])
_transcribe_vowels = Substitution(_VOWELS | {"ου": "u", "ού": "u"})


_SYMBOLS = by_letter({
    "1": "βbφπ", "2": "γχ", "3": "δτdθ", "4": "ζσςψcξ", "5": "κg", "6": "λ", "7": "μν", "8": "ρ",
    "9": "α", "*": "ε", "$": "ο", "@": "ι",
})  # fmt: skip
_NAIVE_SYMBOLS = by_letter(
    {"1": "βφπ", "2": "γχ", "3": "δτθ", "4": "ζσςξψ", "6": "κ", "7": "λ", "8": "μν", "!": "ρ"}
)


def greek_letters(word: str) -> str:
    """The word's Greek letters in lower case, with one kind of accent and no breathings."""
    decomposed = unicodedata.normalize("NFKD", word[:MAX_WORD_LENGTH]).lower().translate(_TO_ACUTE)
    return _STRAY_MARK.sub("", unicodedata.normalize("NFC", _NOT_GREEK.sub("", decomposed)))


def _code(letters: str, symbols: dict[str, str], length: int) -> str:
    rest = collapse_runs("".join(symbols.get(letter, "0") for letter in letters[1:]))
    return pad(letters[0] + rest.replace("0", ""), length) if letters else ""


@dataclass(frozen=True, kw_only=True)
class SoundexGR(SizedEncoder):
    """A length of 10 to 12 suits a large vocabulary.

    >>> SoundexGR().encode("αυγό"), SoundexGR().encode("ΑΒΓΟ")
    ('α12$', 'α12$')
    """

    length: int = 4

    def encode(self, word: str) -> str:
        return _code(_merge_vowels(_join_consonants(greek_letters(word))), _SYMBOLS, self.length)


@dataclass(frozen=True, kw_only=True)
class SoundexGRNaive(SizedEncoder):
    """Codes the consonants as they are written.

    >>> SoundexGRNaive().encode("αυγό")
    'α200'
    """

    length: int = 4

    def encode(self, word: str) -> str:
        return _code(greek_letters(word), _NAIVE_SYMBOLS, self.length)


@dataclass(frozen=True, kw_only=True)
class SoundexGRComp(SoundexGR):
    """Both codes: two words match if either does.

    >>> SoundexGRComp().codes("αυγό")
    ('α12$', 'α200')
    """

    def codes(self, word: str) -> tuple[str, ...]:
        both = self.encode(word), SoundexGRNaive(length=self.length).encode(word)
        return tuple(dict.fromkeys(filter(None, both)))


@dataclass(frozen=True)
class GreekPhonemic(Encoder):
    """The word as it is pronounced, with nothing cut or collapsed.

    >>> GreekPhonemic().encode("μπουκάλι")
    'buκαλι'
    """

    def encode(self, word: str) -> str:
        return _transcribe_vowels(_transcribe_consonants(greek_letters(word)))
