"""Pairs whose answer is known, from held-out egos."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from egoviz.network import EgoSample
from egoviz.seeds import stream
from egoviz.selection import folds

ENOUGH_EGOS = 600
"""Once this many egos have been held out, further folds would add time and little else."""


class Examples(NamedTuple):
    """A draw of pairs of a held-out ego and a person not asked. None has a missing answer."""

    train: EgoSample
    """The survey without the held-out egos."""
    first: np.ndarray
    second: np.ndarray
    tied: np.ndarray
    count: np.ndarray
    """How many of the fold's pairs each one stands for."""
    thinning: float
    """What drawing ties and non-ties at different rates adds to the log-odds."""


def held_out_examples(
    sample: EgoSample, count: int, seed: int, ties: int, non_ties: int
) -> Iterator[Examples]:
    """Examples from `count` folds, with at most so many `ties` and `non_ties` in all."""
    used = min(count, sample.n_egos, -(-ENOUGH_EGOS * count // sample.n_egos))
    rng, others = stream(seed, "examples"), sample.others
    for fold in islice(folds(sample, count, seed), used):
        held, total = fold.held_out, fold.held_out.n_egos * len(others)
        answers = held.rows[:, others]
        i, j = answers.nonzero()
        kept = rng.permutation(len(i))[: ties // used]
        a, b = np.divmod(rng.choice(total, min(total, non_ties // used), False), len(others))
        barred = answers if held.missing is None else answers + held.missing[:, others]
        apart = barred[a, b] == 0
        first, second = held.egos[np.r_[i[kept], a[apart]]], others[np.r_[j[kept], b[apart]]]
        tied = np.arange(len(first)) < len(kept)
        per_tie, per_non_tie = max(1, len(i)) / max(1, len(kept)), total / len(a)
        stands_for = np.where(tied, per_tie, per_non_tie)
        yield Examples(fold.train, first, second, tied, stands_for, np.log(per_non_tie / per_tie))
