"""Holding out egos: their rows are the only truth that a real survey has."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from egoviz.matrices import PairMatrix
from egoviz.metrics import Ranking
from egoviz.network import EgoSample
from egoviz.seeds import stream

RankPath = Callable[[int], PairMatrix]
"""One decomposition, which gives the scores at any rank up to the one it was made for."""

RANKS = (*range(1, 11), 12, 15, 20, 25, 30, 40, 50)
"""The ranks that a search tries."""
FOLD_PAIRS = 400_000
"""A larger fold keeps its ties, and its non-ties within a random block of about this size."""


@dataclass(frozen=True, eq=False)
class Fold:
    """Some egos to fit on, and the answers of the rest about those who were not asked."""

    train: EgoSample
    held_out: EgoSample
    others: np.ndarray
    seed: int

    def rank(self, matrix: PairMatrix) -> Ranking:
        """How scores fitted on `train` rank the held-out egos' known answers."""
        rows, columns, known, truth, ties = self._pairs
        values = matrix.block(rows, columns)[known]
        if ties is not None:
            values = np.r_[values, matrix.pairs(*ties)]
        return Ranking.of(values, truth, overwrite=True)

    @cached_property
    def _pairs(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, tuple | None]:
        held, others = self.held_out, self.others
        whole = held.n_egos * len(others) <= FOLD_PAIRS
        part, columns = held, others
        if not whole:
            rng = stream(self.seed, "fold pairs")
            part = held.keep(np.sort(rng.permutation(held.n_egos)[:400]))
            columns = np.sort(rng.permutation(others)[: FOLD_PAIRS // part.n_egos])
        tied = part.rows[:, columns].toarray() > 0
        known = np.ones_like(tied)
        if part.missing is not None:
            known = part.missing[:, columns].toarray() == 0
        if whole:
            return part.egos, columns, known, tied[known], None
        known &= ~tied
        i, j = held.rows[:, others].nonzero()
        truth = np.r_[np.zeros(known.sum(), dtype=bool), np.ones(len(i), dtype=bool)]
        return part.egos, columns, known, truth, (held.egos[i], others[j])


def folds(sample: EgoSample, count: int = 5, seed: int = 0) -> Iterator[Fold]:
    """Split the egos at random into `count` folds, or one each if there are fewer."""
    count = min(count, sample.n_egos)
    member = stream(seed, "folds").permutation(sample.n_egos) % count
    for fold in range(count):
        train, held_out = (sample.keep(np.flatnonzero(m)) for m in (member != fold, member == fold))
        yield Fold(train, held_out, sample.others, seed)


def held_out_auc_by_rank(
    path: Callable[[EgoSample, int], RankPath], sample: EgoSample, count: int = 5, seed: int = 0
) -> pd.Series:
    """The mean AUC over folds at each rank. Empty if no fold has both a tie and a non-tie."""
    smallest = sample.n_egos - -(-sample.n_egos // min(count, sample.n_egos))
    ranks = [rank for rank in RANKS if rank <= smallest]
    table = []
    for fold in folds(sample, count, seed):
        at = path(fold.train, ranks[-1])
        table.append([fold.rank(at(rank)).auc() for rank in ranks])
    return pd.DataFrame(table, columns=ranks).mean().dropna()


def choose_rank(
    path: Callable[[EgoSample, int], RankPath], sample: EgoSample, seed: int = 0
) -> int:
    """The rank that best predicts held-out egos: the lowest of equals, and 1 if nothing tells."""
    aucs = held_out_auc_by_rank(path, sample, seed=seed)
    return int(aucs.round(9).idxmax()) if len(aucs) else 1
