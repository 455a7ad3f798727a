"""Catalogue records, from any file that a reader can read."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path

from whoosh_phonetic._support.identifiers import year_of
from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH, InputError
from whoosh_phonetic.catalogue.columns import Columns, header_key, with_details
from whoosh_phonetic.catalogue.details import AIDING_ROLES, DETAIL_ROLES, detail_text
from whoosh_phonetic.catalogue.false_rows import without_false_rows
from whoosh_phonetic.catalogue.filing import filing_title
from whoosh_phonetic.readers.formats import read_rows
from whoosh_phonetic.readers.rows import (
    SEPARATOR,
    Damage,
    Deletion,
    Item,
    Notice,
    PassedOver,
    Row,
)
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.finding import find_names
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import locate_names

#: The roles whose text is searched for names and words.
TEXT_ROLES = ("title", "subject", "abstract")
#: The roles that the first release knew.
FIRST_ROLES = ("id", "title", "author", "subject", "abstract", "name", "genus", "epithet")

_RANK_MARKERS = {
    **dict.fromkeys(["subspecies", "subsp", "ssp"], "subsp."),
    **dict.fromkeys(["variety", "varietas", "var"], "var."),
    **dict.fromkeys(["form", "forma", "f"], "f."),
}
#: How many unsearched columns are named.
_MOST_LISTED = 100
#: A column that is empty in this many rows is taken to be unused.
_SAMPLE_ROWS = 100

_DETAILS = {*DETAIL_ROLES, *AIDING_ROLES}

roles_by_headers = lru_cache(64)(Columns().assign)


@dataclass(frozen=True)
class Record:
    cells: Mapping[str, str]
    #: The columns that play each role.
    roles: Mapping[str, Sequence[str]]
    #: The file that it has just been read from, and where in it.
    path: Path | None = field(default=None, compare=False)
    place: str = field(default="", compare=False)
    #: Whether its id column was picked by its header, and not by the user or by MARC.
    is_id_guessed: bool = field(default=False, compare=False)

    def __getitem__(self, role: str) -> str:
        columns = self.roles.get(role)
        if not columns:
            return ""
        if role in _DETAILS:
            text = detail_text(role, [cell.replace("||", SEPARATOR) for cell in self._filled(role)])
            if (
                role == "publisher"
                and (place := self["place"])
                and not text.startswith(f"{place} :")
            ):
                return f"{place} : {text}" if text else place
            return text
        text = SEPARATOR.join(filter(None, map(self.cells.__getitem__, columns)))
        return text if role == "id" else text.replace("||", SEPARATOR)  # DSpace's separator

    @property
    def id_column(self) -> str:
        return " + ".join(self.roles.get("id", ()))

    @property
    def year(self) -> str:
        return next(filter(None, map(year_of, self._filled("year"))), "")

    @property
    def sort_title(self) -> str:
        """Without its leading article: by MARC's count, or else by the record's language."""
        language = self["language"].partition(SEPARATOR)[0]
        return filing_title(self["title"] or self.names, self["nonfiling"], language)

    def details(self) -> dict[str, str]:
        """What tells editions apart and leads to the item. A part that it lacks is empty."""
        return {role: self[role] for role in DETAIL_ROLES}

    def with_newer_roles(self) -> "Record":
        """A stored record may have columns that were given no part when it was read."""
        taken = {
            column for role, columns in self.roles.items() if role != "id" for column in columns
        }
        free = roles_by_headers(tuple(column for column in self.cells if column not in taken))
        newer = {role: columns for role, columns in free.items() if role not in FIRST_ROLES}
        roles = newer | dict(self.roles)
        if vernacular := newer.get("vernacular"):
            roles["subject"] = [*roles.get("subject", ()), *vernacular]
        # An id stays, since users may have kept it, unless it was Web of Science's keywords.
        if "id" in free and self.id_column in ("", *free.get("subject", ())):
            roles["id"] = free["id"]
        return Record(self.cells, with_details(self.cells, roles))

    def parts(self) -> dict[str, str]:
        """The text of each part whose words are searched."""
        texts = {role: self[role] for role in ("title", "subject", "series", "abstract", "author")}
        return texts | {"name": self.names, "year": self.year}

    def all_names(self, dictionary: NameDictionary | None, parts: Mapping[str, str]) -> list[Name]:
        """Those that it lists, which are taken on trust, and those that its text mentions."""
        if vernacular := self.roles.get("vernacular"):  # "Rosa mosqueta" is no species.
            subjects = [c for c in self.roles.get("subject", ()) if c not in vernacular]
            parts = {**parts, "subject": Record(self.cells, {"subject": subjects})["subject"]}
        # The full stops keep a name from being read across two parts.
        text = " .\n".join(filter(None, map(parts.__getitem__, TEXT_ROLES)))
        listed = locate_names(parts["name"]) if parts["name"] else ()
        mentioned = find_names(text, dictionary) if text else ()
        return list({mention.name: None for mention in (*listed, *mentioned)})

    @property
    def names(self) -> str:
        """The names that the record lists. Each word of a name may have a column of its own."""
        genus, name = next(self._filled("genus"), ""), self["name"] or self["epithet"]
        if " " not in name and name.lower() != genus.lower():
            name = f"{genus} {name}".strip()
        if "infraepithet" in self.roles and name.count(" ") == 1:
            return " ".join([name, *self._below_species()])
        return name

    def _below_species(self) -> Iterator[str]:
        ranks = [rank.lower().rstrip(".") for rank in self._filled("rank")]
        for column in self.roles["infraepithet"]:
            epithet = self.cells[column]
            if epithet.islower() and " " not in epithet:  # Not a cultivar, nor "var. alba".
                markers = map(_RANK_MARKERS.get, [header_key(column), *ranks])
                yield f"{next(filter(None, markers), '')} {epithet}".strip()
            elif any(map(str.isalpha, epithet)) and epithet not in ("NA", "N/A", "NULL"):
                yield epithet

    def _filled(self, role: str) -> Iterator[str]:
        return filter(None, map(self.cells.__getitem__, self.roles.get(role, ())))


#: What a file asks of an index.
Change = Record | Deletion


@dataclass
class Report:
    """Tells the user, through `say`, what was chosen and what was skipped.

    Without `say`, what was skipped is a Python warning.
    """

    say: Callable[[str], object] | None = None
    #: Wraps the records as they are indexed, to show how far it has got.
    progress: Callable[[Iterable[Change]], Iterable[Change]] = field(default=iter)
    damaged: int = 0
    #: Sound records that were not indexed, by kind: "holdings", "authority", "deleted".
    passed_over: Counter[str] = field(default_factory=Counter)
    #: Records that an update's deletions took out of the index.
    deleted: int = 0

    def note(self, message: str) -> None:
        if self.say:
            self.say(message)

    def warn(self, message: str) -> None:
        (self.say or warnings.warn)(message)

    def damage(self, path: Path, damage: Damage) -> None:
        self.damaged += 1
        self.warn(f"{path}, {damage.place}: skipped: {damage.reason}")

    def rows_of(self, path: Path, items: Iterable[Item]) -> Iterator[Row | Damage]:
        """The rows, whole or damaged. The user is told of all else among them."""
        for item in self.changes_of(path, items):
            if isinstance(item, Deletion):
                self.passed_over["deleted"] += 1
                self.warn(f"{path}, {item.place}: passed over: it is marked as deleted")
            else:
                yield item

    def changes_of(self, path: Path, items: Iterable[Item]) -> Iterator[Row | Damage | Deletion]:
        passed_over: Counter[str] = Counter()
        for item in items:
            if isinstance(item, Notice):
                self.warn(f"{path}, {item.place}: {item.message}")
            elif isinstance(item, PassedOver):
                passed_over[item.kind] += 1
            else:
                yield item
        self.passed_over += passed_over
        for kind, count in passed_over.items():
            self.warn(f"{path}: passed over {count:,} {kind} record{'s' * (count > 1)}")


def read_records(
    path: Path, columns: Columns, report: Report, encoding: str | None = None
) -> Iterator[Change]:
    kind, rows = read_rows(path, columns.is_known, columns.wanted, encoding)
    rows = without_false_rows(rows, columns)
    is_ragged = "JSON" in kind  # Each row may have its own columns.
    is_id_guessed = "id" not in columns.chosen and "MARC" not in kind
    head = list(islice(rows, _SAMPLE_ROWS))
    blank = _blank(head) if is_id_guessed else ()
    assign = lru_cache(64)(lambda names: with_details(names, columns.assign(names, blank)))
    seen: dict[str, None] = {}
    announced = None
    for row in report.changes_of(path, chain(head, rows)):
        if isinstance(row, Row) and sum(map(len, row.cells.values())) > MAX_RECORD_LENGTH:
            row = Damage(row.place, f"over {MAX_RECORD_LENGTH:,} characters")
        if isinstance(row, Damage):
            report.damage(path, row)
            continue
        if isinstance(row, Deletion):
            yield row
            continue
        roles = assign(tuple(row.cells))
        if not seen.keys() >= row.cells.keys():
            new = [column for column in row.cells if column not in seen]
            seen |= dict.fromkeys(new)
            if not is_ragged:
                _check_columns(path, row, seen, columns)
            if (described := _describe(assign(tuple(seen)))) != announced:
                report.note(f"{path} ({kind}): {described}")
                announced = described
            if not is_ragged:
                _note_unsearched(path, new, roles, report)
        yield Record(row.cells, roles, path, row.place, is_id_guessed)
    if seen and is_ragged:
        _check_columns(path, None, seen, columns)
        _note_unsearched(path, seen, assign(tuple(seen)), report)


def _note_unsearched(
    path: Path, columns: Iterable[str], roles: Mapping[str, Sequence[str]], report: Report
) -> None:
    used = set(chain(*roles.values()))
    if unused := [column for column in columns if column not in used]:
        more = f" and {len(unused) - _MOST_LISTED:,} more" if unused[_MOST_LISTED:] else ""
        report.note(f"{path}: stored, but not searched: {', '.join(unused[:_MOST_LISTED])}{more}")


def _blank(items: Iterable[Item]) -> set[str]:
    cells = [cell for item in items if isinstance(item, Row) for cell in item.cells.items()]
    return {column for column, _ in cells} - {column for column, text in cells if text}


def _check_columns(path: Path, row: Row | None, seen: dict[str, None], columns: Columns) -> None:
    is_unnamed = row is not None and "column 1" in seen
    listed = "; ".join(f"{c} = {row.cells[c][:30]}" if row and is_unnamed else c for c in seen)
    if missing := sorted(columns.wanted - seen.keys()):
        raise InputError(f"{path} has no column {missing[0]!r}. It has: {listed}")
    roles = columns.assign(seen)
    is_all_used = seen.keys() == set().union(*roles.values()) and roles.keys() != {"id"}
    if not (
        roles.keys() & {"title", "abstract", "name", "genus", "epithet", "vernacular"}
        or columns.wanted
        or is_all_used
    ):
        raise InputError(
            f"{path} has no column that is known as a title or a name: choose one with --title or"
            f" --name. It has: {listed}"
        )


def _describe(roles: Mapping[str, Sequence[str]]) -> str:
    def named(role: str) -> str:
        return f"{role} = {' + '.join(roles[role])}"

    # Vernacular names are among the subjects.
    main = ", ".join(named(role) for role in roles if role != "vernacular" and role not in _DETAILS)
    details = [r if [*roles[r]] == [r] else named(r) for r in DETAIL_ROLES if r in roles]
    return f"{main}; also {', '.join(details)}" if details else main
