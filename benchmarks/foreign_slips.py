"""Generated mistakes in other languages than English."""

import unicodedata

KEYBOARDS = {
    "ru": ["йцукенгшщзхъ", "фывапролджэ", "ячсмитьбю"],
    "uk": ["йцукенгшщзхї", "фівапролджє", "ячсмитьбю"],
    "el": ["  ερτυθιοπ", "ασδφγηξκλ", "ζχψωβνμ"],
    "fr": ["azertyuiop", "qsdfghjklm", "wxcvbn"],
    "de": ["qwertzuiopü", "asdfghjklöä", "yxcvbnm"],
}
QWERTY = ["qwertyuiop", "asdfghjkl", "zxcvbnm"]
#: What each language's writers confuse, because it sounds alike.
BY_EAR = {
    "ru": "о-а о-а о-а е-и е-и е-и е-я и-я и-ы е-э ё-о з-с д-т б-п г-к в-ф ж-ш ш-щ ь- ъ-ь тс-ц "
    "тьс-тс стн-сн сч-щ чн-шн го-во й-и у-ю",
    "uk": "е-и и-і о-у г-х з-с д-т ь- ї-і є-е",
    "el": "ι-η ι-υ ι-ει ι-οι η-ει η-υ ο-ω ο-ω ε-αι υ-β υ-φ",
    "es": "b-v b-v c-s z-s c-z ll-y g-j h- x-s qu-k m-n",
    "pt": "ss-ç s-z ss-c x-ch g-j l-u h- m-n e-i o-u",
    "it": "q-c z-s gl-l gn-n h- ci-c gi-g m-n",
    "fr": "en-an au-o eau-o ai-e ph-f ss-c qu-c er-é h- y-i s-z",
    "de": "ie-i ä-e äu-eu ß-s h- v-f d-t tz-z ck-k ph-f ei-ai",
    "nl": "ij-ei au-ou d-t dt-d c-k g-ch s-z",
    "pl": "rz-ż ó-u ch-h ą-om ę-en w-f sz-rz",
}


def common_words(language, count):
    """The commonest words of `wordfreq`, with counts as in an index of a few million words."""
    from wordfreq import get_frequency_dict

    shares = get_frequency_dict(language, "small" if language == "el" else "best")
    words = [word for word in shares if word.isalpha() and len(word) > 1][:count]
    return {word: max(round(shares[word] * 5e6), 1) for word in words}


def without_accents(word):
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))


def spelled_out(word):
    return word.translate(str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"}))


def by_ear(rng, word, language):
    pairs = [pair.split("-") for pair in BY_EAR.get(language, "").split()]
    options = [
        word[:at] + new + word[at + len(old) :]
        for pair in pairs
        for old, new in (pair, pair[::-1])
        for at in range(len(word))
        if old and word.startswith(old, at)
    ]
    options += [
        word[:at] + word[at + 1 :] for at in range(1, len(word)) if word[at] == word[at - 1]
    ]
    return rng.choice(options or [word])


def neighbouring_key(rng, letter, language):
    rows = KEYBOARDS.get(language, QWERTY)
    near = [
        rows[y][x]
        for row, keys in enumerate(rows)
        if (at := keys.find(letter)) >= 0
        for y, x in [(row, at - 1), (row, at + 1)] * 3 + [(row - 1, at), (row + 1, at)]
        if 0 <= y < len(rows) and 0 <= x < len(rows[y])
    ]
    return rng.choice(near or [letter]).strip()


def by_finger(rng, word, language):
    at = rng.randrange(len(word)) or rng.randrange(len(word))
    head, letter, tail = word[:at], word[at], word[at + 1 :]
    near = neighbouring_key(rng, letter, language)
    swapped = tail[:1] + letter + tail[1:]
    options = [near + tail, tail, swapped, letter + near + tail, letter * 2 + tail]
    return head + rng.choices(options, [3, 3, 3, 1, 1])[0]


def misspelled(rng, word, language):
    for _ in range(rng.choice([1, 1, 1, 1, 2])):
        word = rng.choice([by_ear, by_finger])(rng, word, language) or word
    return without_accents(word) if language not in ("ru", "uk") and rng.random() < 0.4 else word
