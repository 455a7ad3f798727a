"""Excel workbooks in the format of 1997 to 2003 (.xls)."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.readers import tables
from whoosh_phonetic.readers.rows import Item

SIGNATURE = b"\xd0\xcf\x11\xe0"

_OTHER_STREAMS = {
    "EncryptedPackage": "a password-protected Office file: save it as plain xlsx or CSV",
    "WordDocument": "a Word document, not a catalogue export",
}


def read_xls(path: Path, is_known: tables.IsKnown, encoding: str | None) -> Iterator[Item]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=_workbook_stream(path),
            logfile=io.StringIO(),
            encoding_override=encoding,
            ragged_rows=True,
        )
    except InputError:
        raise
    except Exception as error:  # Neither library has one kind of error for a damaged file.
        raise InputError(
            f"{path} is not a readable xls workbook ({error}): save it as plain xlsx or CSV"
        ) from error
    yield from tables.read_sheets(
        (_rows(sheet, book.datemode) for sheet in book.sheets()), is_known
    )


def _workbook_stream(path: Path) -> bytes:
    """xlrd could find this itself, but never ends if a damaged file's sectors form a ring."""
    import olefile

    with path.open("rb") as file:
        _check_sector_counts(file.read(76), path.stat().st_size)
        container = olefile.OleFileIO(file)
        for name, problem in _OTHER_STREAMS.items():
            if container.exists(name):
                raise InputError(f"{path} is {problem}")
        name = "Workbook" if container.exists("Workbook") else "Book"
        size = container.get_size(name)
        if max(size, container.root.size) > path.stat().st_size:
            raise ValueError("it is cut short")
        stream: bytes = container.openstream(name).read()
    if len(stream) < size:
        raise ValueError("it is cut short")
    return stream


def _check_sector_counts(header: bytes, file_size: int) -> None:
    """olefile reads as many sectors, and of such a size, as the header claims."""
    counts = [int.from_bytes(header[at : at + 4], "little") for at in (44, 64, 72)]
    if header[30:34] not in {b"\x09\0\x06\0", b"\x0c\0\x06\0"} or max(counts) * 512 > file_size:
        raise ValueError("its header is damaged")


def _rows(sheet: Any, date_mode: int) -> tables.Sheet:
    for at in range(sheet.nrows):
        if cells := tables.cells_as_text(_value(cell, date_mode) for cell in sheet.row(at)):
            yield f"sheet {sheet.name}, row {at + 1}", cells


def _value(cell: Any, date_mode: int) -> object:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2_900_000:  # Up to the year 9839.
        return xlrd.xldate_as_datetime(cell.value, date_mode)
    return cell.value
