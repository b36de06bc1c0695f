import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import sparse

import egoviz as ev
from egoviz.estimators import linalg


def literal(sample, rank):
    """Equation 1 of the paper, on dense matrices. Also the rank of P̃11."""
    u, d, vt = np.linalg.svd(sample.rows.toarray(), full_matrices=False)
    p_in = u[:, :rank] @ np.diag(d[:rank]) @ vt[:rank]
    p11 = p_in[:, sample.egos]
    inverse = np.linalg.pinv(p11, rcond=1e-10 * d[0] / max(np.linalg.norm(p11, 2), 1e-300))
    return p_in.T @ (inverse + inverse.T) @ p_in / 2, np.linalg.matrix_rank(p11, tol=1e-10 * d[0])


def everything(sample, rank):
    scores = ev.SubspaceEstimator(rank=rank).fit(sample)
    return scores.block(sample.labels, sample.labels).to_numpy()


@pytest.mark.parametrize("model", ["sbm", "distance", "product"])
@pytest.mark.parametrize("rank", [1, 5, 12, 40])
def test_equals_the_literal_formula(model, rank):
    sample = ev.sample_egos(ev.load(model, nodes=200, degree=30), 0.2)
    np.testing.assert_allclose(everything(sample, rank), literal(sample, rank)[0], 0, 1e-9)


@given(seed=st.integers(0, 10**6), rank=st.integers(1, 12), degree=st.integers(3, 15))
def test_equals_the_literal_formula_on_sparse_networks(seed, rank, degree):
    sample = ev.sample_egos(ev.load("distance", nodes=60, degree=degree, seed=seed), 0.2, seed=seed)
    values = np.r_[np.linalg.svd(sample.rows.toarray(), compute_uv=False), 0]
    assume(values[rank - 1] - values[rank] > 1e-3)  # else the best approximation is not unique
    expected = literal(sample, rank)[0]
    scale = max(1, np.abs(expected).max())
    np.testing.assert_allclose(everything(sample, rank), expected, 0, 1e-9 * scale**2)


def test_equals_the_literal_formula_when_the_ego_block_is_rank_deficient():
    sample = ev.sample_egos(ev.load("sbm", nodes=300, degree=12, seed=1), 0.04, seed=1)
    expected, rank_of_p11 = literal(sample, 10)
    assert 0 < rank_of_p11 < 10
    np.testing.assert_allclose(everything(sample, 10), expected, 0, 1e-9)


def test_the_iterative_solver_equals_the_literal_formula(monkeypatch):
    monkeypatch.setattr(linalg, "DENSE_ROWS", 0)
    sample = ev.sample_egos(ev.load("sbm", nodes=300, degree=30), 0.3)
    np.testing.assert_allclose(everything(sample, 8), literal(sample, 8)[0], 0, 1e-9)


@pytest.mark.parametrize("rank", [1, 3, 6])
def test_recovers_a_noiseless_matrix_of_that_rank(rank):
    rng = np.random.default_rng(rank)
    x = rng.random((80, rank))
    p = x @ np.diag(rng.choice([-1, 1], rank)) @ x.T / rank
    labels, egos = pd.RangeIndex(80), np.arange(0, 80, 4)
    sample = ev.EgoSample(
        labels=labels,
        attributes=pd.DataFrame(index=labels),
        egos=egos,
        rows=sparse.csr_array(p[egos]),
    )
    np.testing.assert_allclose(everything(sample, rank), p, 0, 1e-9)


def test_says_so_when_no_two_egos_are_tied():
    sample = ev.sample_egos(ev.load(nx.cycle_graph(12)), egos=[0, 2, 5])
    scores = ev.SubspaceEstimator(rank=2).fit(sample)
    assert "No two egos are tied" in scores.notes[0]
    assert (scores.top(None).score == 0).all()


def test_refuses_a_rank_above_the_number_of_egos():
    sample = ev.sample_egos(ev.load("karate"), 0.2)
    with pytest.raises(ev.EgovizError, match="Rank 8 is above the number of egos, 7"):
        ev.SubspaceEstimator(rank=8).fit(sample)
