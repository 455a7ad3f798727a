"""What a record means for the catalogue: a row, a deletion, or nothing."""

import re
from collections.abc import Collection, Iterator, Mapping

from whoosh_phonetic._support.identifiers import year_of
from whoosh_phonetic.readers.marc import tags
from whoosh_phonetic.readers.marc.record import (
    DELIMITER,
    Record,
    is_unimarc,
    plain,
    subfields,
)
from whoosh_phonetic.readers.marc.taxonomy import read_taxon
from whoosh_phonetic.readers.rows import (
    SEPARATOR,
    Damage,
    Deletion,
    Item,
    Notice,
    PassedOver,
    Row,
)

#: By leader/06.
_OTHER_KINDS = {
    **dict.fromkeys("uvxy", "holdings"),
    "z": "authority",
    "w": "classification",
    "q": "community information",
}
_LINK = re.compile(f"{DELIMITER}6\\s*(\\d{{3}})")
#: A UNIMARC link may quote its target's whole 200, in place of a $t.
_EMBEDDED_TITLE = re.compile(f"{DELIMITER}1200[^{DELIMITER}]{{0,2}}{DELIMITER}a")
_UNSORTED_ARTICLE = re.compile(r"<<([^<>]{1,12})>>")
_PUNCTUATION = ",.:;="


class Interpreter:
    """Serves one file. `wanted` may hold tags, each of which becomes a column."""

    def __init__(self, wanted: Collection[str]) -> None:
        self._extra = {tag: tags.whole_field(tag) for tag in sorted(wanted) if tag.isdigit()}
        self._has_met_unimarc = False

    def items(self, place: str, record: Record) -> Iterator[Item]:
        first = dict(reversed(record.fields))
        status, kind = _status_and_kind(record.leader, first)
        key = plain(first.get("001", ""))
        if kind:
            yield PassedOver(place, kind)
        elif status == "d":
            yield Deletion(place, key) if key else Damage(place, "a deletion with no 001")
        elif not first:
            yield Damage(place, "the record has no fields")
        elif is_unimarc(first):
            if not self._has_met_unimarc:
                self._has_met_unimarc = True
                yield Notice(place, "read as UNIMARC, like every record with a 200 and no 245")
            dates = dict(subfields(first.get("100", ""))).get("a", "")
            yield Row(place, self._cells(record, tags.UNIMARC, key, dates[9:13]))
        else:
            yield Row(place, self._cells(record, tags.MARC_21, key, first.get("008", "")[7:11]))

    def _cells(self, record: Record, sources: tags.Sources, key: str, date: str) -> dict[str, str]:
        values: dict[str, list[str]] = {column: [] for column in (*tags.COLUMNS, *self._extra)}
        for own_tag, content in record.fields:
            tag = link[1] if own_tag == "880" and (link := _LINK.search(content)) else own_tag
            if sources is tags.UNIMARC and tag[:1] == "4":
                content = _EMBEDDED_TITLE.sub(f"{DELIMITER}t", content)
            for column, joints in sources.get(tag, ()):
                values[column].append(_text(content, joints))
            if tag == "754":
                species, terms = read_taxon(content)
                values["subject"] += species + terms
                if species:
                    values.setdefault("species", []).extend(species)
            if self._extra:
                for named in self._extra.keys() & {tag, own_tag}:
                    is_control = DELIMITER not in content
                    joints = (self._extra.get(tag) or tags.whole_field(tag)).joints
                    values[named].append(plain(content) if is_control else _text(content, joints))
        cells = {column: _joined(texts) for column, texts in values.items()}
        return cells | {"id": key, "year": year_of(date) or year_of(cells["year"])}


def _status_and_kind(leader: str, fields: Mapping[str, str]) -> tuple[str, str]:
    """The kind is empty for a bibliographic record."""
    if len(leader) != 24:  # XML tools indent a leader, or trim the blanks that stand for a length.
        leader = leader.strip()
        if not leader[:5].isdigit():
            leader = f"00000{leader}" if leader.endswith("4500") else ""
    kind = _OTHER_KINDS.get(leader[6:7], "")
    if kind == "holdings" and "152" in fields:  # UNIMARC gives x and y to authorities.
        kind = "authority"
    elif not kind and not leader[6:7].isalpha() and "004" in fields and "245" not in fields:
        kind = "holdings"
    return leader[5:6], kind


def _joined(texts: list[str]) -> str:
    """A series or a heading often stands twice, once with a full stop."""
    distinct: dict[str, str] = {}
    for text in filter(None, texts):
        distinct.setdefault(text.rstrip("."), text)
    return SEPARATOR.join(distinct.values())


def _text(content: str, joints: Mapping[str, str]) -> str:
    text = last_code = ""
    for piece in content.split(DELIMITER)[1:]:
        if piece[:1] in joints and (value := piece[1:].strip()):
            last_code = piece[0]
            text += _joint(text, joints[last_code], value) + value if text else value
    text = plain(text).rstrip(" /:;,=")
    if "<<" in text:
        text = _UNSORTED_ARTICLE.sub(r"\1", text)
    is_ended_by_dates = last_code in ("f", "g") and text[-2:-1].isdigit()
    return text.removesuffix(".") if is_ended_by_dates else text


def _joint(before: str, joint: str, after: str) -> str:
    """Some cataloguers type the punctuation that others leave out."""
    mark = joint.strip()
    if not mark or mark not in _PUNCTUATION:
        return joint
    if after.startswith(mark):
        return joint[: joint.index(mark)]
    return " " if before.endswith(mark) else joint
