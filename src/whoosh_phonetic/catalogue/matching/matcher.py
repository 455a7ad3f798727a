"""From one row of a list to a verdict."""

from collections.abc import Mapping
from itertools import islice

from whoosh_phonetic.catalogue.matching import verdict as said
from whoosh_phonetic.catalogue.matching.checklist import Checklist
from whoosh_phonetic.catalogue.matching.common_names import after_common_name
from whoosh_phonetic.catalogue.matching.entries import Entry, entry_of, items_of, says_more
from whoosh_phonetic.catalogue.matching.resolver import Resolver
from whoosh_phonetic.catalogue.matching.spelling import Options, Suggest
from whoosh_phonetic.catalogue.matching.thai import thai_verdict
from whoosh_phonetic.catalogue.matching.verdict import Verdict, doubted
from whoosh_phonetic.phonetics.thai_script import has_thai
from whoosh_phonetic.ranking.confidence import LIKELY
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.parsing import locate_name
from whoosh_phonetic.taxa.whole_names import read_whole_name

__all__ = ["Matcher", "Options", "Suggest"]


class Matcher:
    """It keeps only finished verdicts, so a call that raised may be repeated."""

    def __init__(self, checklist: Checklist, options: Options) -> None:
        self._source, self._resolver = checklist.source, Resolver(checklist, options)
        self._given = checklist.verdicts_of(options)

    def match(self, text: str, cells: Mapping[str, str]) -> Verdict:
        """`cells` are the rest of its row, which may give its authors, family or kingdom."""
        if same := self._plainly_listed(text, cells):
            return same
        found = self._as_it_stands(text, cells)
        is_species = found.confidence >= LIKELY and " " in found.best_name
        if not is_species and (labelled := after_common_name(text)):
            named = self._as_it_stands(labelled.name, cells)
            is_better = named.confidence > found.confidence or named.reason == said.NO_SPECIES
            if named.is_certain or (is_better and not labelled.doubt):
                return doubted(named, labelled.doubt) if labelled.doubt else named
        return found

    def _as_it_stands(self, text: str, cells: Mapping[str, str]) -> Verdict:
        items = [written for written, _ in items_of(text)]
        typed = entry_of(items[0], cells if len(items) == 1 else {}) if items else None
        if typed:
            typed = typed._replace(taxon_id="")  # A list's own ids say nothing of the index's.
        if (text, typed) not in self._given:
            self._given[text, typed] = self._verdict(text, typed, items)
        return self._given[text, typed]

    def _plainly_listed(self, text: str, cells: Mapping[str, str]) -> Verdict | None:
        """A short cut for most names: two words, which one record has, with nothing beside them."""
        mention = locate_name(text)
        if not (mention and mention.epithet) or str(mention.name) != text or says_more(cells):
            return None
        records = list(islice(self._source.records_of(mention.name), 2))
        if len(records) != 1 or records[0].names != text or says_more(records[0].cells):
            return None
        record_id = records[0]["id"]
        return Verdict(
            text, 1.0, 1.0, "", None, said.EXACT, record_id, text, "", "", said.SAME_NAME, 1.0
        )

    def _verdict(self, text: str, typed: Entry | None, items: list[str]) -> Verdict:
        found = self._resolver.resolve(typed) if typed else Verdict(reason=said.NO_NAME)
        may_be_common = not found.is_certain or (found.status == said.CLOSE and _is_ordinary(text))
        if (
            may_be_common
            and found.confidence < 1
            and (called := self._resolver.by_common_name(text))
        ):
            return called
        if found.status == said.NONE and has_thai(text):
            return thai_verdict(self._source.thai_suggestions(text))
        return doubted(found, said.SEVERAL_NAMES) if _are_several(items) else found


def _is_ordinary(text: str) -> bool:
    return all(word in shipped_lexicon().ordinary for word in text.lower().split())


def _are_several(items: list[str]) -> bool:
    if len(items) < 2:
        return False
    wholes = list(filter(None, map(read_whole_name, items)))
    names = {(each.name, each.lower, each.oddity and each.text) for each in wholes}
    return len(names) > 1 or any(wholes[0].citation.contradicts(w.citation) for w in wholes)
