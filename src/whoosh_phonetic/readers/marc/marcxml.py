"""One record of MARCXML, or of MarcXchange, which has the same elements."""

import re
from xml.etree.ElementTree import Element

from whoosh_phonetic.readers.marc.record import DELIMITER, Record

FIELD = re.compile(r"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)\b")


def record_of(element: Element) -> Record:
    leader, fields = "", []
    for child in element.iter():
        if child.tag.endswith("datafield"):
            pieces = [DELIMITER + (sub.get("code") or " ")[0] + _text(sub) for sub in child]
            fields.append((child.get("tag", "").strip(), "".join(pieces)))
        elif child.tag.endswith("controlfield"):
            tag = child.get("tag", "").strip()
            if tag in ("LDR", "000"):  # Aleph's and Voyager's place for it
                leader = leader or _text(child)
            else:
                fields.append((tag, _text(child)))
        elif child.tag.endswith("leader"):
            leader = _text(child)
    return Record(leader, fields)


def _text(element: Element) -> str:
    return "".join(element.itertext()) if len(element) else element.text or ""
