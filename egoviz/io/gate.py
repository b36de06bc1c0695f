"""The one gate from ties as given to a clean `Network`."""

import numpy as np
import pandas as pd
from scipy import sparse

from egoviz.network import Network


def build(
    name: str,
    labels: pd.Index,
    first: np.ndarray,
    second: np.ndarray,
    attributes: pd.DataFrame | None = None,
) -> Network:
    """A tie in either direction, without loops or repeats. `first` and `second` are positions."""
    apart = first != second
    entries = np.ones(apart.sum()), (first[apart], second[apart])
    named = sparse.csr_array(entries, shape=(len(labels), len(labels)))
    table = pd.DataFrame(index=labels) if attributes is None else attributes.reindex(labels)
    return Network(name=name, labels=labels, adjacency=(named + named.T).sign(), attributes=table)
