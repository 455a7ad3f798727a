"""Blanking out markup without moving anything else."""

import re

_MARKUP = re.compile(
    r"""(?:<|&lt;)/?[A-Za-z][\w:]{0,20}(?:\s[^<>]{0,200}=[^<>]{0,200})?\s?/?(?:>|&gt;)
      | &(?:nbsp|quot|times|\#160);
      | (?<=&)amp;
      | (?<![^\W_])x(?=[A-Z][a-z]{2})
      | _""",
    re.VERBOSE,
)


def blank_markup(text: str) -> str:
    """Turn tags, entities, underscores and a hybrid's glued-on x into as many spaces."""
    return _MARKUP.sub(lambda markup: " " * len(markup[0]), text)
