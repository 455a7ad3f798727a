"""From pairs to weights."""

import random
from collections import Counter
from collections.abc import Sequence

from whoosh_phonetic.rules.dictionary import Dictionary
from whoosh_phonetic.rules.extraction import collect_rules, prune
from whoosh_phonetic.rules.fitting import Candidate, Weights, fit
from whoosh_phonetic.rules.rule_index import RuleIndex
from whoosh_phonetic.rules.top_k import freely

#: The most symbols on one side of an edit.
_LONGEST_EDIT = {"character": 3, "word": 8}
_FIRST_UNSEEN_WEIGHT, _FIRST_PRIOR_WEIGHT = -12.0, 0.6
_RIVALS = 8
#: Rivals come from the model itself, so a second round fits against its remaining mistakes.
_ROUNDS = 2


def train_weights(
    pairs: Sequence[tuple[str, str]],
    dictionary: Dictionary | None,
    *,
    unit: str,
    mdl: bool,
    sample: int,
    seed: int,
    progress: bool,
) -> Weights:
    from tqdm import tqdm

    evidence = collect_rules(
        Counter(pairs),
        longest=_LONGEST_EDIT[unit],
        split=unit == "character",
        as_channel=dictionary is not None,
    )
    symbols = {symbol for pair in pairs for side in pair for symbol in side}
    kept = prune(evidence, len(symbols) + 2, split=unit == "character") if mdl else evidence
    counted = Weights(
        {rule: evidence[rule].weight for rule in kept}, _FIRST_UNSEEN_WEIGHT, _FIRST_PRIOR_WEIGHT
    )

    chosen = random.Random(seed).sample(pairs, min(sample, len(pairs)))
    weights, examples = counted, []
    with tqdm(
        total=len(chosen), desc="Training", unit=" pairs", delay=1, disable=not progress
    ) as bar:
        for part in range(_ROUNDS):
            index = RuleIndex(weights.rules, weights.unseen)
            for wrong, correct in chosen[part::_ROUNDS]:
                if len(candidates := _candidates(wrong, correct, index, weights, dictionary)) > 1:
                    examples.append(candidates)
                bar.update()
            weights = fit(examples, counted) if examples else counted
    return weights


def _candidates(
    wrong: str, correct: str, index: RuleIndex, weights: Weights, dictionary: Dictionary | None
) -> list[Candidate]:
    """The correct word and then its rivals, each by its best transformation."""
    options = index.options(wrong)
    if dictionary is None:
        found = freely(wrong, options, _RIVALS)
    elif correct in dictionary.rarity:
        found = dictionary.search(wrong, options, _RIVALS, weights)
    else:
        return []
    right = [each for each in found if each.word == correct]
    # A correct word that the search missed is not forced in. It would bring more edits than its
    # rivals have, and the fit would learn that edits are free.
    ordered = right and right + [each for each in found if each.word not in (correct, wrong)]
    return [
        Candidate(each.rules, dictionary.rarity[each.word] if dictionary else 0) for each in ordered
    ]
