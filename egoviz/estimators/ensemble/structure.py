"""The signals in who named whom."""

from functools import partial

import numpy as np
from scipy import sparse

from egoviz.estimators.ensemble.signals import Combined, Paths, Signal
from egoviz.estimators.linalg import left_singular
from egoviz.matrices import LowRank, Mapped
from egoviz.network import EgoSample


def structural_signals(sample: EgoSample) -> list[Signal]:
    rows = sample.filled
    named, degrees = rows.sum(axis=0), rows.sum(axis=1)
    popularity = np.log((named + 0.5) / (named.mean() + 0.5))
    by_ego = sparse.diags_array(1 / np.sqrt(degrees + 1))
    scaled = sparse.csr_array(by_ego @ rows @ sparse.diags_array(1 / np.sqrt(named + 1)))
    named_by = sparse.csr_array(scaled.T)
    squash = partial(_squash, sample.n_nodes)
    identity = sparse.eye_array(sample.n_egos, format="csr")
    among = sparse.csr_array(by_ego @ rows[:, sample.egos] @ by_ego)
    signals = [
        Signal("How often each was named", Combined(popularity, np.add), 0.6),
        Signal("Egos who named both", Mapped(Paths(named_by, identity), squash), 0.3),
        Signal("Ties between the egos who named them", Mapped(Paths(named_by, among), squash)),
    ]
    vectors, values = left_singular(scaled, 32)
    embedding = named_by @ (vectors * values)
    for rank in (3, 6, 16, 32):
        part = embedding[:, :rank]
        squares = (part**2).sum(axis=1, keepdims=True)
        unit = part / np.sqrt(squares + 0.3 * squares.mean() + 1e-12)
        signals.append(Signal("Named by similar egos", LowRank(unit, np.ones(unit.shape[1]))))
    return signals


def _squash(scale: float, values: np.ndarray) -> np.ndarray:
    return np.log1p(scale * values)
