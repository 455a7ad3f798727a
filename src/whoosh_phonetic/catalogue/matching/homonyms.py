"""Choosing among entries that are spelled alike."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from whoosh_phonetic.catalogue.matching import verdict
from whoosh_phonetic.catalogue.matching.entries import Entry
from whoosh_phonetic.taxa.authors import UNCITED, Citation, agreement
from whoosh_phonetic.taxa.parsing import parse_name
from whoosh_phonetic.taxa.ranks import has_other_rank, usual_family


class Choice(NamedTuple):
    entry: Entry
    #: Why someone should look, if they should.
    doubt: str = ""
    others: tuple[Entry, ...] = ()


#: Each narrows the entries to those that agree best with what was typed, if any agrees.
_CLUES: list[Callable[[Entry, Entry], float]] = [
    lambda a, b: bool(a.kingdom) and a.kingdom == b.kingdom,
    lambda a, b: a.whole.citation.is_misapplied and b.whole.citation.is_misapplied,
    lambda a, b: bool(a.whole.authors) and _fit(a.whole.citation, b.whole.citation),
    lambda a, b: bool(a.whole.family) and _family(a) == _family(b),
    lambda a, b: bool(a.whole.rank) and a.whole.rank == b.whole.rank,
    lambda a, b: a.whole.lower == b.whole.lower,
    lambda a, b: bool(a.whole.authors) and a.whole.citation.people == b.whole.citation.people,
    lambda a, b: bool(a.whole.citation.years & b.whole.citation.years),
]


def choose(typed: Entry, entries: Sequence[Entry]) -> Choice:
    cited = typed.whole.authors
    if cited and any(cited <= {*name.split()} for each in entries for name in each.common_names):
        typed = typed._replace(whole=replace(typed.whole, citation=UNCITED))  # "(House Sparrow)"
    for clue in _CLUES if len(entries) > 1 else ():
        fits = [clue(typed, entry) for entry in entries]
        best = max(fits)
        entries = [entry for entry, fit in zip(entries, fits, strict=True) if fit == best]
    taxa: list[Entry] = []
    for entry in sorted(entries, key=_precedence):
        if all(_are_distinct(entry, other) for other in taxa):
            taxa.append(entry)
    chosen, *others = taxa
    doubt = verdict.HOMONYMS if others else _conflict(typed, chosen)
    is_bare_genus = not (typed.whole.name.epithet or (cited and chosen.whole.authors))
    if is_bare_genus and _differ(_family(typed), _family(chosen)):  # Many genera are homonyms.
        doubt = doubt or verdict.OTHER_FAMILY
    return Choice(chosen, doubt or verdict.PRO_PARTE * chosen.is_pro_parte, tuple(others))


def against_a_slip(typed: Entry, found: Entry) -> str:
    """What shows that another spelling is another name. Sources disagree on years and families,
    so these count for nothing against the same spelling."""
    mine, its = typed.whole, found.whole
    if mine.name != its.name and (
        re.search(r"\d", str(its.name)) or re.search(r"\d\d", str(mine.name))
    ):
        return verdict.OTHER_CODE
    if not its.name.epithet and has_other_rank(mine.name.genus, its.name.genus):
        return verdict.OTHER_ENDING
    years = mine.citation.years, its.citation.years
    if all(years) and not years[0] & years[1]:
        return verdict.OTHER_YEAR
    return verdict.OTHER_FAMILY if _differ(_family(typed), _family(found)) else ""


def _family(entry: Entry) -> str:
    return usual_family(entry.whole.family)


def _fit(typed: Citation, found: Citation) -> float:
    return 0 if typed.contradicts(found) else agreement(typed.surnames, found.surnames)


def _precedence(entry: Entry) -> tuple[bool, ...]:
    whole = entry.whole
    return not entry.is_accepted, whole.citation.is_misapplied, not whole.authors, not entry.id


def _conflict(one: Entry, other: Entry) -> str:
    if _differ(one.kingdom, other.kingdom) or {_is_animal(one), _is_animal(other)} >= {True, False}:
        return verdict.OTHER_KINGDOM
    return verdict.OTHER_AUTHOR if one.whole.citation.contradicts(other.whole.citation) else ""


def _is_animal(entry: Entry) -> bool | None:
    """The ending of a family tells, if no kingdom is given."""
    if entry.kingdom:
        return entry.kingdom == "animals"
    family = "" if entry.whole.family.endswith("viridae") else _family(entry)
    return family.endswith("idae") if family.endswith(("idae", "aceae")) else None


def _are_distinct(one: Entry, other: Entry) -> bool:
    """Records that say nothing against each other are of one taxon, however many they are."""
    if _conflict(one, other) or _differ(one.accepted_id, other.accepted_id):
        return True
    if _are_listed_apart(one, other):
        return True
    if _differ(*(str(parse_name(each.accepted_name) or "") for each in (one, other))):
        return True
    if one.is_accepted and other.accepted_id not in ("", one.accepted_id, one.id):
        return True
    # Classifications move a taxon between families, so shared authors outweigh those.
    has_authors = one.whole.authors and other.whole.authors
    return not has_authors and _differ(_family(one), _family(other))


def _are_listed_apart(one: Entry, other: Entry) -> bool:
    """A checklist that gives "Mart." and "Martens" a taxon each means two people."""
    if not _differ(*(each.accepted_id or each.taxon_id for each in (one, other))):
        return False
    mine, theirs = one.whole.citation, other.whole.citation
    if mine.years and theirs.years and not mine.years & theirs.years:
        return True
    return bool(mine.surnames - theirs.surnames and theirs.surnames - mine.surnames)


def _differ(one: str, other: str) -> bool:
    return bool(one and other and one != other)
