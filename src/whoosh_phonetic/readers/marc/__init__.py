"""MARC 21 and UNIMARC, in each form that they are exchanged in.

Every form is parsed to a `record.Record`, which `meaning` turns into a row. pymarc lends only its
MARC-8 tables: its readers stop at a damaged record, and drop unknown bytes without a word.
"""

from whoosh_phonetic.readers.marc.binary import is_marc, read_marc
from whoosh_phonetic.readers.marc.in_json import is_marc_json, read_marc_json
from whoosh_phonetic.readers.marc.mnemonic import read_mnemonic

__all__ = ["is_marc", "is_marc_json", "read_marc", "read_marc_json", "read_mnemonic"]
