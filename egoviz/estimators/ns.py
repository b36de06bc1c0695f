"""Neighbourhood smoothing (Zhang, Levina and Zhu 2017), adapted to egos as in the paper.

Two nodes are as far apart as their rows of S = A_inᵀ A_in / N, in the Chebyshev distance. A node's
neighbours are the others within its √(log N / N) quantile. Average their zero-filled rows,
symmetrise, and divide by the share of pairs seen.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import pdist, squareform

from egoviz.estimators.base import Cost, Estimator
from egoviz.matrices import Dense
from egoviz.network import EgoSample
from egoviz.scores import Scores


@dataclass(frozen=True)
class NeighbourhoodSmoothing(Estimator):
    name = "ns"
    label = "NS"
    summary = "Neighbourhood smoothing: averages the ties of people who look alike."

    def _fit(self, sample: EgoSample) -> Scores:
        size, rows = sample.n_nodes, sample.filled.toarray()
        # Leaving out the division by N keeps equal distances exactly equal.
        distance = squareform(pdist(rows.T @ rows, "chebyshev"))
        apart = ~np.eye(size, dtype=bool)
        to_others = distance[apart].reshape(size, size - 1)
        reach = np.quantile(to_others, np.sqrt(np.log(size) / size), axis=1, keepdims=True)
        near = (distance <= reach) & apart
        seen = np.zeros((size, size))
        seen[sample.egos], seen[:, sample.egos] = rows, rows.T
        smooth = near @ seen / near.sum(axis=1, keepdims=True)
        matrix = Dense((smooth + smooth.T) / (2 * sample.share_seen))
        return Scores(sample=sample, matrix=matrix, method=self.name)

    def cost(self, nodes: int, egos: int) -> Cost:
        return Cost(seconds=4e-10 * nodes**3, bytes=56 * nodes**2)
