"""The paper's five methods as their formulas read, on dense N x N arrays.

Each takes the adjacency matrix and the egos' positions, and looks at the egos' rows alone.
"""

import numpy as np
from scipy.spatial.distance import cdist


def mask(nodes, egos):
    seen = np.zeros((nodes, nodes), dtype=bool)
    seen[egos] = seen[:, egos] = True
    return seen


def se(ties, egos, rank):
    u, d, vt = np.linalg.svd(ties[egos], full_matrices=False)
    smooth = u[:, :rank] * d[:rank] @ vt[:rank]
    inverse = np.linalg.pinv(smooth[:, egos], 1e-10)
    return smooth.T @ (inverse + inverse.T) @ smooth / 2


def cur(ties, egos):
    return ties[egos].T @ np.linalg.pinv(ties[np.ix_(egos, egos)], 1e-10) @ ties[egos]


def usvt(ties, seen, share):
    u, d, vt = np.linalg.svd(np.where(seen, 2 * ties - 1, 0))
    kept = d >= 2.01 * np.sqrt(len(ties) * share)
    return (np.clip(u[:, kept] * d[kept] @ vt[kept] / share, -1, 1) + 1) / 2


def mc(ties, seen):
    """Algorithm 6 of Lin, Chen and Ma, where E takes up the unseen entries."""
    data = np.where(seen, ties, 0)
    mu = 1 / np.linalg.norm(data, 2)
    e, y = np.zeros_like(data), np.zeros_like(data)
    while True:
        u, d, vt = np.linalg.svd(data - e + y / mu)
        a = u * np.maximum(d - 1 / mu, 0) @ vt
        e = np.where(seen, 0, data - a + y / mu)
        y += mu * (data - a - e)
        mu *= 1.2
        if np.linalg.norm(data - a - e) < 1e-4 * np.linalg.norm(data):
            return a


def ns(ties, egos):
    size = len(ties)
    seen = mask(size, egos)
    # Dividing by N changes no neighbourhood, but its rounding would split equal distances.
    similarity = ties[egos].T @ ties[egos]
    distance = cdist(similarity, similarity, "chebyshev")
    filled, smooth = np.where(seen, ties, 0), np.empty((size, size))
    for node in range(size):
        others = np.delete(np.arange(size), node)
        reach = np.quantile(distance[node, others], np.sqrt(np.log(size) / size))
        smooth[node] = filled[others[distance[node, others] <= reach]].mean(axis=0)
    return (smooth + smooth.T) / 2 / seen.mean()
