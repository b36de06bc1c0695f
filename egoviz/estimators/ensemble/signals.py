"""A signal is one piece of evidence about every pair, computed from the egos' answers alone."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from egoviz.matrices import PairMatrix, chunks


class Signal(NamedTuple):
    driver: str
    """What it measures, in plain words. Explanations add up the signals of one driver."""
    matrix: PairMatrix
    prior: float = 0.0
    """Its weight in the log-odds before anything is learnt."""


@dataclass(frozen=True, eq=False)
class Combined(PairMatrix):
    """function(values[i], values[j]), for a symmetric function of one number a person."""

    values: np.ndarray
    function: np.ufunc

    def block(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return self.pairs(rows[:, None], columns[None, :])

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self.function(self.values[first], self.values[second])


@dataclass(frozen=True, eq=False)
class Paths(PairMatrix):
    """X K Xᵀ: from a person to the egos who named them, along the symmetric K, and back out."""

    named_by: sparse.csr_array
    between: sparse.csr_array | np.ndarray

    def block(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        values, out = np.empty((len(rows), len(columns))), self.named_by[columns]
        for part in chunks(len(rows), self.between.shape[0]):
            reach = self.named_by[rows[part]] @ self.between
            product = out @ reach.T
            values[part] = (product.toarray() if sparse.issparse(product) else product).T
        return values

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        values, order = np.zeros(len(first)), np.argsort(first, kind="stable")
        for part in chunks(len(first), 64):
            these = order[part]
            people, row = np.unique(first[these], return_inverse=True)
            reach, out = self.named_by[people] @ self.between, self.named_by[second[these]].tocoo()
            if out.nnz:
                steps = reach[row[out.row], out.col] * out.data
                values[these] = np.bincount(out.row, steps, len(these))
        return values
