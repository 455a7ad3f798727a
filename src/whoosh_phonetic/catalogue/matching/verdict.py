"""What `match` says of one name."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

STATUSES = EXACT, CLOSE, AMBIGUOUS, NONE = "exact", "close", "ambiguous", "none"
#: An input column with one of the first names gives way, and one with a later name does not.
FIRST_COLUMNS = ("best_name", "score", "dice", "runner_up", "runner_up_score", "status")
LATER_COLUMNS = ("best_id", "best_full_name", "accepted_name", "accepted_id", "reason")

SAME_NAME = "same name"
SPELLING, OTHER_RANK = "spelling differs", "rank differs"
UNSURE, TIE = "may be another name", "several names as close"
HOMONYMS, OTHER_AUTHOR, OTHER_KINGDOM = "homonyms", "author differs", "kingdom differs"
OTHER_YEAR, OTHER_FAMILY = "year differs", "family differs"
OTHER_ENDING, OTHER_CODE = "ending of another rank", "code differs"
PRO_PARTE, COMMON_NAME = "pro parte synonym", "common name"
NO_VARIETY, NO_SPECIES = "lower rank not in index", "species not in index"
ONLY_NARROWER = "only narrower names in index"
LONE_EPITHET, SEVERAL_NAMES = "epithet alone", "several names given"
NOTHING_CLOSE, NO_NAME = "nothing close", "no name given"


class Homonym(NamedTuple):
    id: str
    full_name: str


@dataclass(frozen=True)
class Verdict:
    """The columns that `match` adds, and two more things that a program may want."""

    #: The genus and epithet, or the one word.
    best_name: str = ""
    score: float | None = None
    dice: float | None = None
    runner_up: str = ""
    runner_up_score: float | None = None
    status: str = NONE
    best_id: str = ""
    #: As the index has it, with its lower ranks and authors.
    best_full_name: str = ""
    accepted_name: str = ""
    accepted_id: str = ""
    reason: str = NOTHING_CLOSE
    #: The chance that the spelling of `best_name` is what was meant.
    confidence: float = 0.0
    #: The other taxa that are spelled as the best one is.
    homonyms: tuple[Homonym, ...] = field(default=(), repr=False)

    @property
    def is_certain(self) -> bool:
        return self.status in (EXACT, CLOSE)

    def as_json(self) -> dict[str, Any]:
        values = {column: getattr(self, column) for column in (*FIRST_COLUMNS, *LATER_COLUMNS)}
        return {c: round(v, 4) if isinstance(v, float) else v for c, v in values.items()}

    def cells(self) -> list[str]:
        return [
            self.best_name, _shown(self.score, ".4f"), _shown(self.dice, ".4g"),
            self.runner_up, _shown(self.runner_up_score, ".4f"), self.status,
            self.best_id, self.best_full_name, self.accepted_name, self.accepted_id, self.reason,
        ]  # fmt: skip


def _shown(number: float | None, style: str) -> str:
    return "" if number is None else format(number, style)


def exact(name: object) -> Verdict:
    return Verdict(str(name), 1.0, 1.0, status=EXACT, reason=SAME_NAME, confidence=1.0)


def doubted(found: Verdict, reason: str) -> Verdict:
    return found if found.status == NONE else replace(found, status=AMBIGUOUS, reason=reason)
