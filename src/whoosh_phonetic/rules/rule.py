"""Rules, and reading them off a pair of strings."""

from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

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
    edits = set()
    runs: list[Edit] = []
    for step in Levenshtein.editops(wrong, correct):
        new = "" if step.tag == "delete" else correct[step.dest_pos]
        edit = Edit(step.src_pos, step.src_pos + (step.tag != "insert"), new)
        if split:
            edits.add(edit)
        if runs and runs[-1].end == edit.start:
            runs[-1] = Edit(runs[-1].start, edit.end, runs[-1].new + edit.new)
        elif runs and (swap := _as_swap(wrong, runs[-1], edit)):
            runs[-1] = swap
        else:
            runs.append(edit)
    return edits | {run for run in runs if max(run.end - run.start, len(run.new)) <= longest}


def rules_of(wrong: str, edit: Edit) -> set[Rule]:
    """The edit with each amount of context."""
    before, after = START + wrong[: edit.start], wrong[edit.end :] + END
    old, sizes = wrong[edit.start : edit.end], range(MOST_CONTEXT + 1)
    return {
        Rule(before[max(len(before) - left, 0) :], old, after[:right], edit.new)
        for left in sizes
        for right in sizes
    }


def _as_swap(wrong: str, first: Edit, second: Edit) -> Edit | None:
    """Levenshtein sees "ie" for "ei" as an insertion and a deletion with a letter between."""
    old = wrong[first.start : second.end]
    new = first.new + wrong[first.end : second.start] + second.new
    return Edit(first.start, second.end, new) if len(old) == 2 and new == old[::-1] else None
