"""Lists of ids, in numpy."""

import numpy as np
from numpy.typing import NDArray

Ids = NDArray[np.int32]
Flags = NDArray[np.bool_]

NO_IDS: Ids = np.empty(0, np.int32)


class Groups:
    """Rows of ids, each of any length, in two flat arrays."""

    def __init__(self, sizes: NDArray[np.integer], values: Ids) -> None:
        self.starts = np.zeros(len(sizes) + 1, np.int32)
        np.cumsum(sizes, out=self.starts[1:])
        self.values = values
        # One number comes out of a memoryview in a third of the time.
        self._starts = self.starts.data

    @classmethod
    def holding(cls, values: Ids, value_count: int) -> "Groups":
        """For each value, the places that hold it."""
        places = np.argsort(values, kind="stable").astype(np.int32)
        return cls(np.bincount(values, minlength=value_count), places)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, row: int) -> Ids:
        return self.values[self._starts[row] : self._starts[row + 1]]

    def span(self, row: int) -> tuple[int, int]:
        return self._starts[row], self._starts[row + 1]

    def gather(self, rows: NDArray[np.integer]) -> tuple[Ids, Ids]:
        """The values of these rows laid end to end, and how many each row gave."""
        starts = self.starts.take(rows)
        sizes = self.starts.take(rows + 1) - starts
        shifts = (starts - sizes.cumsum() + sizes).repeat(sizes)
        return self.values.take(shifts + np.arange(len(shifts))), sizes

    def inverted(self, value_count: int) -> "Groups":
        """For each value, the rows that hold it."""
        by_value = Groups.holding(self.values, value_count)
        rows = np.arange(len(self), dtype=np.int32).repeat(np.diff(self.starts))
        by_value.values = rows.take(by_value.values)
        return by_value


def union(id_lists: list[Ids]) -> Ids:
    """The distinct ids, in order."""
    ids = np.concatenate(id_lists) if id_lists else NO_IDS.copy()
    ids.sort()
    return ids[first_of_each_run(ids)]


def first_of_each_run(ids: NDArray[np.integer]) -> Flags:
    is_first = np.ones(len(ids), bool)
    np.not_equal(ids[1:], ids[:-1], out=is_first[1:])
    return is_first


def shared_places(first: Ids, second: Ids) -> tuple[Ids, Ids]:
    """Where in each of two sorted lists the ids that both have are."""
    if len(first) > len(second):
        there, here = shared_places(second, first)
        return here, there
    there = second.searchsorted(first).astype(np.int32)
    if not len(first):
        return there, there
    here = np.flatnonzero(second.take(there, mode="clip") == first).astype(np.int32)
    return here, there.take(here)
