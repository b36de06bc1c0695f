"""What a sweep can run: the registry's methods, two of them on random pairs, and the true P."""

from egoviz.estimators import METHODS, takes
from egoviz.estimators.base import Cost
from egoviz.experiments.scenario import Scenario

TRUTH = "truth"
"""A model's own probabilities, which no method can beat."""
INDEPENDENT = {"usvt-iid": "usvt", "mc-iid": "mc"}
"""These see as many pairs as the egos' rows hold, but each pair independently of the others."""


def names() -> list[str]:
    return [*METHODS, *INDEPENDENT, TRUTH]


def label(method: str) -> str:
    if method in INDEPENDENT:
        return f"{METHODS[INDEPENDENT[method]].label} on random pairs"
    return "True P" if method == TRUTH else METHODS[method].label


def has_option(method: str, option: str) -> bool:
    return method in METHODS and takes(method, option)


def cost(scenario: Scenario, method: str, rank: int | str | None, nodes: int) -> Cost:
    """The rough price of one run."""
    if method == TRUTH:
        return Cost(0, 0)
    if method in INDEPENDENT:
        return Cost((5e-9 if method == "mc-iid" else 2.5e-10) * nodes**3, 70 * nodes**2)
    estimator = scenario.replace(method=method, rank=rank or 1).estimator()
    egos = round(scenario.rate * nodes)
    return Cost(estimator.seconds(nodes, egos), estimator.cost(nodes, egos).bytes)
