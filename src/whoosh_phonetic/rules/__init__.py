"""A speller that learns from corrected queries. It needs the `rules` extra."""

from whoosh_phonetic.rules.corrector import RewritePlugin, RuleCorrector
from whoosh_phonetic.rules.model import RuleModel
from whoosh_phonetic.versioned_json import ModelFileError

__all__ = ["ModelFileError", "RewritePlugin", "RuleCorrector", "RuleModel"]
