import pytest
from helpers import field_index, index_of, scores
from whoosh import fields, qparser, query
from whoosh.matching import WrappingMatcher

from whoosh_phonetic import PHONETIC, DicePlugin, PhoneticPlugin

TITLES = ["water pollution", "judged forests", "judge", "forest fire", "fudges", "automobile"]
TITLES += ["pollutions", "smith", "smyth", "carts"]


class Doubled(query.Term):
    def matcher(self, searcher, context=None):
        return WrappingMatcher(super().matcher(searcher, context), boost=2)


class Synonyms(query.Term):
    def matcher(self, searcher, context=None):
        text = {"cars": "automobile"}.get(self.text, self.text)
        return query.Term(self.fieldname, text).matcher(searcher, context)


TERMCLASSES = [Doubled, Synonyms, query.Variations, query.FuzzyTerm, query.Prefix]


@pytest.fixture(scope="module")
def ix():
    schema = fields.Schema(title=fields.TEXT(stored=True), note=fields.TEXT())
    documents = [{"title": title, "note": "judger"} for title in TITLES]
    return index_of(schema, documents[:4], documents[4:])


def search(ix, text, termclass, *plugins):
    parser = qparser.QueryParser("title", ix.schema, termclass=termclass)
    parser.add_plugins(plugins)
    return scores(ix, parser.parse(text), "title")


@pytest.mark.parametrize("termclass", TERMCLASSES)
class TestTermclass:
    def test_a_misspelling_is_found(self, ix, termclass):
        parser = qparser.QueryParser("title", ix.schema, termclass=termclass)
        parser.add_plugin(PhoneticPlugin())
        parsed = parser.parse("water polusion")
        with ix.searcher() as searcher:
            (hit,) = searcher.search(parsed, terms=True)
            assert hit.highlights("title").count("<b") == 2
            assert PhoneticPlugin.did_you_mean(searcher, parsed, "water polusion") == TITLES[0]

    @pytest.mark.parametrize("text", ["forest", "judge^3 OR fire", "forest NOT water", "jud*"])
    def test_a_known_word_is_left_to_the_class(self, ix, termclass, text):
        assert search(ix, text, termclass, PhoneticPlugin()) == search(ix, text, termclass) != {}

    def test_variants_of_a_name_come_after_what_the_class_finds(self, ix, termclass):
        own = search(ix, "smith", termclass)
        found = search(ix, "smith", termclass, PhoneticPlugin(always="title"))
        assert list(found) == ["smith", "smyth"]
        assert own.items() <= found.items()


@pytest.mark.parametrize(("termclass", "text"), [(query.Variations, "judges"), (Synonyms, "cars")])
def test_a_word_that_only_the_class_finds_is_not_corrected(ix, termclass, text):
    assert search(ix, text, termclass, PhoneticPlugin()) == search(ix, text, termclass) != {}


def test_a_variation_in_one_field_settles_the_word_in_all():
    schema = fields.Schema(title=fields.TEXT(stored=True), note=fields.TEXT())
    ix = index_of(schema, [{"title": "fudges"}, {"title": "law", "note": "judged"}])
    parser = qparser.MultifieldParser(["title", "note"], schema, termclass=query.Variations)
    parser.add_plugin(PhoneticPlugin())
    assert list(scores(ix, parser.parse("judges"), "title")) == ["law"]


def test_a_corrected_word_has_its_variations(ix):
    found = search(ix, "juge", query.Variations, PhoneticPlugin())
    assert {"judge", "judged forests"} <= found.keys()


def wrapped(field, depth):
    for _ in range(depth):
        field = fields.FieldWrapper(field, "")
    return field


class Keywords(qparser.QueryParser):
    def term_query(self, fieldname, text, termclass, **kw):
        if self.schema[fieldname].self_parsing():
            return self.schema[fieldname].parse_query(fieldname, text)
        return super().term_query(fieldname, text, termclass, **kw)


class Renamed(qparser.QueryParser):
    def term_query(self, name, word, kind, *args, **options):
        field = self.schema[name]
        return field.parse_query(name, word) if field.self_parsing() else kind(name, word)


class Passing(qparser.QueryParser):
    def term_query(self, *args, **kwargs):
        return super().term_query(*args, **kwargs)


class Unasking(qparser.QueryParser):
    def term_query(self, fieldname, text, *args, **kwargs):
        return self.schema[fieldname].parse_query(fieldname, text)


@pytest.mark.parametrize("plugins", [[], [DicePlugin()]])
@pytest.mark.parametrize("depth", [0, 3, 20])
@pytest.mark.parametrize("kind", [qparser.QueryParser, Keywords, Renamed, Passing, Unasking])
def test_any_override_and_any_wrappers(kind, depth, plugins):
    ix = field_index(wrapped(PHONETIC(stored=True), depth), "Corbin", "Korb", "Corbett")
    parser = kind("species", ix.schema)
    parser.add_plugins([qparser.FuzzyTermPlugin(), *plugins])
    assert scores(ix, parser.parse("corb*")).keys() == {"Corbin", "Corbett"}
    assert scores(ix, parser.parse("corbet~")).keys() == {"Corbett"}
    assert next(iter(scores(ix, parser.parse("korbin")))) == "Corbin"


def test_an_override_called_directly():
    ix = field_index(PHONETIC(stored=True), "Corbin", "Korb")
    parser = Keywords("species", ix.schema)
    assert "Corbin" in scores(ix, parser.term_query("species", "korbin", query.Term))
    prefix = parser.term_query("species", "corb", query.Prefix, tokenize=False)
    assert list(scores(ix, prefix)) == ["Corbin"]


def test_the_plugin_sees_through_wrappers():
    ix = field_index(wrapped(fields.TEXT(stored=True), 3), "pollution", fieldname="title")
    assert list(search(ix, "polution", query.Term, PhoneticPlugin())) == ["pollution"]
