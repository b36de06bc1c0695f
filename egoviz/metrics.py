"""How well scores rank ties above non-ties."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Ranking:
    """Where each tie stands among the non-ties, from the best-scored tie down.

    One sort gives this, and every measure follows from it without the scores.
    """

    above: np.ndarray
    """For each tie, the non-ties with a higher score."""
    level: np.ndarray
    """For each tie, the non-ties with the same score."""
    non_ties: int

    @classmethod
    def of(cls, scores: np.ndarray, truth: np.ndarray, *, overwrite: bool = False) -> "Ranking":
        """Rank `scores` against the boolean `truth`. With `overwrite`, sort them in place."""
        ties = np.sort(scores[truth])
        everything = scores if overwrite else scores.copy()
        everything.sort()
        below, not_above = (
            np.searchsorted(everything, ties, side) - np.searchsorted(ties, ties, side)
            for side in ("left", "right")
        )
        non_ties = len(everything) - len(ties)
        return cls((non_ties - not_above)[::-1], (not_above - below)[::-1], non_ties)

    @property
    def ties(self) -> int:
        return len(self.above)

    @property
    def undefined(self) -> str | None:
        """Why there is no AUC, if there is none."""
        if not self.ties:
            return "No hidden pair is a tie, so AUC is undefined."
        if not self.non_ties:
            return "Every hidden pair is a tie, so AUC is undefined."
        return None

    def auc(self, *, strict: bool = False) -> float:
        """The chance that a tie outscores a non-tie, or NaN if there is none of either.

        An equal score counts as half, or with `strict` as a loss, as in the paper's formula.
        """
        if self.undefined:
            return np.nan
        lost = self.above.sum() + self.level.sum() * (1 if strict else 0.5)
        return float(1 - lost / (self.ties * self.non_ties))

    def roc(self, points: int | None = None) -> tuple[np.ndarray, np.ndarray]:
        """False and true positive rates at the curve's corners, thinned to about `points`."""
        if self.undefined:
            return np.empty(0), np.empty(0)
        changes = (np.diff(self.above) != 0) | (np.diff(self.level) != 0)
        starts = np.flatnonzero(np.r_[True, changes])
        false = np.c_[self.above[starts], (self.above + self.level)[starts]].ravel()
        true = np.c_[starts, np.r_[starts[1:], self.ties]].ravel()
        x, y = np.r_[0, false / self.non_ties, 1], np.r_[0, true / self.ties, 1]
        if points is not None and len(x) > points:
            # Keep both ends of every stretch of equal length along the curve.
            after = np.searchsorted(x + y, np.linspace(0, 2, points // 2)[1:-1])
            keep = np.unique(np.r_[0, after - 1, after, len(x) - 1])
            x, y = x[keep], y[keep]
        return x, y

    def sampling_error(self) -> float:
        """DeLong's standard error of the AUC, for ties and non-ties that were drawn at random."""
        if self.undefined:
            return np.nan
        x, y = self.roc()
        non_tie_variance = np.sum(np.diff(x) * ((y[1:] + y[:-1]) / 2 - self.auc()) ** 2)
        tie_variance = np.var((self.above + self.level / 2) / self.non_ties)
        return float(np.sqrt(tie_variance / self.ties + non_tie_variance / self.non_ties))
