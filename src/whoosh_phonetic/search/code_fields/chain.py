"""An analyzer that emits codes, taken apart."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from whoosh.analysis import Filter, Token
from whoosh.analysis.analyzers import CompositeAnalyzer
from whoosh.fields import TEXT, FieldWrapper, Schema

from whoosh_phonetic.analysis import BlurFilter, PhoneticFilter
from whoosh_phonetic.phonetics.blurring import choose_blurring
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.tokenizers import NameTokenizer, WordTokenizer


class CodeChain:
    """The steps that give words, the encoder, and the blurring."""

    def __init__(self, text_field: TEXT) -> None:
        steps = text_field.analyzer.items
        at = next(at for at, step in enumerate(steps) if isinstance(step, PhoneticFilter))
        blur = next((step for step in steps[at:] if isinstance(step, BlurFilter)), None)
        later = tuple(step for step in steps[at + 1 :] if step is not blur)
        self.field = text_field
        self.word_analyzer = CompositeAnalyzer(*steps[:at])
        self.encoder: Encoder = _Filtered(steps[at].encoder, later) if later else steps[at].encoder
        self.keeps_words: bool = steps[at].keep_words
        self.blurring = choose_blurring(
            blurred=blur is not None, code_shift=getattr(blur, "code_shift", False)
        )
        self.reads_names = isinstance(steps[0], NameTokenizer)
        #: `PhoneticAnalyzer` may hold running text, which Whoosh ranks better than Dice does.
        self.is_for_dice = blur is not None and not isinstance(steps[0], WordTokenizer)

    def words(self, text: str) -> Iterator[tuple[str, int]]:
        """As they are indexed, each with its position."""
        for token in self.word_analyzer(text, positions=True, mode="index"):
            yield token.text, token.pos

    def query_terms(self, word: str) -> list[str]:
        """What a parser with no plugin looks up."""
        return list(self.field.process_text(word, mode="query"))


def code_chain_of(schema: Schema, fieldname: str | None) -> CodeChain | None:
    """None unless it is a TEXT field with a `PhoneticFilter`."""
    found = schema[fieldname] if fieldname and fieldname in schema else None
    while isinstance(found, FieldWrapper):
        found = found.subfield
    steps = getattr(found.analyzer, "items", ()) if isinstance(found, TEXT) else ()
    return CodeChain(found) if any(isinstance(step, PhoneticFilter) for step in steps) else None


@dataclass(frozen=True)
class _Filtered(Encoder):
    """The codes as later filters leave them: in lower case, say."""

    encoder: Encoder
    filters: tuple[Filter, ...] = field(compare=False)

    def encode(self, word: str) -> str:
        return next(iter(self.codes(word)), "")

    def codes(self, word: str) -> tuple[str, ...]:
        tokens = (Token(text=code, mode="index") for code in self.encoder.codes(word))
        for step in self.filters:
            tokens = step(tokens)
        return tuple(token.text for token in tokens)
