"""What a reader gives."""

import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    #: Where in its file it is: "line 12", "record 3 (byte 4096)".
    place: str
    cells: dict[str, str]
    #: In a table, all its columns in order, even the unused ones that `cells` leaves out.
    header: Sequence[str] = ()
    #: The headers as the file has them, by the columns' names.
    written: Mapping[str, str] | None = None


class Damage(NamedTuple):
    """A record that could not be read."""

    place: str
    reason: str
    #: The record as it stood in the file, if that is text.
    text: str = ""


class Notice(NamedTuple):
    """What was repaired, guessed or left out, for the user to hear. No record is lost."""

    place: str
    message: str


class Deletion(NamedTuple):
    """A record that says it has been withdrawn."""

    place: str
    id: str


class PassedOver(NamedTuple):
    """A sound record of a kind that is not catalogued."""

    place: str
    #: "holdings", "authority"
    kind: str


Item = Row | Damage | Notice | Deletion | PassedOver

#: Joins the values of a cell that has several.
SEPARATOR = "; "


def clean(cell: str) -> str:
    """One spelling for text that looks the same, and none that cannot be written out."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.encode(errors="replace").decode())
        cell = cell.replace("\u00a0", " ").strip("\u200b\ufeff")
    return cell.strip()


def column_name(header: str) -> str:
    return " ".join(clean(header).lower().split())
