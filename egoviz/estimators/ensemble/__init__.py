"""The ensemble: many signals about a pair, weighed by how they predict held-out egos' answers."""

from dataclasses import dataclass
from typing import cast

import numpy as np
from scipy.special import expit

from egoviz.estimators.base import Cost, Estimator
from egoviz.estimators.ensemble.attributes import attribute_signals
from egoviz.estimators.ensemble.examples import known_pairs
from egoviz.estimators.ensemble.learner import logistic
from egoviz.estimators.ensemble.odds import LogOdds
from egoviz.estimators.ensemble.result import EnsembleScores
from egoviz.estimators.ensemble.signals import Signal
from egoviz.estimators.ensemble.structure import structural_signals
from egoviz.network import EgoSample
from egoviz.seeds import stream
from egoviz.selection import folds

__all__ = ["Ensemble", "EnsembleScores"]

TOO_SMALL = (
    "This sample is too small to learn from, so the ensemble falls back on simple scores: how "
    "often each person was named, and the egos who named both."
)
NOT_UNIFORM = (
    "The egos were not drawn uniformly, so they may differ from everyone else: the probabilities "
    "and the expected numbers of ties may be biased, usually upwards."
)


@dataclass(frozen=True, kw_only=True)
class Ensemble(Estimator):
    name = "ensemble"
    label = "Ensemble"
    summary = "Learns from held-out egos how to weigh many signs of a tie, and gives probabilities."
    predicts_p = False

    attributes: tuple[str, ...] = ()
    seed: int = 0

    def fit(self, sample: EgoSample) -> EnsembleScores:
        return cast(EnsembleScores, super().fit(sample))

    def _fit(self, sample: EgoSample) -> EnsembleScores:
        signals, rng = self._signals(sample), stream(self.seed, "ensemble")
        weights = np.array([signal.prior for signal in signals])
        ties = sample.rows[:, sample.others].nnz
        base = np.log((ties + 0.5) / (sample.n_egos * len(sample.others) - ties + 0.5))
        notes: tuple[str, ...] = () if sample.uniform else (NOT_UNIFORM,)
        if sample.n_egos < 6 or ties < 20:
            notes += (TOO_SMALL,)
        else:
            parts = []
            for fold in folds(sample, seed=self.seed):
                i, j, tied, stands_for = known_pairs(fold, rng, 2000, 4000)
                values = [signal.matrix.pairs(i, j) for signal in self._signals(fold.train)]
                parts.append((np.c_[np.ones(len(i)), *values], tied, stands_for))
            design, tied, stands_for = map(np.concatenate, zip(*parts, strict=True))
            thinning = np.log(stands_for[~tied].mean() / stands_for[tied].mean())
            offset = base + thinning + design[:, 1:] @ weights
            learnt = logistic(design, tied, offset, np.r_[1e-3, 30 * design[:, 1:].var(0) + 1e-3])
            base, weights = base + learnt[0], weights + learnt[1:]
        return EnsembleScores(
            sample=sample,
            matrix=LogOdds(signals, weights, base),
            method=self.name,
            link=expit,
            notes=notes,
            refit=self._fit,
            seed=self.seed,
        )

    def _signals(self, sample: EgoSample) -> list[Signal]:
        extra = [attribute_signals(sample.attributes, name) for name in self.attributes]
        return [signal for group in (structural_signals(sample), *extra) for signal in group]

    def cost(self, nodes: int, egos: int) -> Cost:
        return Cost(seconds=0.4 + 2e-4 * nodes + 1e-3 * egos, bytes=1e8 + 6000 * nodes)
