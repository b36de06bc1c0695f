"""Pairs whose answer is known, from held-out egos."""

import numpy as np

from egoviz.selection import Fold


def known_pairs(
    fold: Fold, rng: np.random.Generator, ties: int, non_ties: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """A draw of (held-out ego, person not asked, tied, how many such pairs this one stands for)."""
    held, others = fold.held_out, fold.others
    answers, total = held.rows[:, others], held.n_egos * len(others)
    i, j = answers.nonzero()
    kept = rng.permutation(len(i))[:ties]
    a, b = np.divmod(rng.choice(total, min(total, non_ties), replace=False), len(others))
    apart = (answers if held.missing is None else answers + held.missing[:, others])[a, b] == 0
    tied = np.arange(len(kept) + apart.sum()) < len(kept)
    stands_for = np.where(tied, len(i) / max(1, len(kept)), total / len(a))
    return held.egos[np.r_[i[kept], a[apart]]], others[np.r_[j[kept], b[apart]]], tied, stands_for
