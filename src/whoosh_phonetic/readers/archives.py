"""Unpacking zip files and compressed files into a temporary folder, within a limit."""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from whoosh_phonetic._support.text_files import InputError

#: For all that is in one file, archives within it included.
MAX_UNPACKED_BYTES = 1 << 30
MAX_MEMBERS = 10_000

_SIGNATURES = {
    "zip": rb"PK(?:\x03\x04|\x05\x06)",
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh\d1AY&SY",
    "xz": rb"\xfd7zXZ\0",
}
_OPENERS: dict[str, Callable[[Path], Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
_CHUNK = 1 << 20


def packing_of(start: bytes) -> str | None:
    return next((name for name, mark in _SIGNATURES.items() if re.match(mark, start)), None)


def member_names(path: Path) -> list[str]:
    """The files in a zip, without those that operating systems leave there."""
    with _reading(path, "zip file or xlsx workbook"), zipfile.ZipFile(path) as archive:
        members = archive.infolist()
    if len(members) > MAX_MEMBERS:
        raise InputError(f"{path} holds over {MAX_MEMBERS:,} files")
    if any(member.flag_bits & 1 for member in members):
        raise InputError(f"{path} is protected by a password: unpack it first")
    litter = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^/.][^/]*$|Thumbs\.db$|desktop\.ini$)|/$")
    names = [member.filename for member in members if not litter.search(member.filename)]
    if len(set(names)) < len(names):
        raise InputError(f"{path} holds two files of one name: unpack it first")
    return names


class Unpacker:
    """Writes under names of its own, so that no name in an archive can lead out of `folder`."""

    def __init__(self, source: Path, folder: Path) -> None:
        self._source, self._folder = source, folder
        self._room = MAX_UNPACKED_BYTES
        self._origins: dict[str, str] = {}

    def member(self, path: Path, name: str) -> Path:
        def chunks() -> Iterator[bytes]:
            with _reading(path, "zip file"), zipfile.ZipFile(path) as zip_, zip_.open(name) as file:
                yield from iter(lambda: file.read(_CHUNK), b"")

        return self._write(chunks(), name, f"{name} in {path}")

    def decompress(self, path: Path, packing: str) -> Path:
        def chunks() -> Iterator[bytes]:
            with _reading(path, f"{packing} file"), _OPENERS[packing](path) as file:
                yield from iter(lambda: file.read(_CHUNK), b"")

        return self._write(chunks(), path.stem, str(path))

    @contextmanager
    def naming_origins(self) -> Iterator[None]:
        """Errors name where a temporary file came from, and not its path."""
        try:
            yield
        except InputError as error:
            message = str(error)
            for temporary, origin in reversed(self._origins.items()):
                message = message.replace(temporary, origin)
            raise InputError(message) from error

    def _write(self, chunks: Iterator[bytes], name: str, origin: str) -> Path:
        suffixes = re.search(r"(?:\.[A-Za-z0-9]{1,8}){0,2}$", PurePosixPath(name).name)
        target = (
            self._folder / f"part-{len(self._origins)}-unpacked{suffixes[0] if suffixes else ''}"
        )
        self._origins[str(target)] = origin
        try:
            with target.open("wb") as file:
                for chunk in chunks:
                    self._room -= len(chunk)
                    if self._room < 0:
                        raise too_large(self._source)
                    file.write(chunk)
        except OSError as error:
            raise InputError(
                f"{self._source} cannot be unpacked into {self._folder.parent}: {error.strerror}"
            ) from error
        return target


def too_large(path: Path) -> InputError:
    return InputError(f"{path} unpacks to over {MAX_UNPACKED_BYTES >> 20:,} MB")


@contextmanager
def _reading(path: Path, kind: str) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, NotImplementedError, OverflowError) as error:
        raise InputError(f"{path} is not a readable {kind}: {error}") from error
