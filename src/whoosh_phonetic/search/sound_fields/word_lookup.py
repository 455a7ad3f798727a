"""The words of a PHONETIC field that one word of a query matches."""

from whoosh_phonetic.phonetics.words import plain_spelling, without_marks
from whoosh_phonetic.planning.stop_words import NO_SOUND_ALIKES
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.ranking.record_scores import INITIAL_SCORE
from whoosh_phonetic.ranking.sound_alikes import by_spelling, rank_sounds, same_stem
from whoosh_phonetic.search.sound_fields.field_view import FieldView


def by_sound(word: str, view: FieldView, settings: Settings, typed: str = "") -> dict[str, float]:
    lists = view.lists if settings.rerank and view.field.blur else ()
    return rank_sounds(
        word,
        view.index,
        settings,
        written=_same_word(word, view),
        max_edits=view.field.max_edits,
        widely=bool(lists),
        also=[other for each in lists for other in each.named_like(word)],
        respelled={
            w: s for each in lists for w, s in each.scripts.near_pinyin(typed or word).items()
        },
        never=NO_SOUND_ALIKES,
    )


def as_written(word: str, view: FieldView) -> dict[str, float]:
    return by_spelling(word, dict.fromkeys(_same_word(word, view), 1.0))


def by_initial(letter: str, view: FieldView, *, exact: bool) -> dict[str, float]:
    lists = () if exact else view.lists
    longer = {word: INITIAL_SCORE for each in lists for word in each.beginning(letter)}
    return longer | {letter: 1.0, f"{letter}.": 1.0}


def _same_word(word: str, view: FieldView) -> list[str]:
    """With vowel marks too, which an index of format 1 has."""
    lists = () if word.isascii() else view.lists
    marked = [other for each in lists for other in each.accented.get(plain_spelling(word), ())]
    forms = {word, *(other for other in marked if without_marks(other) == without_marks(word))}
    return sorted({same for form in forms for same in same_stem(form, view.index)})
