"""A limit on the work of one search, and fair shares of the interpreter among several."""

import math
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import accumulate

from whoosh_phonetic._support.text_files import InputError

#: In steps, of about a microsecond each. They are counted, so a query is refused always or never.
BUDGET = 1_000_000
#: Or so many for each record, if that is more. "of the" takes up to 7 in each field that has both.
STEPS_A_RECORD = 40
#: Past this many steps a search is costly, and gives way to others.
_CHEAP = 5_000
#: It then rests after each slice of so many seconds, for a multiple of the time that it took.
_SLICE, _REST, _LONGEST_REST = 0.0005, 5, 0.05
#: For so many seconds after another search has begun, more are expected.
_BUSY = 0.1


class QueryTooCostly(InputError):
    """A search would take more than its budget of work."""


class _Account:
    #: The search that began last, in any thread, and when.
    latest: tuple[object, float] = None, 0.0

    def __init__(self, is_limited: bool) -> None:
        self.budget = BUDGET if is_limited else math.inf
        self._steps, self._rested_at = 0.0, time.thread_time()
        _Account.latest = self, time.monotonic()

    def foresee(self, steps: float) -> None:
        if self._steps + steps > self.budget:
            raise QueryTooCostly(
                "The search would take too much work: use fewer words, more letters before"
                " a *, or rarer words between quotation marks"
            )

    def spend(self, steps: float) -> None:
        self.foresee(steps)
        self._steps += steps
        if self._steps > _CHEAP:
            self._give_way()

    def _give_way(self) -> None:
        """Python runs one thread at a time, and a busy one delays every step of the others."""
        latest, began = _Account.latest
        is_busy = latest is not self and time.monotonic() - began < _BUSY
        if is_busy and (worked := time.thread_time() - self._rested_at) > _SLICE:
            time.sleep(min(_REST * worked, _LONGEST_REST))
            self._rested_at = time.thread_time()


_account: ContextVar[_Account | None] = ContextVar("account", default=None)


@contextmanager
def budgeted(is_limited: bool = True) -> Iterator[None]:
    """Work without a limit still gives way to other searches."""
    token = _account.set(_Account(is_limited))
    try:
        yield
    finally:
        _account.reset(token)


def allow_for(records: int) -> None:
    """An ordinary query's work grows with the catalogue, and so must its budget."""
    if account := _account.get():
        account.budget = max(account.budget, STEPS_A_RECORD * records)


def foresee(steps: Iterable[float]) -> None:
    """Refuse now what would be refused later. The steps are still to be spent."""
    if account := _account.get():
        for so_far in accumulate(steps):
            account.foresee(so_far)


def spend(steps: float) -> None:
    """Call it before the work, and with no lock held. Outside `budgeted` it does nothing."""
    if account := _account.get():
        account.spend(steps)
