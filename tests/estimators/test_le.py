"""Chan and Li's estimator, against its formula."""

import numpy as np
import pytest

import egoviz as ev
from egoviz.estimators import le

NETWORK = ev.load("distance", nodes=150, degree=30)


@pytest.mark.parametrize("rank", [1, 4, 12])
@pytest.mark.parametrize("dense_rows", [600, 10])
def test_scores_are_the_literal_formula(rank, dense_rows, monkeypatch):
    monkeypatch.setattr(le, "DENSE_ROWS", dense_rows)
    sample = ev.sample_egos(NETWORK, 0.4)
    rows = sample.rows.toarray()
    u, values, vt = np.linalg.svd(rows[:, sample.egos])
    inverse = np.linalg.pinv(u[:, :rank] * values[:rank] @ vt[:rank], rcond=1e-10)
    expected = rows[:, sample.others].T @ inverse @ rows[:, sample.others]
    scores = ev.estimator("le", rank=rank).fit(sample)
    np.testing.assert_allclose(scores.block(), expected, atol=1e-8)


def test_at_full_rank_it_is_cur():
    sample = ev.sample_egos(NETWORK, 0.2)
    full, cur = (ev.estimator(name, rank=30).fit(sample).block() for name in ("le", "cur"))
    np.testing.assert_allclose(full, cur, atol=1e-7)


def test_without_ties_between_egos_every_score_is_zero_and_a_note_says_why():
    scores = ev.estimator("le").fit(ev.sample_egos(ev.load("karate"), egos=[0, 33]))
    assert not scores.block().to_numpy().any()
    assert "No two egos are tied" in scores.notes[0]
