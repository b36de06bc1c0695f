"""`load`: from whatever the user has to a `Network`."""

from typing import Any

from egoviz.datasets import CATALOGUE, load_dataset
from egoviz.errors import unknown
from egoviz.models import MODELS, generate
from egoviz.network import Network


def load(
    source: Any, *, nodes: int = 500, degree: float = 60, dimensions: int = 5, seed: int = 0
) -> Network:
    """A network from a model's or a data set's name. The options are a model's."""
    if isinstance(source, Network):
        return source
    if source in MODELS:
        return generate(source, nodes=nodes, degree=degree, dimensions=dimensions, seed=seed)
    if source in CATALOGUE:
        return load_dataset(source)
    raise unknown("model or data set", source, [*MODELS, *CATALOGUE])
