"""The AUC estimated from held-out egos, against the true one that a simulated survey knows."""

from collections.abc import Iterator

import numpy as np

import egoviz as ev
from benchmarks.harness import Figure

SOURCES = (
    "sbm", "distance", "product", "residence-hall", "email-eu-core", "political-blogs",
    "adolescent-health",
)  # fmt: skip
SAMPLES = {50: 10, 150: 3}
"""The surveys of each network, by their number of egos."""
METHODS = ("ensemble", "se")


def trial(source: str, egos: int, method: str, seed: int) -> tuple[float, ...]:
    """The true AUC, the estimate, and the ends of its interval."""
    network = ev.load(source, seed=seed)
    sample = ev.sample_egos(network, min(0.5, egos / network.n_nodes), seed=seed)
    estimator = ev.estimator(method, seed=seed)
    accuracy = ev.estimate_auc(sample, estimator, seed=seed)
    return ev.auc(estimator.fit(sample), network), accuracy.auc, *accuracy.interval


def run() -> Iterator[Figure]:
    for method in METHODS:
        for egos, count in SAMPLES.items():
            trials = [[trial(s, egos, method, seed) for seed in range(count)] for s in SOURCES]
            true, estimate, low, high = np.moveaxis(trials, -1, 0)
            error, case = estimate - true, f"{method}, {egos} egos"
            bias, miss = error.mean(axis=1), np.abs(error).mean(axis=1)
            yield Figure(
                f"Estimated AUC, mean absolute error ({case})", miss.mean(), "", at_most=0.03,
                detail=f"worst {SOURCES[miss.argmax()]}, {miss.max():.3f}",
            )  # fmt: skip
            worst, width = np.abs(bias).argmax(), np.mean(high - low)
            yield Figure(
                f"Estimated AUC, largest bias on a network ({case})", abs(bias[worst]), "",
                at_most=0.03, detail=f"{SOURCES[worst]}; {bias.mean():+.3f} over all",
            )  # fmt: skip
            yield Figure(
                f"95% intervals that hold the true AUC ({case})",
                100 * np.mean((low <= true) & (true <= high)), "%", at_least=90,
                detail=f"{np.sum(true < low)} of {true.size} lie above; {width:.2f} wide",
            )  # fmt: skip
