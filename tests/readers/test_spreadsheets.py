import datetime

import pytest
from export_samples import GRID, column, read, unzipped, xls, xlsx, zipped

from whoosh_phonetic._support.text_files import InputError

SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize("save", [xls, xlsx])
def test_numbers_and_dates_read_as_they_are_shown(tmp_path, save):
    grid = [["Export"], ["id", "title", "date"], [7.0, 1.5, datetime.datetime(1997, 3, 1)]]
    _, (row,) = read(tmp_path, save(grid))
    assert row.cells == {"id": "7", "title": "1.5", "date": "1997-03-01"}


def test_a_formula_with_no_stored_value_is_reported(tmp_path):
    _, items = read(tmp_path, xlsx([["id", "title"], [1, '="a"'], [2, '="b"']]))
    assert items[-1].place == "sheet Sheet, cell B2 and 1 more"
    assert "no stored value" in items[-1].message


@pytest.mark.parametrize("value", ["Maize", ""])
def test_a_formula_with_a_stored_value_gives_it(tmp_path, value):
    parts = unzipped(xlsx(GRID))
    row = f'<row><c><v>3</v></c><c t="str"><f>C4</f><v>{value}</v></c></row></sheetData>'
    parts[SHEET] = parts[SHEET].replace(b"</sheetData>", row.encode())
    _, items = read(tmp_path, zipped(parts))
    assert (len(items), items[-1].cells) == (3, {"id": "3", "title": value})


@pytest.mark.parametrize(
    "damage",
    [
        lambda parts: parts.pop(SHEET),
        lambda parts: parts.update({SHEET: parts[SHEET][:-90]}),
        lambda parts: parts.update({SHEET: parts[SHEET].replace(b't="n"', b't="s"') + b"<"}),
        lambda parts: parts.update({SHEET: parts[SHEET].replace(b'r="3"', b'r="9999999999"')}),
    ],
    ids=range(4),
)
def test_a_damaged_xlsx_is_refused(tmp_path, damage):
    damage(parts := unzipped(xlsx(GRID)))
    with pytest.raises(InputError, match="not a readable xlsx"):
        read(tmp_path, zipped(parts))


def test_an_xls_that_is_cut_short_is_refused(tmp_path):
    with pytest.raises(InputError, match="not a readable xls workbook"):
        read(tmp_path, xls(GRID)[:2000])


def test_html_cells_that_span_or_break(tmp_path):
    page = """<table><tr><td>Menu</td><td><table>
        <tr><th>id<th>title<th>author
        <tr><td>1<td rowspan=2>Maize<td>Doe<br>Roe<script>x()</script>
        <tr><td>2<td>Poe
        <tr><td colspan="2">3<td>Moe</table></td></tr></table>"""
    _, rows = read(tmp_path, page)
    assert column(rows, "title") == ["Maize", "Maize", ""]
    assert column(rows, "author") == ["Doe; Roe", "Poe", "Moe"]


def test_html_declares_its_encoding(tmp_path):
    page = '<meta charset="iso-8859-2"><table><tr><td>title<tr><td>Čech</table>'
    assert column(read(tmp_path, page.encode("iso-8859-2"))[1], "title") == ["Čech"]
