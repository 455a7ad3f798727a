"""Plain English labels for the codes in which records give their format and language."""

import re
from contextlib import suppress
from functools import lru_cache

from whoosh_phonetic._support.pyicu import require_icu
from whoosh_phonetic.readers.rows import SEPARATOR

#: As RIS, BibTeX, EndNote, MEDLINE, Web of Science, Zotero, DCMI and Koha name them.
_TYPES = {
    "Article": "jour ejour mgzn news inpr j journalarticle magazinearticle newspaperarticle"
    " electronicarticle researcharticle originalpaper",
    "Book": "b bk books ebook edbook editedbook electronicbook booklet mvbook monograph",
    "Chapter": "chap echap inbook incollection booksection bookchapter bookpart",
    "Conference paper": "conf cpaper c inproceedings conference conferenceobject proceedings"
    " conferenceproceedings proceedingspaper",
    "Thesis": "thes phdthesis mastersthesis masterthesis doctoralthesis bachelorthesis"
    " dissertation",
    "Report": "rprt techreport technicalreport",
    "Journal": "jfull ser cr serial periodical",
    "Map": "mp maps",
    "Score": "music musicalscore",
    "Sound recording": "sound mu audio audiorecording",
    "Video": "mpct vm film movingimage videorecording",
    "Image": "art figure artwork stillimage",
    "Manuscript": "manscpt unpb unpublished unpublishedwork",
    "Online": "elec web webpage www electronic blog blogpost",
    "Data set": "data dbase",
    "Software": "comp computerprogram",
    "Computer file": "cf",
    "Mixed material": "mx",
    "Patent": "pat p",
    "Standard": "stand",
    "Government document": "govdoc",
    "": "gen generic misc other text publishedversion acceptedversion submittedversion",
}
_FORMAT_OF = {
    key: label
    for label, keys in _TYPES.items()
    for key in (*keys.split(), label.lower().replace(" ", ""))
}
_MEDIA_TYPE = re.compile(r"(?:application|text|image|audio|video)/[\w.+-]+")
_VOCABULARY = re.compile(r"^(?:info:|https?:).*[/#]")

#: MARC's withdrawn codes, those that name no language, and the commonest for want of PyICU.
_LANGUAGES = {
    "": "und zxx mis",
    "Arabic": "ar ara",
    "Chinese": "zh chi zho",
    "Croatian": "scr",
    "Dutch": "nl dut nld",
    "English": "en eng",
    "Esperanto": "esp",
    "French": "fr fre fra",
    "German": "de ger deu",
    "Irish": "iri",
    "Italian": "it ita",
    "Japanese": "ja jpn",
    "Khmer": "cam",
    "Portuguese": "pt por",
    "Russian": "ru rus",
    "Spanish": "es spa",
    "Tagalog": "tag tgl",
    "Thai": "th tha",
}
_LANGUAGE_OF = {code: name for name, codes in _LANGUAGES.items() for code in codes.split()}
_LANGUAGE_CODE = re.compile(r"([a-z]{2,3})(?:[-_][a-z\d]{2,4})*")


@lru_cache(1024)
def format_labels(text: str) -> str:
    """A type that is not known stays as it is written.

    >>> format_labels("journalArticle; application/pdf; Herbarium sheet")
    'Article; Herbarium sheet'
    """
    kinds = (_VOCABULARY.sub("", kind.strip()) for kind in text.split(";"))
    labels = (
        _FORMAT_OF.get(re.sub(r"[\W_]", "", kind.lower()), kind[:1].upper() + kind[1:])
        for kind in kinds
        if not _MEDIA_TYPE.fullmatch(kind)
    )
    return SEPARATOR.join(dict.fromkeys(filter(None, labels)))


@lru_cache(1024)
def language_names(text: str) -> str:
    """
    >>> language_names("ger; en_US; und; french")
    'German; English; French'
    """
    names = map(_language_name, re.split(r"[;|]|,(?= ?[a-z]{2,3}\b)", text))
    return SEPARATOR.join(dict.fromkeys(filter(None, names)))


def _language_name(text: str) -> str:
    text = _VOCABULARY.sub("", text.strip())
    if found := _LANGUAGE_CODE.fullmatch(text.lower()):
        if (code := found[1]) in _LANGUAGE_OF:
            return _LANGUAGE_OF[code]
        with suppress(ImportError):
            locale = require_icu("Naming a language").Locale
            name = str(locale(code).getDisplayLanguage(locale("en")))
            return text if name == code else name
        return text
    return text.capitalize() if text.islower() or text.isupper() else text
