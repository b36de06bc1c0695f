"""The ensemble's score for every pair."""

from dataclasses import dataclass

import numpy as np

from egoviz.estimators.ensemble.signals import Signal
from egoviz.matrices import PairMatrix


@dataclass(frozen=True, eq=False)
class LogOdds(PairMatrix):
    signals: list[Signal]
    weights: np.ndarray
    base: float

    def block(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        values = np.full((len(rows), len(columns)), self.base)
        for signal, weight in zip(self.signals, self.weights, strict=True):
            values += weight * signal.matrix.block(rows, columns)
        return values.round(9)

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return (self.base + self.contributions(first, second).sum(axis=0)).round(9)

    def contributions(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        values = np.array([signal.matrix.pairs(first, second) for signal in self.signals])
        return self.weights[:, None] * values
