"""What a string says, where only the index can tell."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from whoosh_phonetic.catalogue.matching.entries import Entry, as_genus
from whoosh_phonetic.catalogue.matching.varieties import with_lower
from whoosh_phonetic.taxa.authors import UNCITED, Citation, agreement, read_citation
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import parse_name, plain_word
from whoosh_phonetic.taxa.whole_names import WholeName, comparable, has_latin_ending

EntriesOf = Callable[[Name], Sequence[Entry]]


def same_strings(typed: Entry, filed_under: EntriesOf) -> Iterator[tuple[Name, list[Entry]]]:
    """A name that is no plain species or variety is the same only as its whole string."""
    whole = typed.whole
    if not (whole.oddity or whole.authors):  # What looks like an author may be a cultivar.
        return
    mine = {comparable(typed.full_name), *whole.wordings}
    indexed_as = [parse_name(whole.text), whole.name, parse_name(f"{whole.name} {whole.cultivar}")]
    for name in dict.fromkeys(filter(None, indexed_as)):
        odd = (entry for entry in filed_under(name) if entry.whole.oddity)
        if same := [
            each for each in odd if mine & {comparable(each.full_name), *each.whole.wordings}
        ]:
            yield name, same


def as_the_index_reads(whole: WholeName, entries_of: EntriesOf) -> WholeName:
    """An epithet may be written with a capital, and an author without."""
    if whole.oddity or whole.rank or not whole.name.epithet or whole.text == str(whole.name):
        return whole
    last = whole.text.split()[-1]
    word, cited = plain_word(last), read_citation(last)
    if word == whole.name.epithet and not whole.lower:  # "Aedes Meigen"
        genus = Name(whole.name.genus)
        if last.istitle() and not entries_of(whole.name) and _is_cited(cited, entries_of(genus)):
            return as_genus(whole, last)
    elif whole.lower == (word,):  # "abies alba miller"
        entries = entries_of(whole.name)
        has_capitals = not (whole.text.islower() or whole.text.isupper() or whole.text.istitle())
        if not (has_capitals or with_lower(entries, word)) and _is_cited(cited, entries):
            return replace(whole, lower=(), citation=cited)
    elif not whole.lower and whole.text.split()[2:] == [last]:  # "Panthera leo Persica"
        is_lower = last.isalpha() and with_lower(entries_of(whole.name), word)
        return replace(whole, lower=(word,), citation=UNCITED) if is_lower else whole
    return whole


def _is_cited(cited: Citation, entries: Sequence[Entry]) -> bool:
    """An abbreviation is not enough for a word like "millefolia", though "Mill." would fit it."""
    known = frozenset().union(*(each.whole.authors for each in entries if not each.whole.lower))
    if any(map(has_latin_ending, cited.surnames)):
        return cited.surnames <= known
    return bool(agreement(cited.surnames, known))
