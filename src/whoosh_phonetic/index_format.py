"""The version of what this package writes into an index."""

from collections.abc import Callable

#: Covers pickled class paths and attributes, the encoders' codes, the terms and the name column.
FORMAT_VERSION = 3


class IndexFormatError(Exception):
    """The index was written by a newer release of whoosh-phonetic."""


class FormatStamp:
    """Pickled ahead of a field's or filter's other attributes.

    Loading it checks the version, so a newer index is refused before Python can trip over a
    class that this release does not have.
    """

    def __init__(self, version: int = FORMAT_VERSION) -> None:
        if version > FORMAT_VERSION:
            raise IndexFormatError(
                f"This index has whoosh-phonetic format {version}, and the installed release reads"
                f" up to {FORMAT_VERSION}. Upgrade whoosh-phonetic, or build the index again."
            )
        self.version = version

    def __reduce__(self) -> tuple[Callable[[int], "FormatStamp"], tuple[int]]:
        return FormatStamp, (self.version,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FormatStamp) and self.version == other.version

    def __hash__(self) -> int:
        return hash(self.version)

    def __repr__(self) -> str:
        return f"FormatStamp({self.version})"
