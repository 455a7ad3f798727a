"""A title as a catalogue files it: without its leading article."""

import re

_ARTICLES = {
    "English": "the a an",
    "French": "le la les l' un une",
    "German": "der die das ein eine",
    "Spanish": "el la los las un una",
    "Italian": "il lo la i gli le l' un uno una un'",
    "Portuguese": "o a os as um uma",
    "Catalan": "el la els les l' un una",
    "Dutch": "de het een",
    "Swedish": "den det en ett",
    "Danish": "den det en et",
    "Norwegian": "den det en ei et",
    "Hungarian": "a az egy",
    "Arabic": "al- el-",
    "Hebrew": "ha- he-",
}
_OPENING_MARKS = "\"'“‘„«‹¿¡[(.… "
_FIRST_WORD = re.compile(r"\w+(?:['’-]|(?= ))")


def filing_title(title: str, nonfiling: str, language: str) -> str:
    """A count that ends inside a word is a cataloguer's slip, and is not followed.

    >>> filing_title("L'été", "", "French"), filing_title("A is for ant", "0", "English")
    ('été', 'A is for ant')
    """
    count = int(nonfiling) if nonfiling.isdecimal() and len(nonfiling) < 3 else len(title)
    if count < len(title) and not (count and title[count - 1 : count + 1].isalnum()):
        rest = title[count:]
    else:
        rest = title.lstrip(_OPENING_MARKS)
        articles = _ARTICLES.get(language, _ARTICLES["English"]).split()
        if (word := _FIRST_WORD.match(rest)) and word[0].lower().replace("’", "'") in articles:
            rest = rest[word.end() :]
    return rest.lstrip(_OPENING_MARKS) or title
