"""Excel workbooks (.xlsx)."""

import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.readers import archives, tables
from whoosh_phonetic.readers.rows import Item, Notice

_MOST_ROWS = 1 << 20  # Excel's own limit

#: By sheet, the row and column of each cell that is in the file and has no value.
_Valueless = dict[str, set[tuple[int, int]]]


def read_workbook(path: Path, is_known: tables.IsKnown) -> Iterator[Item]:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(each.file_size for each in archive.infolist()) > archives.MAX_UNPACKED_BYTES:
                raise archives.too_large(path)
        valueless: _Valueless = {}
        with path.open("rb") as file:
            sheets = (_rows(sheet, valueless) for sheet in _sheets(file, data_only=True))
            yield from tables.read_sheets(sheets, is_known)
            if valueless:
                yield from _uncalculated(_sheets(file, data_only=False), valueless)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one kind of error for a damaged file.
        raise InputError(f"{path} is not a readable xlsx workbook: {error}") from error


def _sheets(file: BinaryIO, data_only: bool) -> list[Any]:
    from openpyxl.reader.excel import ExcelReader

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        reader = ExcelReader(file, read_only=True, data_only=data_only)
        reader.read()
    # openpyxl passes over a sheet whose part of the file is missing.
    if lost := {sheet.name for sheet in reader.parser.sheets} - set(reader.wb.sheetnames):
        raise ValueError(f"the sheet {min(lost)!r} is missing")
    return list(reader.wb.worksheets)


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # Some programs record a size that is too small.
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if number > _MOST_ROWS:
            raise ValueError(f"the sheet {sheet.title!r} has over {_MOST_ROWS:,} rows")
        yield number, cells


def _rows(sheet: Any, valueless: _Valueless) -> tables.Sheet:
    for number, cells in _cells(sheet):
        for cell in cells:
            # A formula whose result is empty text has the type "str". Padding has no column.
            if cell.value is None and cell.data_type != "str" and hasattr(cell, "column"):
                valueless.setdefault(sheet.title, set()).add((number, cell.column))
        if texts := tables.cells_as_text(cell.value for cell in cells):
            yield f"sheet {sheet.title}, row {number}", texts


def _uncalculated(sheets: list[Any], valueless: _Valueless) -> Iterator[Notice]:
    for sheet in (sheet for sheet in sheets if sheet.title in valueless):
        formulas = [
            cell.coordinate
            for number, cells in _cells(sheet)
            for cell in cells
            if cell.data_type == "f" and (number, cell.column) in valueless[sheet.title]
        ]
        if formulas:
            others = f" and {len(formulas) - 1:,} more" if formulas[1:] else ""
            yield Notice(
                f"sheet {sheet.title}, cell {formulas[0]}{others}",
                "a formula with no stored value is read as empty: open the workbook in a"
                " spreadsheet program, and save it again",
            )
