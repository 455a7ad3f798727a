import pytest
from export_samples import RIS, TAGGED, TITLES, WOS, WOS_TABLE, column, read

from whoosh_phonetic.readers.rows import Damage


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("kind", TAGGED)
def test_every_tagged_format_gives_the_same_cells(tmp_path, kind, encoding):
    _, (article, book) = read(tmp_path, TAGGED[kind].replace("\n", "\r\n").encode(encoding))
    expected = {
        "id": "1",
        "title": TITLES[0],
        "author": "Doe, Jane; Roe, Richard",
        "subject": "rice; floods",
        "abstract": "It grows.",
        "year": "1997",
        "isbn": "",
        "issn": "1234-5679",
        "doi": "10.1000/a_b",
    }
    assert {name: article.cells[name] for name in expected} == expected
    assert (book.cells["series"], book.cells["isbn"]) == ("Field guides", "978-0-00-000000-2")


@pytest.mark.parametrize("kind", TAGGED)
def test_joined_exports(tmp_path, kind):
    _, items = read(tmp_path, TAGGED[kind].encode("utf-8-sig") * 2)
    assert (column(items, "title"), len(items)) == (TITLES * 2, 4)


@pytest.mark.parametrize("gap", [" ", "  "])
def test_a_wrapped_ris_line_is_no_tag(tmp_path, gap):
    text = f"TY{gap}- JOUR\nTI{gap}- Effects of\nUV - B radiation\nJO{gap}- J Rice\nER{gap}-\n"
    _, (row,) = read(tmp_path, text)
    assert (row.cells["title"], row.cells["journal"]) == ("Effects of UV - B radiation", "J Rice")


def test_stray_ris_tags_between_records_are_no_damage(tmp_path):
    _, items = read(tmp_path, "1.\n" + RIS.replace("ER  -\n", "ER  -\nNL  - J Rice\n\n2.\n"))
    assert (column(items, "title"), len(items)) == (TITLES, 2)


@pytest.mark.parametrize("kind", ["RIS", "MEDLINE", "Web of Science", "EndNote", "BibTeX"])
def test_an_overlong_record_costs_only_itself(tmp_path, kind):
    text = TAGGED[kind].replace("It grows.", "It grows." + f"\n      {'on ' * 30}" * 12_000)
    _, (damage, row) = read(tmp_path, text)
    assert (damage.reason, row.cells["title"]) == ("over 1,000,000 characters", TITLES[1])


def test_a_web_of_science_file_that_is_cut_short(tmp_path):
    _, (row, damage) = read(tmp_path, WOS[: WOS.index("SE Field")])
    assert (row.cells["id"], damage) == ("1", Damage("line 19", "no ER line ends the record"))


@pytest.mark.parametrize("text", [WOS, WOS_TABLE], ids=["tagged", "table"])
def test_a_tag_can_be_named(tmp_path, text):
    _, items = read(tmp_path, text, wanted={"ti", "heading"})
    assert column(items, "ti") == TITLES
    assert "heading" not in items[0].cells


def test_a_web_of_science_header_that_was_retyped(tmp_path):
    _, items = read(tmp_path, " pt , ti ,id, ut\nJ,Maize,GROWTH,WOS:1\n")
    assert (column(items, "id"), column(items, "subject")) == (["WOS:1"], ["GROWTH"])


def test_medline_keeps_short_names_where_it_has_no_others(tmp_path):
    _, items = read(tmp_path, "PMID- 1\nTI  - Maize\nAU  - Doe J\nCN  - Maize Group\n")
    assert column(items, "author") == ["Doe J; Maize Group"]


@pytest.mark.parametrize("mark", ["TI\u00a0 -\u00a0", "TI  – "])
def test_medline_that_went_through_a_word_processor(tmp_path, mark):
    assert column(read(tmp_path, f"PMID- 1\n{mark}Maize\n")[1], "title") == ["Maize"]


def test_refer_records_are_divided_by_empty_lines(tmp_path):
    _, items = read(tmp_path, "%A Doe\n%T Maize\n\n%A Roe\n%T Rice\n")
    assert column(items, "title") == ["Maize", "Rice"]


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"50% of R&D on M{\"u}ller's \emph{Poa}", "50% of R&D on Müller's Poa"),
        (r"$\beta$-carotene \& \texttt{rbcL}, 1990--95", "β-carotene & rbcL, 1990–95"),
        (r"A \$5 or $6 guide to C#", "A $5 or 6 guide to C#"),
        (r"{\textless}i{\textgreater}Poa{\textless}/i{\textgreater}", "<i>Poa</i>"),
        (r"a{\textbar}b\textunderscore{}c\slash d", "a|b_c/d"),
        (r"\emph{Poa} in \href{http://a.example/%7e}{\emph{Java}}", "Poa in Java"),
        (r"\url{http://a.example/~b_c}", "http://a.example/~b_c"),
    ],
)
def test_latex_becomes_text(tmp_path, latex, text):
    assert column(read(tmp_path, f"@book{{k, title={{{latex}}}}}")[1], "title") == [text]


def test_bibtex_names_divide_outside_braces(tmp_path):
    _, items = read(tmp_path, r"@book{k, author={{Fish and Game} and M\"uller, A and Doe, J}}")
    assert column(items, "author") == ["Fish and Game; Müller, A; Doe, J"]


def test_a_broken_bibtex_entry_costs_only_itself(tmp_path):
    text = "@book{a, title={One}}\n@book{b, title={Two\n@book{a, title={Three}}\n"
    _, items = read(tmp_path, text)
    assert (column(items, "title"), items[1].place) == (["One", "Three"], "line 2")


def test_bibtex_strings_cannot_grow_without_end(tmp_path):
    strings = "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(40))
    _, (damage,) = read(tmp_path, f'@string{{s0 = "ha"}}\n{strings}@book{{k, title = s40}}')
    assert damage.reason == "over 1,000,000 characters"


@pytest.mark.parametrize("comment", ["% seen", '% a, b = "c {', "%title = {Old},", "% }"])
def test_a_comment_between_bibtex_fields_hides_only_itself(tmp_path, comment):
    lines = ["@book{a%2F,", "title = {5 % of Poa},", 'author = "Doe % Co",', "year = 1990", "}"]
    for gap in (" ", "\n  "):
        _, (row,) = read(tmp_path, "".join(f"{line}{gap}{comment}\n" for line in lines))
        cells = [row.cells[name] for name in ("id", "title", "author", "year")]
        assert cells == ["a%2F", "5 % of Poa", "Doe % Co", "1990"]


def test_a_short_ris_title_serves_where_there_is_no_other(tmp_path):
    text = "TY  - JOUR\nST  - Oats\nER  -\nTY  - JOUR\nST  - Rye\nTI  - Rye in Java\nER  -\n"
    assert column(read(tmp_path, text)[1], "title") == ["Oats", "Rye in Java"]
