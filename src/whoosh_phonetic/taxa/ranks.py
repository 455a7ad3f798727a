"""The endings by which the codes of nomenclature tell the ranks above the genus."""

import re

_OF_A_RANK = "aceae oideae ineae eae oidae idae inae anae iformes oidei opsida phyceae mycetes"
#: Genera have these too.
_SHARED = "oidea ini ina ales phyta mycota morpha virus"
_ENDING = re.compile(f"(?:{'|'.join(f'{_OF_A_RANK} {_SHARED}'.split())})$")
_OLD_FAMILIES = {
    "compositae": "asteraceae", "cruciferae": "brassicaceae", "gramineae": "poaceae",
    "guttiferae": "clusiaceae", "labiatae": "lamiaceae", "leguminosae": "fabaceae",
    "palmae": "arecaceae", "umbelliferae": "apiaceae",
}  # fmt: skip
FAMILY = "|".join(["[a-z]+(?:aceae|idae)", *_OLD_FAMILIES])


def is_above_genus(word: str) -> bool:
    return _ending(word) in _OF_A_RANK.split()


def has_other_rank(typed: str, found: str) -> bool:
    """An ending that is no rank's is a slip.

    >>> has_other_rank("Anatinae", "Anatidae"), has_other_rank("Anatidea", "Anatidae")
    (True, False)
    """
    mine, its = _ending(typed), _ending(found)
    return mine not in ("", its) and (bool(its) or is_above_genus(typed))


def usual_family(family: str) -> str:
    """Eight families of plants have two valid names."""
    return _OLD_FAMILIES.get(family, family)


def _ending(word: str) -> str:
    found = _ENDING.search(word)
    return found[0] if found else ""
