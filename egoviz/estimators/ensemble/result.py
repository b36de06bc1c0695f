"""What the ensemble's probabilities allow: expected ties, explanations and a check on them."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from egoviz.estimators.ensemble.examples import known_pairs
from egoviz.estimators.ensemble.odds import LogOdds
from egoviz.matrices import chunks
from egoviz.network import EgoSample
from egoviz.scores import Scores
from egoviz.seeds import stream
from egoviz.selection import folds

BASELINE = "A typical pair"
EDGES = np.array([0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1])
"""Most pairs are very unlikely, so the bins of a reliability diagram are narrow near 0."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EnsembleScores(Scores):
    """Scores that are log-odds of a tie; `link` turns them into probabilities."""

    matrix: LogOdds
    refit: Callable[[EgoSample], Scores]
    seed: int

    def expected_ties(self) -> pd.Series:
        """The expected number of hidden ties of each person who was not asked, by label.

        A tie has two ends, so the expected number in all is half the sum.
        """
        others = self.sample.others
        sums = [
            expit(self.matrix.block(others[part], others)).sum(axis=1)
            for part in chunks(len(others), len(others))
        ]
        ties = np.concatenate(sums) - expit(self.matrix.pairs(others, others))
        return pd.Series(ties, self.sample.labels[others], name="expected_ties")

    def explain(self, source: Hashable, target: Hashable) -> pd.DataFrame:
        """What drove a pair's score: a `driver` in plain words and its `contribution`, a row each.

        The first row is the score of a typical pair, and the rest follow by size. Contributions
        are in log-odds and add up to the score.
        """
        first, second = self.sample.positions([source, target])[:, None]
        drivers = [signal.driver for signal in self.matrix.signals]
        parts = pd.Series(self.matrix.contributions(first, second)[:, 0]).groupby(drivers).sum()
        parts = parts.sort_values(key=np.abs, ascending=False)
        return pd.DataFrame(
            {"driver": [BASELINE, *parts.index], "contribution": [self.matrix.base, *parts]}
        )

    def reliability(self) -> pd.DataFrame:
        """A reliability diagram: a row for each range of probability, from `low` to `high`.

        `predicted` is the mean probability of the `pairs` in that range, and `observed` the share
        of them that are `ties`. The pairs are held-out egos' answers, and the whole ensemble is
        fitted again without those egos, so this takes up to five times as long as a fit.
        """
        rng, sums = stream(self.seed, "reliability"), np.zeros((3, len(EDGES) - 1))
        for fold in folds(self.sample, seed=self.seed):
            first, second, tied, count = known_pairs(fold, rng, 20_000, 50_000)
            p = expit(self.refit(fold.train).matrix.pairs(first, second))
            bins = np.digitize(p, EDGES[1:-1])
            sums += [np.bincount(bins, count * each, len(EDGES) - 1) for each in (1, tied, p)]
        pairs, ties, expected = sums[:, used := sums[0] > 0]
        return pd.DataFrame(
            {
                "low": EDGES[:-1][used],
                "high": EDGES[1:][used],
                "predicted": expected / pairs,
                "observed": ties / pairs,
                "pairs": pairs.round().astype(int),
                "ties": ties.round().astype(int),
            }
        )
