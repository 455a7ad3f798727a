"""Rules, and reading them off a pair of strings."""

from collections.abc import Iterator
from typing import NamedTuple

from whoosh_phonetic.spelling import edits

#: Stand for the paper's ^ and $, which may themselves be in the text.
START, END = "\x02", "\x03"
MOST_CONTEXT = 2


class Rule(NamedTuple):
    """Write `new` for `old`, between `left` and `right`.

    Context is looked for in the input and is not used up, so neighbouring edits can share it.
    """

    left: str
    old: str
    right: str
    new: str

    @property
    def pattern(self) -> str:
        return self.left + self.old + self.right

    @property
    def context(self) -> int:
        return len(self.left) + len(self.right)

    @property
    def size(self) -> int:
        return max(len(self.old), len(self.new))

    def more_general(self) -> Iterator["Rule"]:
        """The same edit with less context."""
        for left in range(len(self.left) + 1):
            for right in range(len(self.right) + 1):
                if left or right < len(self.right):
                    yield Rule(self.left[left:], self.old, self.right[:right], self.new)


class Edit(NamedTuple):
    start: int
    end: int
    new: str


def align(wrong: str, correct: str, longest: int, *, split: bool) -> set[Edit]:
    """Each run of adjacent edits, up to `longest` a side. With `split`, each single edit too."""
    singles, runs = edits.align(wrong, correct)
    short = [(start, end, new) for start, end, new in runs if max(end - start, len(new)) <= longest]
    return set(map(Edit._make, short + singles * split))


def rules_of(wrong: str, edit: Edit) -> set[Rule]:
    """The edit with each amount of context."""
    before, after = START + wrong[: edit.start], wrong[edit.end :] + END
    old, sizes = wrong[edit.start : edit.end], range(MOST_CONTEXT + 1)
    return {
        Rule(before[max(len(before) - left, 0) :], old, after[:right], edit.new)
        for left in sizes
        for right in sizes
    }
