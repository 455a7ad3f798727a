"""Bill for William."""

from functools import cache
from typing import Any

#: What a nickname scores for its name: less than any close spelling, and more than an initial.
NICKNAME_SCORE = 0.82
#: The table has these, but no Robert is called Bill.
_WRONG = [{"robert", "bill"}, {"robert", "billy"}]


def nicknames_of(forename: str) -> list[str]:
    """Its nicknames, and the names that it is a nickname for.

    >>> "william" in nicknames_of("bill"), "bill" in nicknames_of("william")
    (True, True)
    """
    others = _table().nicknames_of(forename) | _table().canonicals_of(forename)
    return sorted(other for other in others if other.isalpha() and {forename, other} not in _WRONG)


@cache
def _table() -> Any:
    from nicknames import NickNamer  # It is read on the first search for a whole name.

    return NickNamer()
