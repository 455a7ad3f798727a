"""Choosing among alternatives, by their cost and by whether documents have them together."""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files

from whoosh_phonetic.planning.conditions import Condition, Phrase, all_of
from whoosh_phonetic.planning.index import Index
from whoosh_phonetic.planning.plan import Alternative, Clause
from whoosh_phonetic.planning.words import MOST_WORDS_BY_SOUND

#: From a word's place to further alternatives for it.
Widen = Callable[[int], Iterable[Alternative]]
Evidence = Mapping[str, float]

#: With more documents than this, words belong together wherever they stand.
_MANY = 50
#: How many words may stand between two that count as neighbours.
_GAPS = 2


def choose(
    clause: Clause, index: Index, respaced: Widen, far_fetched: Widen, *, retry: bool
) -> Clause | None:
    """The clause with an alternative chosen for each word, such that a document has them all.

    The words that the index lacks are changed first: in likely ways, and then in any. Only if that
    finds nothing, and with `retry`, is one word changed that the index has.
    """
    counted = clause.counted[:MOST_WORDS_BY_SOUND]
    known = {at for e in clause.alternatives if e.evidence is None for at in e.words}
    unknown = [at for at in counted if at not in known]
    wide = clause
    for widen in (respaced, far_fetched)[: 1 + bool(unknown)]:
        wide = _with(wide, (each for at in unknown for each in widen(at)))
        if settled := _settle(wide, index, unknown):
            return _with_chosen(clause, settled.chosen)
    if not retry:
        return None
    # A word is worth changing only if some document has all the others.
    doubted = [at for at in counted if at in known]
    rests = index.count([_without(clause, at).condition() for at in doubted])
    options = [e for at, n in zip(doubted, rests, strict=True) if n for e in far_fetched(at)]
    options += {(e.words, e.changes): e for at in doubted for e in respaced(at)}.values()
    best = _best(clause, options, index)
    settled = _settle(_choosing(clause, best), index, unknown) if best else None
    return _with_chosen(clause, settled.chosen) if settled else None


def _settle(clause: Clause, index: Index, unknown: Sequence[int]) -> Clause | None:
    """Word by word, each given those chosen so far and any alternative for the rest."""
    is_borne_out = False
    for at in sorted(clause.counted, key=lambda at: at not in unknown):
        options = clause.covering(at)
        is_plain = len(options) == 1 and options[0].evidence is None and not options[0].changes
        if not is_plain and not any(at in each.words for each in clause.chosen):
            if not (best := _best(clause, options, index)):
                return None
            clause, is_borne_out = _choosing(clause, best), True
    return clause if is_borne_out or index.count([clause.condition()])[0] else None


def _best(clause: Clause, options: Sequence[Alternative], index: Index) -> Alternative | None:
    as_typed = [each for each in options if each.evidence is None]
    changed = [each for each in options if each.evidence is not None]
    for some in (sorted(as_typed, key=lambda each: -each.closeness), changed):
        counts = index.count([_choosing(clause, each).condition() for each in some])
        together = {each: count for each, count in zip(some, counts, strict=True) if count}
        if first := next(iter(together), None):
            if first.evidence is None or (len(together) == 1 and not first.is_doubtful):
                return first
            odds = dict(zip(together, weigh(evidence_on(clause, together, index)), strict=True))
            accepted = [each for each in odds if odds[each] > 0 or not each.is_doubtful]
            return max(accepted, key=odds.__getitem__, default=None)
    return None


def evidence_on(
    clause: Clause, together: Mapping[Alternative, int], index: Index
) -> list[Evidence]:
    """For alternatives that so many documents have beside the other words."""
    probes = {each: _probes(clause, each) if n <= _MANY else {} for each, n in together.items()}
    asked = [condition for each in probes.values() for condition in each.values()]
    counts = index.count([*asked, *(each.condition for each in together)])
    alone, found = counts[len(asked) :], iter(counts)
    rows: list[Evidence] = []
    for (each, count), its_own in zip(together.items(), alone, strict=True):
        company = min(sum(at not in each.words for at in clause.counted), 2)
        row = {
            "log documents together": math.log(min(count, _MANY)),
            "many documents together": count > _MANY,
            f"beside {company} other words": 1,
            f"beside {company} other words, log documents": math.log(its_own),
            "in a phrase": any(each.words.start in phrase for phrase in clause.phrases),
            **(each.evidence or {}),
        }
        for side in probes[each]:
            name = f"{'near' if next(found) else 'far from'} {side.removesuffix(' after')}"
            row[name] = row.get(name, 0) + 1
        rows.append(row)
    return rows


def weigh(rows: Sequence[Evidence]) -> list[float]:
    """Log odds against nothing having been meant. scripts/fit_choice.py makes the weights."""
    weights = _weights()
    return [sum(weights.get(name, 0) * value for name, value in row.items()) for row in rows]


@cache
def _weights() -> dict[str, float]:
    path = files("whoosh_phonetic.planning") / "data" / "choice.json"
    weights: dict[str, float] = json.loads(path.read_text("utf-8"))
    return weights


def _probes(clause: Clause, option: Alternative) -> dict[str, Condition]:
    """Whether a document with all the words has this one near those that were typed beside it."""
    if option.kind == "person":
        return {}  # An author stands beside no word of a title.
    slots = [frozenset(slot) for slot in option.slots if slot]
    before = [at for at in clause.counted if at < option.words.start][-1:]
    after = [at for at in clause.counted if at >= option.words.stop][:1]
    pairs = {
        "a neighbour": [*map(clause.terms_at, before), *slots[:1]],
        "a neighbour after": [*slots[-1:], *map(clause.terms_at, after)],
        "its other half": slots,
    }
    whole = _choosing(clause, option).condition()
    return {
        side: all_of([whole, Phrase(tuple(pair), option.scope, _GAPS * (pair is not slots))])
        for side, pair in pairs.items()
        if len(pair) == 2 and all(pair)
    }


def _with(clause: Clause, more: Iterable[Alternative]) -> Clause:
    held = {(each.words, each.changes) for each in clause.alternatives}
    new = {key: each for each in more if (key := (each.words, each.changes)) not in held}
    return replace(clause, alternatives=[*clause.alternatives, *new.values()])


def _choosing(clause: Clause, option: Alternative) -> Clause:
    others = [each for each in clause.alternatives if not each.overlaps(option)]
    return replace(clause, alternatives=[*others, option], chosen=[*clause.chosen, option])


def _without(clause: Clause, at: int) -> Clause:
    words = [w._replace(need="extra") if i == at else w for i, w in enumerate(clause.words)]
    return replace(clause, words=words, phrases=())


def _with_chosen(clause: Clause, chosen: Sequence[Alternative]) -> Clause:
    """The likely alternatives stay, but none is closer than the change that was chosen."""
    alternatives = list(clause.alternatives)
    for best in (each for each in chosen if each.evidence is not None):
        if best.kind != "name":
            rivals = [e for e in alternatives if e.overlaps(best) and e.changes != best.changes]
            top = max((each.closeness for each in rivals if each.evidence), default=0)
            if top >= best.closeness:
                alternatives = [each for each in alternatives if each is not best]
                best = replace(best, closeness=(1 + 9 * top) / 10)
        if best not in alternatives:
            alternatives.append(best)
    return replace(clause, alternatives=alternatives, chosen=chosen)
