"""Field 754, which gives a taxon as a run of ranks ($c) and names ($a)."""

import re
from collections.abc import Iterator

from whoosh_phonetic.readers.marc.record import plain, subfields

_BELOW_SPECIES = {"subspecies": "subsp.", "variety": "var.", "forma": "f.", "form": "f."}
#: Before 2001 there was no $c: "$a Rosa (Genus) $a setigera (Species)".
_NAME_AND_RANK = re.compile(
    r"(.+) \((\w*(?:kingdom|phylum|division|class|order|family|genus"
    r"|species|variety|forma?))\)",
    re.IGNORECASE,
)
#: A field's last full stop, but not that of an abbreviated author.
_FINAL_STOP = re.compile(r"(^\S+|[a-z]{4}|\))\.$")


def read_taxon(content: str) -> tuple[list[str], list[str]]:
    """The species that it names, and its other public terms.

    >>> read_taxon("  \\x1fcgenus\\x1faZea\\x1fcspecies\\x1faMays.\\x1fdMaize\\x1fxUnchecked")
    (['Zea mays'], ['Maize'])
    """
    species: list[str] = []
    terms: list[str] = []
    genus = binomial = ""
    for rank, name in _ranked(content):
        first, _, rest = name.partition(" ")
        if rank == "genus":
            genus, binomial = first.capitalize(), ""
            terms.append(name)
        elif rank == "species" and (genus or rest):
            is_whole = not genus or first.capitalize() in (genus, f"{genus[0]}.")
            epithet, _, authors = (rest if is_whole else name).partition(" ")
            binomial = f"{genus or first.capitalize()} {epithet.lower()}".strip()
            species.append(f"{binomial} {authors}".strip())
            if terms[-1:] == [genus]:
                terms.pop()
        elif rank in _BELOW_SPECIES and binomial:
            below = f"{binomial} {_BELOW_SPECIES[rank]} {first.lower()} {rest}".strip()
            species[-1] = name if first == genus else below
        else:
            terms.append(name)
    return species, terms


def _ranked(content: str) -> Iterator[tuple[str, str]]:
    """Common names and public notes come with no rank."""
    rank = ""
    for code, value in subfields(content):
        text = _FINAL_STOP.sub(r"\1", plain(value).rstrip(" ,;:"))
        if code == "c":
            rank = text.lower().rstrip(".")
        elif code == "a" and text:
            old = _NAME_AND_RANK.fullmatch(text)
            yield (old[2].lower(), old[1]) if old else (rank, text)
            rank = ""
        elif code in "dz" and text:
            yield "", text
