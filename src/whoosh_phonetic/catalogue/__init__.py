"""Library catalogues: reading their files, searching them and matching lists against them."""

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic._support.work import QueryTooCostly
from whoosh_phonetic.catalogue.answers import Answer, Hit
from whoosh_phonetic.catalogue.catalogue import Catalogue
from whoosh_phonetic.catalogue.facets import FacetValue
from whoosh_phonetic.catalogue.matching.verdict import Verdict
from whoosh_phonetic.catalogue.records import Report
from whoosh_phonetic.catalogue.searching.suggesting import Completion
from whoosh_phonetic.catalogue.store import StoreError

__all__ = [
    "Answer",
    "Catalogue",
    "Completion",
    "FacetValue",
    "Hit",
    "InputError",
    "QueryTooCostly",
    "Report",
    "StoreError",
    "Verdict",
]
