"""What a record means for the catalogue: a row, a deletion, or nothing."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from whoosh_phonetic._support.identifiers import year_of
from whoosh_phonetic.readers.marc import coded, tags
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
_STOP_AFTER_DATES = re.compile(r"(?<=[\d-])\.(?=;|$)")
_PUNCTUATION = ",.:;="


class Interpreter:
    """Serves one file. `wanted` may hold tags, each of which becomes a column."""

    def __init__(self, wanted: Collection[str]) -> None:
        self._extra = {tag: tags.whole_field(tag) for tag in sorted(wanted) if tag.isdigit()}
        self._blank = dict.fromkeys((*tags.COLUMNS, *self._extra), "")
        self._has_met_unimarc = False

    def items(self, place: str, record: Record) -> Iterator[Item]:
        first = dict(reversed(record.fields))
        leader = _whole_leader(record.leader)
        status, kind = leader[5:6], _other_kind(leader, first)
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
            cells = self._cells(record, tags.UNIMARC, key, dates[9:13])
            cells["format"] = coded.format_of(leader, first, is_unimarc=True)
            cells["language"] = coded.languages_of(cells["language"])
            cells["nonfiling"] = coded.nonfiling_count(first["200"])
            if leader[7:8] != "a":  # A book's 461 is its set, which is among the series.
                cells["journal"] = ""
            yield Row(place, cells)
        else:
            fixed = first.get("008", "")
            cells = self._cells(record, tags.MARC_21, key, fixed[7:11])
            cells["format"] = coded.format_of(leader, first, is_unimarc=False)
            cells["language"] = coded.languages_of(f"{fixed[35:38]} {cells['language']}")
            cells["nonfiling"] = coded.nonfiling_count(first.get("245", ""))
            cells["author_dates"] = _STOP_AFTER_DATES.sub("", cells["author_dates"])
            yield Row(place, cells)

    def _cells(self, record: Record, sources: tags.Sources, key: str, date: str) -> dict[str, str]:
        values: dict[str, list[str]] = defaultdict(list)
        for own_tag, content in record.fields:
            tag = link[1] if own_tag == "880" and (link := _LINK.search(content)) else own_tag
            if sources is tags.UNIMARC and tag[:1] == "4":
                content = _EMBEDDED_TITLE.sub(f"{DELIMITER}t", content)
            for column, joints, needs in sources.get(tag, ()):
                if needs in content and not (
                    column == "publisher" and _is_other_role(tag, content)
                ):
                    values[column].append(_text(content, joints))
            if tag == "754":
                species, terms = read_taxon(content)
                values["subject"] += species + terms
                if species:
                    values["species"] += species
            if self._extra:
                for named in self._extra.keys() & {tag, own_tag}:
                    is_control = DELIMITER not in content
                    joints = (self._extra.get(tag) or tags.whole_field(tag)).joints
                    values[named].append(plain(content) if is_control else _text(content, joints))
        cells = self._blank.copy()
        for column, texts in values.items():
            cells[column] = _joined(texts) if len(texts) != 1 else texts[0]
        cells["id"], cells["year"] = key, year_of(date) or year_of(cells["year"])
        return cells


def _is_other_role(tag: str, content: str) -> bool:
    """The field names a distributor, a printer or a copyright."""
    return tag in ("264", "214") and content[1:2] in ("2", "3", "4")


def _whole_leader(leader: str) -> str:
    if len(leader) != 24:  # XML tools indent a leader, or trim the blanks that stand for a length.
        leader = leader.strip()
        if not leader[:5].isdigit():
            leader = f"00000{leader}" if leader.endswith("4500") else ""
    return leader


def _other_kind(leader: str, fields: Mapping[str, str]) -> str:
    """Empty for a bibliographic record."""
    kind = _OTHER_KINDS.get(leader[6:7], "")
    if kind == "holdings" and "152" in fields:  # UNIMARC gives x and y to authorities.
        kind = "authority"
    elif not kind and not leader[6:7].isalpha() and "004" in fields and "245" not in fields:
        kind = "holdings"
    return kind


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
    if last_code == "u" and len(joints) == 1:  # An address keeps its last slash.
        return plain(text)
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
