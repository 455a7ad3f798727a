"""From what a reader typed to the plan that a catalogue runs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from whoosh_phonetic._support.identifiers import id_term, identifier_keys, number_key
from whoosh_phonetic.planning import persons, syntax
from whoosh_phonetic.planning.analysis import words_of
from whoosh_phonetic.planning.choice import choose
from whoosh_phonetic.planning.conditions import (
    NOTHING,
    Condition,
    Not,
    Prefix,
    Terms,
    all_of,
    any_of,
)
from whoosh_phonetic.planning.index import RecordIndex
from whoosh_phonetic.planning.plan import Alternative, Clause, Word, rewritten
from whoosh_phonetic.planning.record_words import Stretch, as_alternative
from whoosh_phonetic.planning.syntax import AllOf, AnyOf, Node, Text
from whoosh_phonetic.planning.tokens import is_unspaced, title_key
from whoosh_phonetic.planning.words import WordAlternatives
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.ranking.names import exact_name
from whoosh_phonetic.ranking.record_order import PLAUSIBLE
from whoosh_phonetic.ranking.record_scores import JOINED

#: A slip that records share is put to the reader if its correction finds this many times more.
_MANY_MORE = 3
_WORDS_OF_A_NUMBER = 8


def plan(text: str, index: RecordIndex, settings: Settings) -> Clause:
    planner = _Planner(index, settings)
    title, number = Terms(frozenset([title_key(text)]), "heading"), _as_number(text)
    is_title, is_number = index.count([title, number])
    clause = None
    if is_title or syntax.may_be_a_title(text):
        clause = planner.clause(syntax.as_plain_text(text), "required")
        is_typed = not clause.changes and not (
            text[:1] + text[-1:] in ('""', "“”") or text.endswith("*")
        )
        clause = clause if is_typed and index.count([clause.condition()])[0] else None
    if clause is None:
        tree = syntax.parse(text, planner.is_name, planner.is_identifier)
        clause = planner.clause(tree, "loose")
    if is_number:
        place, word = range(1), Word("", text, (0, len(text)), "", "required")
        as_words = [] if clause.lacking or clause.changes else [as_alternative(place, clause)]
        listed = Alternative(place, "written", number, scope="call")
        return Clause([word], [listed, *(replace(each, closeness=JOINED) for each in as_words)])
    return _with_whole_title(clause, text)


def _as_number(text: str) -> Condition:
    """The whole text as a control number, or as a call number with or without its year."""
    key = number_key(text)
    if not any(map(str.isdigit, key)) or len(text.split()) > _WORDS_OF_A_NUMBER:
        return NOTHING
    whole = [Terms(frozenset([key]), scope) for scope in ("control", "call")]
    return any_of([*whole, *([] if key.isdigit() else [Prefix(f"{key}.", "call")])])


def _with_whole_title(clause: Clause, text: str) -> Clause:
    """A title that is all of the query, as typed or as meant, wins a tie."""
    keys = frozenset({title_key(text), title_key(rewritten(text, clause.changes) or text)})
    place = range(len(clause.words), len(clause.words) + 1)
    title = Alternative(place, "written", Terms(keys, "heading"), scope="heading")
    words = [*clause.words, Word("", "", (0, 0), "heading", "extra")]
    return replace(clause, words=words, alternatives=[*clause.alternatives, title])


class _Planner:
    def __init__(self, index: RecordIndex, settings: Settings) -> None:
        self._index, self._settings = index, settings

    def is_name(self, words: str) -> bool:
        return bool(exact_name(words, self._index.names))

    def is_identifier(self, text: str) -> bool:
        return bool(self._index.count([Terms(frozenset(identifier_keys(text)), "identifier")])[0])

    def clause(self, tree: AllOf, need: Literal["loose", "required"]) -> Clause:
        index, settings = self._index, self._settings
        by_text = [(text, words_of(text, need, index)) for text in tree.loose]
        words = [word for _, some in by_text for word in some]
        if not tree.required and all(word.need == "extra" for word in words):
            words = [word._replace(need=need) for word in words]

        as_words, stretches, start = WordAlternatives(index, words), {}, 0
        for text, some in by_text:
            if places := range(start, start := start + len(some)):
                stretches[text] = Stretch(index, as_words, text, places, settings)
        alternatives = [each for stretch in stretches.values() for each in stretch.likely()]
        phrases = [each.places for text, each in stretches.items() if text.kind == "phrase"]

        for node in tree.required:
            if found := self._required(node, range(len(words), len(words) + 1)):
                typed, span = (node.text, node.span) if isinstance(node, Text) else ("", (0, 0))
                words.append(Word("", typed, span, "", "required"))
                alternatives += found
        as_written = _Planner(index, replace(settings, as_written=True))
        excluded = [Not(as_written.clause(each, "required").condition()) for each in tree.excluded]

        clause = Clause(words, alternatives, excluded, phrases)
        if settings.as_written or not clause.counted:
            return clause
        of_word = {at: each for each in stretches.values() for at in each.places}
        chosen = choose(
            clause,
            index,
            lambda at: of_word[at].respaced(at) if at in of_word else (),
            lambda at: of_word[at].far_fetched(at) if at in of_word else (),
            retry=True,
        )
        return self._minding_slips(chosen) if chosen else self._partial(clause, stretches)

    def _minding_slips(self, clause: Clause) -> Clause:
        """A record may have the very slip that was typed, and far more records the right word."""
        for each in clause.alternatives:
            typed = [c for c in clause.chosen if c.words == each.words and c.evidence is None]
            if each.kind == "correction" and typed:
                whole = clause.condition()
                counts = self._index.count([all_of([whole, e.condition]) for e in (each, *typed)])
                if counts[0] >= _MANY_MORE * counts[1]:
                    clause = replace(
                        clause, chosen=[each if c in typed else c for c in clause.chosen]
                    )
        return clause

    def _partial(self, clause: Clause, stretches: dict[Text, Stretch]) -> Clause:
        """No record has every word. Those with the most are found, if a word is close enough."""
        loose = sum(word.need == "loose" for word in clause.words)
        close = [each for each in clause.alternatives if each.closeness >= PLAUSIBLE]
        any_close = any_of(each.condition for each in close)
        for lacking in range(1, min(loose + 1, len(clause.counted))):
            partial = replace(clause, lacking=lacking, chosen=_closest(close))
            counts = self._index.count([c := partial.condition(), all_of([c, any_close])])
            if counts[0]:
                return partial if counts[1] else clause
        if len(stretches) == 1 and not close:
            ((text, stretch),) = stretches.items()
            names = list(stretch.thai_names(stretch.places, text))
            return replace(clause, alternatives=[*clause.alternatives, *names], chosen=names[:1])
        return clause

    def _required(self, node: Node, place: range) -> list[Alternative]:
        """How a record may meet what every hit must. None at all if it asks for nothing."""
        if isinstance(node, Text):
            return self._text(node, place)
        branches = node.branches if isinstance(node, AnyOf) else [node]
        clauses = [clause for each in branches if (clause := self.clause(each, "required")).words]
        found = [as_alternative(place, each) for each in clauses]
        # Every branch is searched, so the corrections of all of them are put to the reader.
        changes = tuple(change for each in found for change in each.changes)
        return [replace(each, changes=changes, evidence=None) for each in found]

    def _text(self, text: Text, place: range) -> list[Alternative]:
        def exactly(condition: Condition) -> list[Alternative]:
            return [Alternative(place, "written", condition, scope=text.scope)]

        if text.scope == "year":
            years = frozenset(map("{:04}".format, syntax.year_range(text.text)))
            return exactly(Terms(years, "year"))
        if text.scope == "id":
            return exactly(Terms(frozenset([id_term(text.text)]), "id"))
        if text.scope == "call":
            return exactly(Prefix(key, "call") if (key := number_key(text.text)) else NOTHING)
        if text.scope == "identifier" or text.kind == "identifier":
            # It may be written in a note, or be no identifier at all: 1901-1950.
            scope = None if text.scope == "identifier" else text.scope
            listed = exactly(Terms(frozenset(identifier_keys(text.text)), "identifier"))
            as_text = _Planner(self._index, replace(self._settings, as_written=True))
            return listed + as_text._text(Text(text.text, text.start, scope, "phrase"), place)
        if text.kind == "prefix":
            start = "".join(word for word, _, _ in self._index.words(text.text))
            return exactly(Prefix(start or text.text, text.scope))
        if not any(map(str.isalnum, text.text)):
            return []
        if text.scope == "author" and not any(map(is_unspaced, text.text)):
            name = replace(text, scope="person")
            person = persons.by_sound(name, self._index, as_written=self._settings.as_written)
            # A quoted heading may be a body's, which cannot be read as a person's name.
            if text.kind != "phrase" or self._index.count([person.condition()])[0]:
                return [replace(as_alternative(place, person), evidence=None)]
            as_text = _Planner(self._index, replace(self._settings, as_written=True))
            return as_text._required(AllOf([text]), place)
        return self._required(AllOf([text]), place)


def _closest(alternatives: Sequence[Alternative]) -> list[Alternative]:
    chosen: list[Alternative] = []
    for each in sorted(alternatives, key=lambda each: (bool(each.evidence), -each.closeness)):
        if not any(map(each.overlaps, chosen)):
            chosen.append(each)
    return chosen
