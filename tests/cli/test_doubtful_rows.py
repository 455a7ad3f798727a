"""A row that only looks like a totals row is a record."""

from pathlib import Path


def test_a_row_with_a_year_is_no_total(run):
    Path("a.csv").write_text("author,title,year\nDoe,Tides,2000\nSum,,2001\nTotal,,2\n")
    assert run("index", "a.csv", "--to", "ix").out.startswith("Indexed 2 records")
