"""The numbers behind the three curves. Each generator yields often, so that it can be dropped."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

from egoviz.errors import EgovizError
from egoviz.estimators import METHODS, estimator, takes
from egoviz.estimators.base import RankedEstimator
from egoviz.experiments.links import check_limits
from egoviz.experiments.scenario import Scenario, network_key, sample_key
from egoviz.metrics import Ranking
from egoviz.plots.curves import Curve
from egoviz.plots.style import TRUTH
from egoviz.ui.explore.stage import Frame, Stage, result_key

RATES = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5)
SPARE_SECONDS = 2.0
"""A method that would take longer for one fit is left out of the curves."""
QUICK_SECONDS = 0.05
"""Methods quicker than this get all their samples before the others get their first."""


@dataclass(frozen=True, eq=False)
class Roc:
    auc: float
    curve: Curve

    @classmethod
    def of(cls, ranking: Ranking) -> "Roc":
        return cls(ranking.auc(), Curve(*ranking.roc(points=120)))


def methods(frame: Frame) -> list[str]:
    return [*METHODS, *([TRUTH] if frame.stage.network.probabilities else [])]


def samples(frame: Frame) -> int:
    """How many surveys stand behind each point of the curves by rate."""
    return 5 if frame.stage.network.n_nodes <= 2000 else 3


def variant(scenario: Scenario, method: str, egos: int) -> tuple[Scenario, str]:
    """The scenario for another curve, and the key of its result."""
    if method == TRUTH:
        return sample_key(scenario), method
    rank = min(scenario.rank, egos) if isinstance(scenario.rank, int) else scenario.rank
    return result_key(scenario.replace(method=method, rank=rank)), method


def seconds(scenario: Scenario, method: str, nodes: int, egos: int) -> float:
    return 0 if method == TRUTH else estimator(method, rank=scenario.rank).cost(nodes, egos).seconds


def left_out(frame: Frame) -> str:
    """Which curves are absent or cut short, and why."""
    nodes, scenario = frame.stage.network.n_nodes, frame.scenario
    parts = []
    for name, method in METHODS.items():
        for rate in sorted({*RATES, scenario.rate}):
            if (cost := seconds(scenario, name, nodes, round(rate * nodes))) > SPARE_SECONDS:
                time = f"{cost:.0f} s" if cost < 120 else f"{cost / 60:,.0f} min"
                where = "" if rate <= RATES[0] else f" from {rate:.0%} on"
                parts.append(f"{method.label}{where} ({time} a fit)")
                break
    return f"Left out as too slow at this size: {', '.join(parts)}." if parts else ""


def _ranking(stage: Stage, scenario: Scenario, method: str) -> Ranking:
    truth = stage.network.probabilities
    return stage.pairs.rank(truth if truth and method == TRUTH else stage.scores(scenario).matrix)


def _roc(stage: Stage, scenario: Scenario, method: str) -> Roc:
    return Roc.of(_ranking(stage, scenario, method))


def rank_method(scenario: Scenario) -> str:
    """The method whose rank the slider and the curve by rank are about."""
    return scenario.method if takes(scenario.method, "rank") else "se"


def by_rank(frame: Frame) -> Iterator[Curve | None]:
    """The AUC at every rank on the frame's own sample."""
    stage, scenario = frame.stage, frame.scenario
    method = estimator(rank_method(scenario))
    assert isinstance(method, RankedEstimator)
    most = stage.most_rank(scenario.rank if isinstance(scenario.rank, int) else 1)
    key = "by rank", stage.key, method.name, most
    if (curve := frame.cache.curves.peek(key)) is None:
        aucs = []
        for rank in range(1, most + 1):
            aucs.append(stage.pairs.rank(stage.path(method, most)(rank)).auc())
            yield None
        curve = frame.cache.curves.get(key, lambda: Curve(range(1, most + 1), aucs))
    yield curve


def rocs(frame: Frame) -> Iterator[dict[str, Roc] | None]:
    """Every affordable method on the frame's own sample, the quickest first."""
    stage, sample = frame.stage, frame.stage.sample
    costs = {m: seconds(frame.scenario, m, sample.n_nodes, sample.n_egos) for m in methods(frame)}
    found: dict[str, Roc] = {}
    for method in sorted(costs, key=costs.__getitem__):
        if costs[method] > SPARE_SECONDS or method == frame.scenario.method:
            continue
        key = variant(frame.scenario, method, sample.n_egos)
        if frame.cache.curves.peek(key) is None:
            slow = found and costs[method] > QUICK_SECONDS
            yield found if slow else None
            found = {} if slow else found
        try:
            found[method] = frame.cache.curves.get(key, partial(_roc, stage, *key))
        except EgovizError:
            continue
    yield found


def by_rate(frame: Frame) -> Iterator[dict[str, Curve] | None]:
    """Mean AUC ± 1 standard error over several surveys of the frame's network."""
    network, scenario = frame.stage.network, frame.scenario
    size = network.n_nodes
    aucs = {method: np.full((samples(frame), len(RATES)), np.nan) for method in methods(frame)}
    quick = [m for m in aucs if m == "se" or seconds(scenario, m, size, size // 2) <= QUICK_SECONDS]
    shown, done = time.monotonic(), set[str]()
    for group in (quick, [method for method in aucs if method not in quick]):
        for row in range(samples(frame)):
            for column, rate in enumerate(RATES):
                survey = scenario.replace(rate=rate, seed=(scenario.seed + row) % 2**32)
                for method, auc in _survey(frame, survey, group):
                    aucs[method][row, column] = auc
                    yield None
            done.update(group)
            if time.monotonic() - shown > 0.7:
                yield {method: _summary(aucs[method]) for method in done}
                shown = time.monotonic()
    yield {method: _summary(table) for method, table in aucs.items()}


def _survey(frame: Frame, survey: Scenario, group: list[str]) -> Iterator[tuple[str, float]]:
    network = frame.stage.network
    egos = round(survey.rate * network.n_nodes)

    @cache
    def stage() -> Stage:
        check_limits(survey, network.n_nodes)
        return Stage(network, survey)

    def auc(scenario: Scenario, method: str) -> float:
        try:
            return _ranking(stage(), scenario, method).auc()
        except EgovizError:  # such as too few egos at this rate: the curve starts later
            return np.nan

    for method in group:
        if egos >= 2 and seconds(survey, method, network.n_nodes, egos) <= SPARE_SECONDS:
            run = variant(survey, method, egos)
            key = network_key(frame.scenario), run
            yield method, frame.cache.numbers.get(key, partial(auc, *run))


def _summary(table: np.ndarray) -> Curve:
    runs = pd.DataFrame(table)
    return Curve(RATES, runs.mean().to_numpy(), runs.sem().to_numpy())
