import re

import pytest
from helpers import dice_parser, field_index
from whoosh import highlight

from whoosh_phonetic import SCIENTIFIC_NAME, SCIENTIFIC_TEXT


@pytest.fixture(params=[False, True], ids=["plain", "terms=True"])
def highlights(request):
    def of(field, values, text, **options):
        ix = field_index(field(stored=True), *values)
        with ix.searcher() as searcher:
            parsed = dice_parser(ix, **options).parse(text)
            results = searcher.search(parsed, terms=request.param, limit=None)
            results.fragmenter = highlight.WholeFragmenter()
            return [
                re.sub(r'<b class="[^"]*">(.*?)</b>', r"[\1]", h.highlights("species"))
                for h in results
            ]

    return of


@pytest.mark.parametrize("field", [SCIENTIFIC_NAME, SCIENTIFIC_TEXT])
@pytest.mark.parametrize("text", ["oriza satifa", "oriza satifa OR xyzzy"])
def test_only_the_best_name_of_each_hit_is_marked(highlights, field, text):
    values = ["Medicago sativa; Oryza sativa L.", "Medicago sativa"]
    assert highlights(field, values, text) == [
        "Medicago sativa; [Oryza sativa] L.",
        "[Medicago sativa]",
    ]


def test_words_that_share_a_code_are_not_marked(highlights):
    text = "Close calls: Coleus blumei blooms, and so does C. blumei"
    assert highlights(SCIENTIFIC_TEXT, [text], "koleus blumi") == [
        "Close calls: [Coleus blumei] blooms, and so does [C. blumei]"
    ]


def test_ordinary_words_are_marked_too(highlights):
    assert highlights(
        SCIENTIFIC_TEXT, ["Coleus blumei in shade"], "koleus blumi shade", rerank=True
    ) == ["[Coleus blumei] in [shade]"]


def test_record_text_stays_text(highlights):
    assert highlights(SCIENTIFIC_TEXT, ["<script>1&2</script> <i>Zea</i> mays"], "zea mais") == [
        "&lt;script&gt;1&amp;2&lt;/script&gt; &lt;i&gt;[Zea&lt;/i&gt; mays]"
    ]
