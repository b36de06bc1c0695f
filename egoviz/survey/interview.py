"""Whom to interview next."""

from collections.abc import Sequence

import pandas as pd

from egoviz.errors import check_whole
from egoviz.estimators.ensemble import Ensemble
from egoviz.network import EgoSample


def whom_to_interview(
    sample: EgoSample, k: int | None = 20, *, attributes: Sequence[str] = (), seed: int = 0
) -> pd.DataFrame:
    """The k people, or all for None, whose interviews should help most, best first.

    The columns are `person`, `named_by` (how many egos named them) and `expected_ties` (how many
    hidden ties their interview should reveal).
    """
    if k is not None:
        check_whole("The number of people", k, 1)
    expected = Ensemble(attributes=tuple(attributes), seed=seed).fit(sample).expected_ties()
    table = pd.DataFrame(
        {
            "person": expected.index,
            "named_by": sample.rows.sum(axis=0)[sample.others].astype(int),
            "expected_ties": expected.to_numpy(),
        }
    )
    return table.sort_values("expected_ties", ascending=False, kind="stable", ignore_index=True)[:k]
