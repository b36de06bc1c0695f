"""Universal singular value thresholding (Chatterjee 2015).

Map seen entries to ±1 and hidden ones to 0. Keep the singular values of at least 2.01 √(N p), where
p is the share seen. Divide by p, clip to ±1, and map back to [0, 1].
"""

from dataclasses import dataclass

import numpy as np

from egoviz.estimators.base import Cost, Estimator
from egoviz.estimators.linalg import Reduced
from egoviz.matrices import Mapped
from egoviz.network import EgoSample
from egoviz.scores import Scores


def threshold(signed: np.ndarray, nodes: int, seen: float) -> tuple[np.ndarray, np.ndarray]:
    """The eigenvectors that pass, and their eigenvalues over p."""
    values, vectors = np.linalg.eigh(signed)
    kept = np.abs(values) >= 2.01 * np.sqrt(nodes * seen)
    return vectors[:, kept], values[kept] / seen


def to_probability(signed: np.ndarray) -> np.ndarray:
    return (np.clip(signed, -1, 1) + 1) / 2


@dataclass(frozen=True)
class USVT(Estimator):
    name = "usvt"
    label = "USVT"
    summary = "Keeps the patterns that stand out from noise, as if pairs were missing at random."

    def _fit(self, sample: EgoSample) -> Scores:
        reduced = Reduced.of(sample, 2 * sample.filled.toarray() - 1)
        signed = reduced.lift(*threshold(reduced.matrix, sample.n_nodes, sample.share_seen))
        return Scores(sample=sample, matrix=Mapped(signed, to_probability), method=self.name)

    def cost(self, nodes: int, egos: int) -> Cost:
        size = min(2 * egos, nodes)
        return Cost(1.5e-10 * (size**3 + nodes * egos**2), 40 * (nodes * egos + size**2))
