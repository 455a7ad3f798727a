"""The names of one segment, and which documents hold them.

With it a name is scored once, however many records share it. It is stored as a Whoosh column, and
so is written, merged and deleted with its segment.
"""

import io
import json
from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from whoosh_phonetic._support.arrays import NO_IDS, Flags, Groups, Ids
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.taxa.name_arrays import EPITHET, GENUS, NameArrays


class NameTable:
    def __init__(self, names: NameArrays, doc_names: Groups, packed_texts: bytes = b"[]") -> None:
        self.names = names
        #: Each document's names, in the order in which it has them.
        self.doc_names = doc_names
        self._packed_texts = packed_texts

    @classmethod
    def from_bytes(cls, data: bytes) -> "NameTable":
        with np.load(io.BytesIO(data)) as arrays:
            parts = (
                _unpack_lines(arrays["words"]),
                (_undelta(arrays["genera"]), arrays["epithets"]),
                json.loads(arrays["codes"].tobytes()),
                arrays["word_codes"],
            )
            doc_names = _undelta(arrays["doc_names"])
            if "is_sorted" in arrays:
                names = NameArrays(*parts)
            else:  # Format 1 has names in the order in which they came.
                names, ids = NameArrays.sorting(*parts)
                doc_names = ids.take(doc_names)
            return cls(names, Groups(arrays["doc_sizes"], doc_names), arrays["doc_texts"].tobytes())

    @cached_property
    def name_docs(self) -> Groups:
        return self.doc_names.inverted(len(self.names))

    def has_names(self, docs: Ids) -> Flags:
        sizes = np.diff(self.doc_names.starts, append=self.doc_names.starts[-1])
        has_any: Flags = sizes.take(docs, mode="clip") > 0
        return has_any

    def name_ids_of(self, docnum: int) -> Ids:
        return self.doc_names[docnum] if 0 <= docnum < len(self.doc_names) else NO_IDS

    def names_of(self, docnum: int) -> list[str]:
        return self.names.spell(self.name_ids_of(docnum))

    def text_of(self, docnum: int) -> str:
        """What a sortable field keeps of the document. Other fields keep nothing."""
        return self._texts[docnum] if 0 <= docnum < len(self._texts) else ""

    @cached_property
    def _texts(self) -> list[str]:
        texts: list[str] = json.loads(self._packed_texts)
        return texts


class NameTableBuilder:
    """Collects documents' names, in document order, and writes what `NameTable` reads."""

    def __init__(self, encoder: Encoder) -> None:
        self._encoder = encoder
        self._name_ids: dict[str, int] = {}
        self._doc_names = array("i")
        self._doc_sizes = array("i")
        self._doc_texts: list[str] = []

    def add(self, docnum: int, names: Sequence[str], text: str = "") -> None:
        if text:
            self._doc_texts += [""] * (docnum - len(self._doc_texts)) + [text]
        ids = self._name_ids
        if docnum > len(self._doc_sizes):
            self._doc_sizes.extend([0] * (docnum - len(self._doc_sizes)))
        self._doc_sizes.append(len(names))
        for name in names:
            self._doc_names.append(ids.setdefault(name.lower(), len(ids)))

    def to_bytes(self) -> bytes:
        names, ids = NameArrays.of(self._name_ids, self._encoder)
        output = io.BytesIO()
        np.savez_compressed(
            output,
            is_sorted=np.array(True),
            words=_pack_lines(names.words),
            codes=_pack_lines([json.dumps(names.codes)]),
            word_codes=names.word_codes,
            genera=_delta(names.name_words[GENUS]),
            epithets=names.name_words[EPITHET],
            doc_sizes=np.array(self._doc_sizes, np.int32),
            doc_names=_delta(ids.take(np.array(self._doc_names, np.int32))),
            doc_texts=_pack_lines([json.dumps(self._doc_texts)]),
        )
        return output.getvalue()


def _pack_lines(lines: Iterable[str]) -> NDArray[np.uint8]:
    return np.frombuffer("\n".join(lines).encode(), np.uint8)


def _unpack_lines(packed: NDArray[np.uint8]) -> list[str]:
    return packed.tobytes().decode().split("\n")


def _delta(ids: Ids) -> Ids:
    """The differences of ids that mostly rise compress to almost nothing."""
    return np.diff(ids, prepend=0).astype(np.int32)


def _undelta(differences: Ids) -> Ids:
    return differences.cumsum(dtype=np.int32)
