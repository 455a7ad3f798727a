"""Training a rule model from a library's files, and searching and matching with it."""

import random
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.answers import Answer, Hit
from whoosh_phonetic.catalogue.matching.matcher import Suggest
from whoosh_phonetic.catalogue.records import Report
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.readers.formats import read_rows
from whoosh_phonetic.readers.rows import Damage, Row
from whoosh_phonetic.rules import RuleCorrector, RuleModel
from whoosh_phonetic.rules.alphabet import normalize
from whoosh_phonetic.rules.model import pair_problem
from whoosh_phonetic.taxa.comparison import dice
from whoosh_phonetic.taxa.parsing import parse_name

Pair = tuple[str, str]

_WRONG = {
    "wrong",
    "misspelling",
    "misspelled",
    "typo",
    "query",
    "typed",
    "error",
    "from",
    "original",
}
_CORRECT = {"correct", "correction", "corrected", "right", "intended", "to", "target", "rewrite"}
_WORD = {"word", "words", "term", "name", "names", "species"}
_COUNT = {"count", "frequency", "freq"}
_GROUPED_DIGITS = re.compile(r"\d{1,3}(?:[,. '\u202f]\d{3}){1,5}")
_PLAIN_NUMBER = re.compile(r"\d{1,18}(?:\.\d+)?(?:[eE]\+?\d{1,2})?")
#: The share of the correct words whose pairs are set aside, and the most pairs to try.
_SET_ASIDE, _MOST_TRIED = 0.1, 2000
#: `match` takes a model's suggestion only if it is this close.
_LEAST_CLOSENESS = 0.4


class Trial(NamedTuple):
    pairs: int
    first: float
    within_five: float


def read_pairs(path: Path, unit: str, report: Report, encoding: str | None) -> list[Pair]:
    """From columns with headers such as "wrong" and "correct", or else from the only two."""

    def read(is_known: Callable[[str], bool]) -> tuple[str, list[Row | Damage], list[str]]:
        kind, reading = read_rows(path, is_known, (), encoding)
        rows = list(report.rows_of(path, reading))
        return kind, rows, next((list(row.cells) for row in rows if isinstance(row, Row)), [])

    kind, rows, header = read(lambda column: _says(column, _WRONG | _CORRECT))
    correct = [column for column in header if _says(column, _CORRECT)][:1]
    columns = [c for c in header if _says(c, _WRONG) and c not in correct][:1] + correct
    if header and len(columns) < 2:  # What looked like a header was a pair, such as "eror, error".
        kind, rows, columns = read(lambda column: False)
    if header and len(columns) != 2:
        raise InputError(f"{path}: expected two columns, or headers such as wrong and correct")
    if header:
        report.note(f"{path} ({kind}): wrong = {columns[0]}, correct = {columns[1]}")

    pairs = []
    for row in rows:
        if isinstance(row, Damage):
            report.damage(path, row)
            continue
        sides = [row.cells.get(column, "") for column in columns]
        if problem := pair_problem(sides[0], sides[1], unit):
            report.damage(path, Damage(row.place, f"the pair {problem}"))
        elif normalize(sides[0]) != normalize(sides[1]):
            pairs.append((sides[0], sides[1]))
    if not pairs:
        raise InputError(f"{path} has no pairs to learn from")
    return pairs


def read_word_counts(path: Path, report: Report, encoding: str | None) -> Counter[str]:
    counts: Counter[str] = Counter()
    reading = read_rows(path, (_WORD | _COUNT).__contains__, (), encoding).rows
    for row in report.rows_of(path, reading):
        if isinstance(row, Damage):
            report.damage(path, row)
            continue
        cells = sorted(
            row.cells.items(), key=lambda cell: (cell[0] not in _WORD, cell[0] not in _COUNT)
        )
        word, count = [*(cell for _, cell in cells), "", ""][:2]
        count = re.sub(r"\D", "", count) if _GROUPED_DIGITS.fullmatch(count) else count or "1"
        if not _PLAIN_NUMBER.fullmatch(count):
            report.damage(path, Damage(row.place, f"the count {count!r} is not a number"))
        elif word:
            counts[word] += round(float(count))
    if not counts:
        raise InputError(f"{path} has no words")
    return counts


def train(pairs: list[Pair], words: Counter[str] | None, **options: Any) -> RuleModel:
    return RuleModel.train(pairs, _dictionary(pairs, words, options["unit"]), **options)


def try_on_part(pairs: list[Pair], words: Counter[str] | None, **options: Any) -> Trial | None:
    """Whole correct words are set aside, so the figure is for words that the model has not seen."""
    targets = sorted({normalize(correct) for _, correct in pairs})
    rng = random.Random(options["seed"])
    aside = set(rng.sample(targets, int(len(targets) * _SET_ASIDE)))
    if not aside:
        return None
    tried = [pair for pair in pairs if normalize(pair[1]) in aside]
    tried = rng.sample(tried, min(len(tried), _MOST_TRIED))
    words = _dictionary(pairs, words, options["unit"])
    model = RuleModel.train([p for p in pairs if normalize(p[1]) not in aside], words, **options)
    corrector = RuleCorrector(model, words)
    found = [(normalize(c), list(map(normalize, corrector.suggest(wrong)))) for wrong, c in tried]
    first = sum(texts[:1] == [correct] for correct, texts in found)
    return Trial(len(tried), first / len(tried), sum(c in texts for c, texts in found) / len(tried))


def search(
    model: RuleModel,
    words: Callable[[], Mapping[str, int]],
    text: str,
    limit: int,
    ask: Callable[[str], Answer],
) -> Answer:
    """The hits of the corrected query go ahead of any that are not exact for the typed one."""
    as_typed = ask(text)
    exact = [hit for hit in as_typed.hits if hit.is_exact and not as_typed.left_out]
    if exact and model.unit != "word":
        return as_typed
    corrector = RuleCorrector(model, None if model.unit == "word" else words())
    for corrected in corrector.suggest(text, limit=1):
        answer = ask(corrected)
        if answer.hits and not answer.left_out:
            hits: list[Hit] = []
            for hit in [*exact, *answer.hits, *as_typed.hits]:
                if all(hit.source != other.source for other in hits):
                    hits.append(replace(hit, score=min(hit.score, hits[-1].score)) if hits else hit)
            total = len(hits) + answer.total - len(answer.hits)
            return Answer(hits[:limit], total, corrected)
    return as_typed


def model_suggester(
    model: RuleModel, names: Callable[[], Mapping[str, int]]
) -> Callable[[Suggest], Suggest]:
    """Exact names, and those that the model makes nothing of, are still matched by sound."""
    corrector = cache(lambda: RuleCorrector(model, None if model.unit == "word" else names()))

    def by_words(by_sound: Suggest, text: str) -> list[Suggestion]:
        readings = map(by_sound, [text, *corrector().suggest(text, 2)])
        return max(readings, key=lambda found: found[0].score if found else 0)

    def by_letters(by_sound: Suggest, text: str) -> list[Suggestion]:
        found, name = by_sound(text), parse_name(text)
        if name is None or name.epithet is None or (found and found[0].is_exact):
            return found
        return [
            Suggestion(each.text, each.closeness, dice(text, each.text))
            for each in corrector().transformations(str(name), 2)
            if each.closeness >= _LEAST_CLOSENESS
        ] or found

    return lambda by_sound: partial(by_words if model.unit == "word" else by_letters, by_sound)


def _says(header: str, words: set[str]) -> bool:
    return not words.isdisjoint(re.split(r"[\W_]+", header))


def _dictionary(pairs: list[Pair], words: Counter[str] | None, unit: str) -> Counter[str] | None:
    """Without one, a model of characters chooses among the correct words of the pairs."""
    if words is None and unit == "character":
        return Counter({correct for _, correct in pairs})
    return words
