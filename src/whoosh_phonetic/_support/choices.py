"""The likelihood that every log-linear model here is fitted by."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def choice_loss(scores: Floats, sizes: NDArray[np.integer]) -> tuple[float, Floats]:
    """The negative log likelihood that the first of each group is chosen, and its gradient."""
    firsts = sizes.cumsum() - sizes
    highest = np.maximum.reduceat(scores, firsts)
    raised = np.exp(scores - highest.repeat(sizes))
    sums = np.add.reduceat(raised, firsts)
    errors = raised / sums.repeat(sizes)
    errors[firsts] -= 1
    return float((np.log(sums) + highest - scores[firsts]).sum()), errors
