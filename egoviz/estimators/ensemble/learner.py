"""Logistic regression that is drawn towards a prior."""

import numpy as np
from scipy.special import expit


def logistic(
    design: np.ndarray, tied: np.ndarray, offset: np.ndarray, penalty: np.ndarray
) -> np.ndarray:
    """The weights w that minimise the log loss of offset + design w, plus ½ Σ penalty w²."""

    def loss(w: np.ndarray) -> float:
        odds = offset + design @ w
        return float(np.logaddexp(0, odds).sum() - odds[tied].sum() + penalty @ w**2 / 2)

    weights = np.zeros(design.shape[1])
    current = loss(weights)
    for _ in range(50):
        p = expit(offset + design @ weights)
        gradient = design.T @ (p - tied) + penalty * weights
        scaled = design * np.sqrt(p * (1 - p))[:, None]
        step = np.linalg.solve(scaled.T @ scaled + np.diag(penalty), gradient)
        if gradient @ step < 1e-2:
            break
        while (trial := loss(weights - step)) > current:
            step /= 2
        weights, current = weights - step, trial
    return weights
