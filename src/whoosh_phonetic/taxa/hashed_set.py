"""A set of strings that takes two bytes a member and loads at once."""

import zlib
from array import array
from bisect import bisect_left
from collections.abc import Iterable

import numpy as np


class HashedSet:
    """Sorted CRC-32s. With a million members, one string in 4,000 is wrongly taken for one.

    Users' dictionaries are stored in their indexes in this form, so it must not change.
    """

    def __init__(self, packed: bytes) -> None:
        planes = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(4, -1)
        gaps = planes.T.copy().view("<u4")
        self._hashes = array("I", gaps.cumsum(dtype=np.uint32).tobytes())

    @staticmethod
    def pack(members: Iterable[str]) -> bytes:
        hashes = np.unique(np.fromiter(map(_hash, members), np.uint32))
        gaps = np.diff(hashes, prepend=0).astype("<u4")
        # The gaps' high bytes are nearly all zero, and compress well when they stand together.
        return zlib.compress(gaps.view(np.uint8).reshape(-1, 4).T.tobytes(), 9)

    def __contains__(self, member: str) -> bool:
        wanted = _hash(member)
        at = bisect_left(self._hashes, wanted)
        return at < len(self._hashes) and self._hashes[at] == wanted


def _hash(member: str) -> int:
    return zlib.crc32(member.encode())
