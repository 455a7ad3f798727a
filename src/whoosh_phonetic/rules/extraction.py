"""Collecting rules from pairs, with a first estimate of their weights, and pruning them."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rapidfuzz.distance import OSA

from whoosh_phonetic.rules.rule import END, START, Rule, align, rules_of

#: What it takes to store a rule's weight, in bits.
_WEIGHT_BITS = 4
#: A rule seen once says little. Counts are lowered by the first, and chances raised by the second.
_DISCOUNT, _UNSEEN_CHANCES = 0.5, 10


class Evidence(NamedTuple):
    #: The log of how often the rule applied where it could have.
    weight: float
    #: In how many different correct words.
    words: int


def collect_rules(
    pairs: Mapping[tuple[str, str], int], *, longest: int, split: bool, as_channel: bool
) -> dict[Rule, Evidence]:
    """`as_channel` asks how often right text is typed wrong, which suits a dictionary's prior.

    Otherwise it asks how often the text that a rule looks for was in need of it.
    """
    uses: Counter[Rule] = Counter()
    words: Counter[Rule] = Counter()
    last_word: dict[Rule, str] = {}
    for (wrong, correct), times in sorted(pairs.items(), key=lambda item: item[0][::-1]):
        for edit in sorted(align(wrong, correct, longest, split=split)):
            for rule in sorted(rules_of(wrong, edit)):
                uses[rule] += times
                if last_word.get(rule) != correct:
                    last_word[rule] = correct
                    words[rule] += 1

    sought = {r: r.left + r.new + r.right if as_channel else r.pattern for r in uses}
    texts: Counter[str] = Counter()
    for pair, times in pairs.items():
        texts[pair[as_channel]] += times
    chances = _occurrences(set(sought.values()), texts)
    extra = _UNSEEN_CHANCES if as_channel else 0
    return {
        rule: Evidence(
            min(math.log((count - _DISCOUNT) / (max(chances[sought[rule]], count) + extra)), 0),
            words[rule],
        )
        for rule, count in uses.items()
    }


def prune(rules: Mapping[Rule, Evidence], alphabet_size: int, *, split: bool) -> list[Rule]:
    """Minimum description length: a rule must save more bits on the pairs than it takes to store.

    Without it, a more general rule would apply, or with `split` its single edits one by one.
    """
    symbol_bits = math.log2(alphabet_size)
    kept: dict[Rule, float] = {}
    for rule in sorted(rules, key=lambda rule: rule.context):
        weight, words = rules[rule]
        spelled_out = -2 * math.log(alphabet_size) * OSA.distance(rule.old, rule.new)
        fallback = max(
            (kept[each] for each in rule.more_general() if each in kept), default=spelled_out
        )
        # The first word that shows a rule is what suggested it, so only the others are evidence.
        saved = (words - 1) * (weight - fallback) / math.log(2)
        is_basic = not rule.context and (rule.size == 1 or not split)
        if (
            is_basic
            or saved > (rule.context or len(rule.old + rule.new)) * symbol_bits + _WEIGHT_BITS
        ):
            kept[rule] = weight
    return list(kept)


def _occurrences(patterns: Iterable[str], texts: Mapping[str, int]) -> Counter[str]:
    wanted = set(patterns)
    sizes = {len(pattern) for pattern in wanted}
    counts: Counter[str] = Counter()
    for text, times in texts.items():
        text = START + text + END
        for size in sizes:
            for at in range(len(text) - size + 1):
                if (piece := text[at : at + size]) in wanted:
                    counts[piece] += times
    return counts
