"""From the records that a plan found to an answer: a page of hits, each with how it matched."""

from collections.abc import Callable, Iterable

from whoosh_phonetic.catalogue.answers import Answer, Hit, Match
from whoosh_phonetic.catalogue.facets import View
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.catalogue.schema import encoder_for
from whoosh_phonetic.catalogue.searching.ordering import Found, is_name
from whoosh_phonetic.phonetics.blurring import blur
from whoosh_phonetic.planning.conditions import Prefix, Terms
from whoosh_phonetic.planning.plan import Alternative, Change, Clause, in_case_of, rewritten
from whoosh_phonetic.planning.tokens import words
from whoosh_phonetic.ranking.record_scores import best_name_among
from whoosh_phonetic.search.explanation import Explanation
from whoosh_phonetic.taxa.comparison import pair_words, word_pairs


def answer(
    text: str,
    found: Found,
    page: Iterable[tuple[int, float]],
    best: int,
    total: int,
    record: Callable[[int], Record],
) -> Answer:
    """`best` is the first hit of all pages."""
    hits = [Hit(record(doc), score, tuple(_matches(text, found, doc))) for doc, score in page]
    clause = found.clause
    had = {at for each in _best_alternatives(found, best) for at in each.words}
    lacking = (clause.words[at].typed for at in clause.counted if at not in had)
    changes = (_as_spelled(text, change, record, best) for change in clause.changes)
    meant = rewritten(text, changes)
    return Answer(hits, total, meant and meant.strip(), tuple(lacking) if clause.lacking else ())


def no_answer(text: str, clause: Clause, view: View) -> Answer:
    """Filters that leave no hit do not change what was meant, and can still be removed."""
    meant = rewritten(text, clause.changes) if view.filters else None
    return Answer([], 0, meant and meant.strip(), facets=view.shown({}, 0))


def _as_spelled(text: str, change: Change, record: Callable[[int], Record], doc: int) -> Change:
    """Someone who typed Greek, or accents, is not answered in the plain letters of the index."""
    span, meant = change
    if (typed := text[slice(*span)]).isascii() or not meant.isascii():
        return change
    whole = " ".join(record(doc).parts().values())
    spelled = {plain: whole[start:end].lower() for plain, start, end in words(whole)}
    return span, in_case_of(typed, " ".join(spelled.get(w.lower(), w) for w in meant.split()))


def _best_alternatives(found: Found, doc: int) -> list[Alternative]:
    """Those that gave a record its closeness, and those that found its extras."""
    place, held = found.docs.searchsorted(doc), []
    for each, (places, closeness) in found.held.items():
        if (at := places.searchsorted(place)) < len(places) and places[at] == place:
            # A name is preferred to its words, if it is as close.
            held.append(
                (each, (found.size_of(each) or 1e-3) * (closeness[at] + 1e-5 * is_name(each)))
            )
    best: list[tuple[float, list[Alternative]]] = [(0.0, [])]
    for end in range(1, len(found.clause.words) + 1):
        ending = [(best[e.words.start], e, worth) for e, worth in held if e.words.stop == end]
        options = [(total + worth, [*path, each]) for (total, path), each, worth in ending]
        best.append(max([best[-1], *options], key=lambda option: option[0]))
    return best[-1][1]


def _matches(text: str, found: Found, doc: int) -> list[Match]:
    matches = []
    for each in _best_alternatives(found, doc):
        if each.clause:
            inner = _matches(text, found.inner[each], doc)
            matches += [_as_one(text, inner)] if is_name(each) and inner else inner
        elif each.slots or found.size_of(each):  # A stop word or the whole title only broke a tie.
            matches.append(_match(text, found, each, doc))
    return sorted(matches, key=lambda match: match.span)


def _match(text: str, found: Found, alternative: Alternative, doc: int) -> Match:
    mine, runner = (
        found.clause.words[alternative.words.start : alternative.words.stop],
        found.runner,
    )
    span = mine[0].span[0], mine[-1].span[1]
    typed, is_changed = text[slice(*span)], bool(alternative.changes or alternative.evidence)
    if ranked := alternative.ranked:
        best = best_name_among(runner.names_of(doc), ranked.scores)
        assert best is not None
        score, name, word = best
        why = Explanation(
            str(name), score, pair_words(ranked.reading, name, encoder_for(None), blur)
        )
        meant = name.genus if word == name.words[0] else word or str(name)
        return Match(typed, meant, span, is_changed, frozenset([word] if word else name.words), why)

    held = _terms_held(found, alternative, doc)
    weights = {term: weight for slot in alternative.slots for term, weight in slot.items()}
    closest = max(sorted(held), key=lambda term: weights.get(term, 1), default=typed)
    meant = alternative.changes[0][1] if alternative.changes else closest
    if alternative.kind not in ("person", "correction"):
        return Match(typed, meant, span, is_changed, held)
    pairs = word_pairs(typed.lower(), meant.lower(), encoder_for(alternative.scope))
    why = Explanation(
        closest if alternative.kind == "person" else None, alternative.closeness, pairs
    )
    return Match(typed, meant, span, is_changed or alternative.closeness < 1, held, why)


def _terms_held(found: Found, alternative: Alternative, doc: int) -> frozenset[str]:
    condition = alternative.condition
    if isinstance(condition, Prefix):
        return frozenset([f"{condition.start}*"])
    terms = condition.terms if isinstance(condition, Terms) else set().union(*alternative.slots)
    return frozenset(
        term
        for part in found.runner.fields(alternative.scope)
        for term in part.among(terms)
        if (at := (docs := part.of(term)[0]).searchsorted(doc)) < len(docs) and docs[at] == doc
    )


def _as_one(text: str, matches: list[Match]) -> Match:
    """The words of one person's name."""
    span = matches[0].span[0], matches[-1].span[1]
    meant = " ".join(match.found.lower() for match in matches)
    explained = [match.why for match in matches if match.why]
    score = sum(why.score for why in explained) / len(explained) if explained else 1
    why = Explanation(meant, score, tuple(pair for why in explained for pair in why.pairs))
    held = frozenset().union(*(match.words for match in matches))
    is_corrected = any(match.is_corrected for match in matches)
    return Match(text[slice(*span)], meant, span, is_corrected, held, why)
