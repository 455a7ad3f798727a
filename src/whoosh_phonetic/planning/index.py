"""All that planning asks of an index."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from whoosh_phonetic.planning.conditions import Condition, Scope
from whoosh_phonetic.ranking.name_index import NameIndex
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.spelling.vocabulary import Vocabulary


class Index(Protocol):
    """Deleted documents are no part of any answer."""

    def known(self, words: Iterable[str], scope: Scope) -> set[str]:
        """Those of these words that a document has."""

    def forms(self, word: str, scope: Scope) -> dict[str, float]:
        """The terms that count as the word and that a document has. The very word weighs 1."""

    def vocabularies(self, scope: Scope) -> Sequence[Vocabulary]: ...

    def count(self, conditions: Sequence[Condition]) -> list[int]:
        """How many documents meet each."""


class RecordIndex(Index, Protocol):
    """A catalogue's, which has names too."""

    @property
    def names(self) -> NameIndex: ...

    def words(self, text: str) -> Iterable[tuple[str, int, int]]:
        """As its records were analysed, each with its start and end."""

    @property
    def thai_scope(self) -> Scope:
        """That of the listed Thai names if there are any, or else that of the words by sound."""

    def thai_names(self, text: str, limit: int) -> list[Suggestion]: ...
