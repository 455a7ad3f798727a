"""All that a name string says, beyond the genus and epithet that `parse_name` gives."""

import re
from dataclasses import dataclass, replace

from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.taxa.authors import UNCITED, Citation, read_citation
from whoosh_phonetic.taxa.lexicon import can_be_epithet
from whoosh_phonetic.taxa.markup import blank_markup
from whoosh_phonetic.taxa.names import Mention, Name
from whoosh_phonetic.taxa.parsing import (
    AUTHOR_PARTICLES,
    PLACEHOLDERS,
    locate_name,
    plain_word,
    word_set,
)
from whoosh_phonetic.taxa.ranks import FAMILY

HYBRID_FORMULA, UNCERTAIN, INFORMAL = "hybrid formula", "uncertain identification", "informal name"

_MARKERS = {
    "subsp.": "subsp ssp subspecies subspec nothosubsp nothossp nssp sbsp",
    "var.": "var v variety varietas nothovar nvar",
    "subvar.": "subvar subvariety",
    "f.": "f fa fo fm fma forma form nothof",
    "subf.": "subf subforma",
    "pv.": "pv pathovar",
    "ab.": "ab aberration",
    "convar.": "convar",
    "morph": "morph morpha",
    "prol.": "prol proles",
}
RANKS = {marker: rank for rank, markers in _MARKERS.items() for marker in markers.split()}
#: Lower-case words that citations and notes on a name are made of.
_IN_CITATIONS = word_set(
    "della delle degli filius emend auct hort anon mihi apud fide vide sensu lato stricto nomen"
    " nudum dubium inval illeg cons superfl comb stat ined corrig parte herb and bis das del dem"
    " den der des dos fil las lat les los nec nom non not nov nud pro rej sec str ten ter van ver"
    " von zum zur"
)
_OF_INFORMAL_NAMES = word_set(
    "agg aggr aggregate bv sv grp group complex serotype serovar serogroup biovar biotype isolate"
    " strain clone hybr hybrid hybrids cultivar virus viroid phage phytoplasma symbiont"
    " endosymbiont atcc dsm nctc"
)
_OF_A_GENUS = {"subg": "subg.", "subgen": "subg.", "subgenus": "subg.", "sect": "sect."}
_OF_A_GENUS |= {"section": "sect.", "subsect": "subsect."}

_FAMILY_FIRST = re.compile(
    rf"\s*[(\[]?((?i:{FAMILY}))[)\]]?"
    r"(?:\s*[:,>/–—-]\s*(?=\w{3})|\s+(?=[A-Za-z]{3,} [A-Za-z]{3}))"
)
_FAMILY_LAST = re.compile(rf"(?<=\S)\s*(?:[(\[]|[,:–—-]\s*)((?i:{FAMILY}))[)\]]?\s*$")
_CULTIVAR = re.compile(
    r"""(?<=[\w.)]\s)\s*(?:['‘’`"“„](?!t\s)[^\W_].*|(?i:cv)\b.*)|(?<=\w{3})['‘"“]\w.*['’"”]$"""
)
_DOUBT = re.compile(
    r"\?|\b(?:cf|cfr|conf|aff|nr|near|prope)\b|(?<=[a-z])\s*/\s*[a-z]|\sor\s"
    r"|\b(?:un(?:certain|sure|confirmed|verified)|not (?:certain|sure|confirmed)|doubtful|maybe"
    r"|perhaps|likely|questionable|tentative(?:ly)?|p(?:robab|ossib)l[ey]|(?-i:prob|poss))\b",
    re.IGNORECASE,
)
_CROSSED = re.compile(r"(?:[×✕]|\s[xX]\s)\s*(?=\w)")
_HYBRID_VARIETY = re.compile(rf"\b((?:{'|'.join(RANKS)})\.?\s*)(?:×|x\s)")
_SUBGENUS = re.compile(
    rf"\s*(?:\(([A-Z][A-Za-z]+)\)|((?i:{'|'.join(_OF_A_GENUS)}))\b\.?\s*([A-Za-z]{{3,}}))"
)
_UNDESCRIBED = re.compile(r"\b(?:sp\.?\s*n(?:ov)?|n(?:ov)?\.?\s*sp)\b", re.IGNORECASE)
_BROKEN_AT_HYPHEN = re.compile(r"(?<=[a-z])-\s+(?=[a-z])")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]{0,80})[)\]]")
_LATIN_ENDING = re.compile(r"(?:a|ae|i|[iu]s|um|[ae]ns|[dp]es|lor|ior|[ei]x)$")
_LATIN_AUTHORS = word_set("linnaeus fabricius")
_CITATION_GOES_ON = re.compile(r"\s*,?\s*(?:\d{4}|&|(?:et|and|ex|in)\s)", re.IGNORECASE)
_TOKEN = re.compile(r"\([^()]{0,80}\)|\[[^\[\]]{0,80}\]|[^\s.,;:&()\[\]]+")
_YEAR_AND_PAGE = re.compile(r"(?<![\w-])(?:1[789]|20)\d[\d?][a-z?]?(?:\s*[-/:]\s*\d+)?(?!\w)")
_STRAIN = re.compile(r"(?<!s\.)(?<!s\.\s)\bstr\b\.?\s*\w")
#: A virus or a strain, as in "Inachis io NPV". Some write authors in capitals: "POPOV", "HBK".
_ACRONYM = re.compile(r"\w*(?:(?i:npv)|[A-DF-NP-Z]V|Vd)|gv|(?!HBK)[B-DF-HJ-NP-TV-XZ]{3,}")
_SHORTENED_AUTONYM = re.compile(r"[\s)]([a-z])\.\s?\1[a-z-]{3,}$")
_BINOMIAL = re.compile("[A-Z][a-z]+ [a-z]+")


@dataclass(frozen=True)
class WholeName:
    name: Name
    #: The epithets below the species, from the highest rank to the lowest; or a subgenus.
    lower: tuple[str, ...] = ()
    #: That of the last of them, as in `RANKS`, if it was written.
    rank: str = ""
    citation: Citation = UNCITED
    family: str = ""
    #: Why the name stands for no one species or variety: HYBRID_FORMULA, UNCERTAIN or INFORMAL.
    oddity: str = ""
    #: The string, less its family.
    text: str = ""

    @property
    def authors(self) -> frozenset[str]:
        return self.citation.surnames

    @property
    def cultivar(self) -> str:
        found = _CULTIVAR.search(self.text) if self.oddity else None
        return comparable(found[0]) if found else ""

    @property
    def spelled(self) -> str:
        """The part of the text whose spelling is to be judged."""
        if self.lower and not self.name.epithet:
            return self.name.genus
        return _CULTIVAR.sub("", self.text) if self.oddity else self.text

    @property
    def wordings(self) -> set[str]:
        """Two odd names are the same if they share one of these."""
        wordings = {comparable(self.text)}
        if self.oddity == HYBRID_FORMULA:
            wordings.add(_formula(self))
        elif self.cultivar and (named := read_whole_name(self.spelled)) and not named.oddity:
            wordings.add(f"{named.name} {named.lower} {self.cultivar}")
        return wordings


def read_whole_name(text: str) -> WholeName | None:
    """
    >>> whole = read_whole_name("Abies concolor Lindl. ssp. lowiana (Gordon) A.E.Murray")
    >>> str(whole.name), whole.rank, whole.lower, sorted(whole.authors)
    ('Abies concolor', 'subsp.', ('lowiana',), ['gordon', 'murray'])
    """
    if _BINOMIAL.fullmatch(text) and (plain := locate_name(text)) and plain.epithet:
        return WholeName(plain.name, text=text)
    text, family = _without_family(blank_markup(text))
    named = _CULTIVAR.sub("", text)
    mention = locate_name(named)
    if mention is None:
        return None
    whole = WholeName(mention.name, family=family, text=text)
    if not mention.epithet:
        whole, mention = _with_subgenus(whole, mention, named)
    head, tail = named[: mention.end], _HYBRID_VARIETY.sub(r"\1 ", named[mention.end :])
    tail = _BROKEN_AT_HYPHEN.sub("-", tail)
    if "×" in head or _CROSSED.search(head):  # A named hybrid may give its parents in brackets.
        tail = _BRACKETS.sub(lambda aside: "" if _CROSSED.search(aside[0]) else aside[0], tail)
    if mention.epithet and _SHORTENED_AUTONYM.search(head):
        whole = replace(whole, lower=(mention.epithet,))
    whole = _read_tail(whole, tail, head.split()[-1] if mention.epithet else head)
    if _CROSSED.search(tail):
        return replace(whole, oddity=HYBRID_FORMULA)
    if is_doubted(head + tail):
        return replace(whole, oddity=UNCERTAIN)
    is_undescribed = not mention.epithet and _UNDESCRIBED.search(tail)
    is_informal = named != text or is_undescribed or _STRAIN.search(tail)
    return replace(whole, oddity=INFORMAL) if is_informal else whole


def comparable(text: str) -> str:
    """The same for two strings that differ only in case, accents, punctuation and spacing."""
    words = re.findall(r"[^\W\d_]+|\d+|[?/+]", fold(blank_markup(text).replace("×", " x ")).lower())
    return " ".join("subsp" if word == "ssp" else word for word in words if word != "cv")


def is_doubted(text: str) -> bool:
    return bool(_DOUBT.search(text))


def has_latin_ending(word: str) -> bool:
    return bool(_LATIN_ENDING.search(word)) and word not in _LATIN_AUTHORS


def _formula(whole: WholeName) -> str:
    """The parents of a hybrid, without their authors and each with its genus."""
    genus = whole.name.genus
    parents: list[str] = []
    for written in _CROSSED.split(whole.text):
        is_epithet = written[:1].islower() and parents
        parent = read_whole_name(f"{genus} {written}" if is_epithet else written)
        if parent is None or parent.oddity:
            return comparable(whole.text)
        name = parent.name
        if name.is_abbreviated and genus.startswith(name.genus[:-1]):
            name = name._replace(genus=genus)
        parents.append(f"{name} {parent.lower}")
    return " × ".join(parents)


def _with_subgenus(whole: WholeName, mention: Mention, text: str) -> tuple[WholeName, Mention]:
    start, end = mention.spans[0]
    found = _SUBGENUS.match(text, end)
    word = plain_word(found[1] or found[3]) if found else ""
    if found is None or word in _LATIN_AUTHORS:
        return whole, mention
    rank = _OF_A_GENUS[(found[2] or "subg").lower()]
    return replace(whole, lower=(word,), rank=rank), Mention(whole.name, ((start, found.end()),))


def _without_family(text: str) -> tuple[str, str]:
    if first := _FAMILY_FIRST.match(text):
        rest = locate_name(text[first.end() :])
        if rest and (rest.epithet or ":" in first[0]):  # In "Rosaceae, Juss." it is the name.
            return text[first.end() :], first[1].lower()
    if last := _FAMILY_LAST.search(text):
        return text[: last.start()], last[1].lower()
    return text, ""


def _read_tail(whole: WholeName, tail: str, before: str) -> WholeName:
    """The authors of a name are those after its last epithet, except in an autonym.

    `before` is the word that the tail follows. Its case shows whether capitals mean anything.
    """
    informal = replace(whole, oddity=INFORMAL)
    if any(_qualifies(aside) for aside in _BRACKETS.findall(tail)):
        return informal
    tail = _BRACKETS.sub(lambda aside: "" if _is_a_note(aside[1]) else aside[0], tail)
    is_species, rank, cited_from, cited_to = bool(whole.name.epithet), "", 0, len(tail)
    undated = tail
    if is_species or not re.search(r"(?i)\bspp?\b", tail):  # In "Aus sp. 2011" it is no year.
        undated = _YEAR_AND_PAGE.sub(lambda year: " " * len(year[0]), tail)
    tokens = list(_TOKEN.finditer(undated))
    is_in_capitals, has_no_capitals = not before.lstrip("×").islower(), whole.text.islower()
    for at, token in enumerate(tokens):
        written, following = token[0], tokens[at + 1][0] if at + 1 < len(tokens) else ""
        word = plain_word(written)
        if written[0] in "([" or not word:
            continue
        is_cited = bool(_CITATION_GOES_ON.match(tail, token.end())) or word in _LATIN_AUTHORS
        is_cited |= tail.startswith(".", token.end()) and not has_latin_ending(word)
        if rank:
            if word == whole.name.epithet and not following:
                cited_to = tokens[at - 1].start()
            else:
                cited_from = token.end()
            whole, rank = replace(whole, lower=(*whole.lower, word), rank=rank), ""
        elif (
            is_species
            and word in RANKS
            and _may_follow_rank(following, word, is_in_capitals or not at)
        ):
            rank = RANKS[word]
        elif word in PLACEHOLDERS and len(word) > 1:
            if following and plain_word(following) not in PLACEHOLDERS and not is_species:
                return informal
        elif (
            word in _OF_INFORMAL_NAMES
            or written == "gr"
            or any(map(str.isdigit, word))
            or (at == 0 and not is_cited and _is_acronym(written, is_in_capitals))
        ):
            return informal
        elif at == 0 and len(word) == 1 and not tail.startswith(".", token.end()):
            if word != "l" and not following[:1].isupper():  # Hepatitis C
                return informal
        elif len(word) < 3 or word in _IN_CITATIONS:
            continue
        elif not written.lstrip("×").islower():
            may_be_lower = is_species and is_in_capitals and at == 0 and not is_cited
            if may_be_lower and has_latin_ending(word):  # PANTHERA LEO PERSICA
                whole, cited_from = replace(whole, lower=(word,)), token.end()
        elif (has_no_capitals and is_cited) or _follows_particle(tokens, at):
            continue
        elif is_species and can_be_epithet(word) and not whole.lower:
            whole, cited_from = replace(whole, lower=(word,)), token.end()
        else:
            return informal
    return replace(whole, citation=read_citation(tail[cited_from:cited_to]))


def _is_acronym(written: str, is_in_capitals: bool) -> bool:
    return bool(_ACRONYM.fullmatch(written)) and (written.endswith("V") or not is_in_capitals)


def _follows_particle(tokens: list[re.Match[str]], at: int) -> bool:
    return at > 0 and tokens[at - 1][0] in AUTHOR_PARTICLES


def _qualifies(aside: str) -> bool:
    """Whether brackets hold a rank or a strain, which make it another name."""
    words = [plain_word(word) for word in _TOKEN.findall(aside)]
    has_rank = (
        len(words) > 1
        and words[0] in RANKS
        and _may_follow_rank(aside.split()[-1], words[0], False)
    )
    return not aside.startswith("=") and (has_rank or not _OF_INFORMAL_NAMES.isdisjoint(words))


def _is_a_note(aside: str) -> bool:
    """A synonym or a common name, and no author."""
    return aside.startswith(("=", "syn.")) or (aside.islower() and not re.search(r"[.\d]", aside))


def _may_follow_rank(written: str, marker: str, is_in_capitals: bool) -> bool:
    """The "f." of "Hook. f. ex Benth." means "son of", and "v." may be "von"."""
    word = plain_word(written)
    if len(word) < 3 or not word.replace("-", "").isalpha() or written[0] in "([":
        return False
    is_epithet = not (word in _IN_CITATIONS or word in RANKS or word in PLACEHOLDERS)
    may_be_author = len(marker) == 1 and not (is_in_capitals and has_latin_ending(word))
    return is_epithet and (written.islower() or not may_be_author)
