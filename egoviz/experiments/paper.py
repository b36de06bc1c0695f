"""The evaluation in Wu, Levina and Zhu, as sweeps. The paper gives only the grids' ends."""

from dataclasses import dataclass

from egoviz.experiments.methods import INDEPENDENT, TRUTH
from egoviz.experiments.plan import Sweep
from egoviz.experiments.scenario import Scenario
from egoviz.models import MODELS
from egoviz.network import Network

REPS = 100
NODES, DEGREE, RATE = 500, 100, 0.2
RATES = (0.05, 0.1, 0.2, 0.5)
DEGREES = (10, 40, 100, 200)
MODEL_NAMES = ("distance", "product", "sbm")
DATASETS = ("residence-hall", "adolescent-health", "wikipedia-elections")
BASELINES = ("cur", "usvt", "mc", "ns")
COUNTS = ("degree", "shared")
"""Not in the paper, and nearly free."""
GIVEN_RANK = 5
"""The rank at which SE is timed without its search."""

BUDGET = 2.0
"""A run that would take more seconds than this is left out."""
MOST_PAIRS = 4_000_000
"""Among more hidden pairs than this, the non-ties are sampled."""


@dataclass(frozen=True)
class Preset:
    """One panel of the paper's figures."""

    figure: int
    source: str
    axis: str

    def sweep(
        self, network: Network | None, *, reps: int, seed: int = 0, budget: float = BUDGET
    ) -> Sweep:
        """`network` is the data set, or None for a model."""
        extra = (*INDEPENDENT, TRUTH) if self.source in MODELS else ()
        return Sweep(
            base=Scenario(source=self.source, nodes=NODES, degree=DEGREE, seed=seed),
            network=network,
            rates=RATES if self.axis == "rate" else (RATE,),
            degrees=DEGREES if self.axis == "degree" else (),
            methods=("se", *BASELINES, *COUNTS, *extra),
            reps=reps,
            budget=budget,
            most_pairs=MOST_PAIRS,
        )


PRESETS = (
    *(Preset(3, model, "degree") for model in MODEL_NAMES),
    *(Preset(4, model, "rate") for model in MODEL_NAMES),
    *(Preset(5, name, "rate") for name in DATASETS),
)
