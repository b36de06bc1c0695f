"""Logistic regression that is drawn towards a prior, so that a small sample does little harm."""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from egoviz.estimators.ensemble.signals import Signal

PULL = 30
"""The precision of the Gaussian prior around each signal's `prior` weight."""
FLOOR_PULL = 200
"""The further precision below its `least` weight."""


def learn(
    signals: Sequence[Signal], values: np.ndarray, tied: np.ndarray, offset: np.ndarray
) -> np.ndarray:
    """The signals' most probable weights, given their `values` (a column each) on known pairs.

    The log-odds of a pair are offset + values · weights + a free constant. The loss is convex, and
    damped Newton steps minimise it.
    """
    design = np.c_[values - values.mean(axis=0), np.ones(len(tied))]
    constant = np.log((tied.sum() + 0.5) / (np.sum(~tied) + 0.5)) - offset.mean()
    prior = np.array([*(signal.prior for signal in signals), constant])
    least = np.array([*(-np.inf if s.least is None else s.least for s in signals), -np.inf])
    pull = np.r_[np.full(len(signals), PULL), 1e-3]

    def loss(weights: np.ndarray) -> float:
        odds, short = offset + design @ weights, np.minimum(weights - least, 0)
        penalty = pull @ (weights - prior) ** 2 + FLOOR_PULL * short @ short
        return float(np.logaddexp(0, odds).sum() - odds[tied].sum() + penalty / 2)

    weights, current = prior, loss(prior)
    for _ in range(50):
        p, short = expit(offset + design @ weights), np.minimum(weights - least, 0)
        gradient = design.T @ (p - tied) + pull * (weights - prior) + FLOOR_PULL * short
        scaled = design * np.sqrt(p * (1 - p))[:, None]
        curvature = scaled.T @ scaled + np.diag(pull + FLOOR_PULL * (short < 0))
        step = np.linalg.solve(curvature, gradient)
        if gradient @ step < 1e-3:
            break
        while (trial := loss(weights - step)) > current:
            step /= 2
        weights, current = weights - step, trial
    return weights[:-1]
