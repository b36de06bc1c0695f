"""Verdicts follow from the results: shown on made-up ones whose answer is known."""

import numpy as np
import pandas as pd
import pytest

from egoviz.experiments import verdicts
from egoviz.experiments.claims import verdicts as judge_all
from egoviz.experiments.paper import PANELS, Study, table_2

NOISE = pd.Series([-0.01, 0.01] * 5)
ABOVE, BELOW, CLOSE = (verdicts.Test(f"at {mean}", NOISE + mean) for mean in (0.1, -0.1, 0.005))


@pytest.mark.parametrize(
    ("cases", "rule", "verdict"),
    [
        ([ABOVE, ABOVE], "all", "holds"),
        ([ABOVE, CLOSE], "all", "holds where clear"),
        ([ABOVE, BELOW], "all", "partly holds"),
        ([CLOSE, BELOW], "all", "fails"),
        ([CLOSE], "all", "undecided"),
        ([verdicts.Test("one run", pd.Series([0.3]))], "all", "undecided"),
        ([verdicts.Test("left out", pd.Series(dtype=float))], "all", "not measured"),
        ([ABOVE._replace(bar=0.2, sign=-1)], "all", "holds"),
        ([ABOVE] * 9 + [BELOW], "nearly all", "holds"),
        ([ABOVE, BELOW], "both", "holds"),
        ([ABOVE, ABOVE], "both", "fails"),
        ([ABOVE, CLOSE], "both", "undecided"),
    ],
)
def test_the_verdict_follows_from_the_intervals(cases, rule, verdict):
    assert verdicts.judge("", "", cases, rule=rule).verdict == verdict


def test_the_weakest_case_is_the_one_furthest_against():
    assert verdicts.judge("", "", [ABOVE, BELOW, CLOSE]).weakest == "at -0.1: −0.100 ± 0.003"


@pytest.mark.parametrize(("sign", "expected"), [(1, "holds"), (-1, "fails")])
def test_a_world_as_the_paper_says_holds_and_its_mirror_image_fails(sign, expected):
    study, rng, rows = Study(reps=4), np.random.default_rng(0), []
    for panel in PANELS:
        degrees = study.degrees if panel.axis == "degree" else [100 if panel.figure < 5 else np.nan]
        for degree in degrees:
            for rate in study.rates if panel.axis == "rate" else [study.rate]:
                ease = rate + np.nan_to_num(degree) / 500
                leads = {"se": 0.3 - ease / 4, "mc-iid": -0.1}
                for method in study.methods(panel):
                    value = sign * (ease + leads.get(method, 0))
                    cell = panel.source, degree, rate, method, None
                    rows += [(*cell, rep, value + rng.normal(0, 1e-4)) for rep in range(4)]
    runs = pd.DataFrame(rows, columns="source degree rate method rank_rule rep auc".split())  # noqa: SIM905
    draws = runs.query("method == 'se' and rate == 0.2").drop_duplicates(
        ["source", "degree", "rep"]
    )
    draws = draws.assign(numerical_rank=draws.auc)
    found = judge_all(study, runs.assign(tau=runs.auc), draws, [table_2({})])
    directed = found[found.test.str.endswith("> 0")]
    assert len(directed) == 12
    assert set(directed.verdict) == {expected}
