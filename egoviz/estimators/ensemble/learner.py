"""Logistic regression that is drawn towards a prior, so that a small sample does little harm.

One set of weights suits the bulk of pairs, but not the top of the list, where strong signals
repeat each other. So a second set is phased in as the first score passes a knee:

    score = bulk + expit(bulk − knee) · top,    bulk = x · w₁,    top = x · w₂ + lift.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from egoviz.estimators.ensemble.signals import Signal

PULL = 50.0
"""The precision of the Gaussian prior around each signal's `prior` weight."""
FLOOR_PULL = 200.0
"""The further precision below its `least` weight."""
TIES_FOR_TOP = 500
"""With fewer known ties, the second set of weights is left at 0."""


@dataclass(frozen=True, eq=False)
class Blend:
    """How the signals make a score."""

    weights: np.ndarray
    """w₁ and w₂, as two rows."""
    knee: float = 0.0
    lift: float = 0.0

    @classmethod
    def prior(cls, signals: Sequence[Signal]) -> "Blend":
        return cls(np.array([(signal.prior, 0.0) for signal in signals]).T)

    def score(self, bulk: np.ndarray, top: np.ndarray) -> np.ndarray:
        """The score, from the two weighted sums."""
        return bulk + expit(bulk - self.knee) * (top + self.lift)

    def contributions(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """Each signal's part in the change of score between two sets of their values.

        It is the Aumann–Shapley value: the gradient, integrated along the straight line.
        """
        points, sizes = np.polynomial.legendre.leggauss(100)
        bulk, top = self.weights @ (start + np.outer((points + 1) / 2, end - start)).T
        gate = expit(bulk - self.knee)
        slopes = np.array([1 + gate * (1 - gate) * (top + self.lift), gate]) @ sizes / 2
        return slopes @ self.weights * (end - start)


def learn(
    signals: Sequence[Signal], values: np.ndarray, tied: np.ndarray, offset: np.ndarray
) -> Blend:
    """Fit to known pairs: the signals' `values`, a column each, and an `offset` in log-odds."""
    prior = Blend.prior(signals).weights[0]
    least = np.array([-np.inf if signal.least is None else signal.least for signal in signals])
    first = prior + logistic(values, tied, offset + values @ prior, least - prior)
    if tied.sum() < TIES_FOR_TOP:
        return Blend(np.array([first, np.zeros_like(first)]))
    bulk = values @ first
    knee = float(np.quantile(bulk[tied], 0.75))
    gate = expit(bulk - knee)
    centre = gate @ values / gate.sum()
    gated = gate[:, None] * np.c_[values - centre, np.ones(len(gate))]
    *second, lift = logistic(gated, tied, offset + bulk, np.full(gated.shape[1], -np.inf))
    return Blend(np.array([first, second]), knee, lift - centre @ second)


def logistic(
    values: np.ndarray, tied: np.ndarray, offset: np.ndarray, least: np.ndarray
) -> np.ndarray:
    """The most probable w for log-odds of offset + values · w + a free constant.

    The prior is Gaussian around 0, and steeper below `least`. The loss is convex, and damped Newton
    steps minimise it.
    """
    design = np.c_[values - values.mean(axis=0), np.ones(len(tied))]
    offset = offset - offset.mean() + np.log((tied.sum() + 0.5) / (np.sum(~tied) + 0.5))
    pull, least = np.r_[np.full(len(least), PULL), 1e-3], np.r_[least, -np.inf]

    def loss(weights: np.ndarray) -> float:
        odds, short = offset + design @ weights, np.minimum(weights - least, 0)
        penalty = pull @ weights**2 + FLOOR_PULL * short @ short
        return float(np.logaddexp(0, odds).sum() - odds[tied].sum() + penalty / 2)

    weights = np.zeros(len(pull))
    current = loss(weights)
    for _ in range(50):
        p, short = expit(offset + design @ weights), np.minimum(weights - least, 0)
        gradient = design.T @ (p - tied) + pull * weights + FLOOR_PULL * short
        scaled = design * np.sqrt(p * (1 - p))[:, None]
        curvature = scaled.T @ scaled + np.diag(pull + FLOOR_PULL * (short < 0))
        step = np.linalg.solve(curvature, gradient)
        if gradient @ step < 1e-3:
            break
        while (trial := loss(weights - step)) > current:
            step /= 2
        weights, current = weights - step, trial
    return weights[:-1]
