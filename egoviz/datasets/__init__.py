"""Public networks by name."""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from egoviz.datasets.catalogue import CATALOGUE
from egoviz.io.gate import build
from egoviz.network import Network

__all__ = ["CATALOGUE", "load_dataset"]


def load_dataset(name: str) -> Network:
    import zipfile

    import networkx as nx

    entry = CATALOGUE[name]
    paths = [Path(os.environ["EGOVIZ_DATA"]) / file for file in entry.files]
    if not paths or paths[0].suffix == ".zip":
        if paths:
            archive = zipfile.ZipFile(paths[0])
            text = archive.read(next(n for n in archive.namelist() if n.endswith(".gml"))).decode()
            graph = nx.parse_gml(text.replace("directed", "multigraph 1 directed", 1))
        else:
            graph = getattr(nx, entry.builtin)()
        labels = pd.Index(sorted(graph))
        i, j = nx.to_scipy_sparse_array(graph, list(labels), weight=None).nonzero()
        table = pd.DataFrame(index=labels)
        if entry.attribute:
            key = "value" if paths else entry.attribute
            table[entry.attribute] = pd.Categorical([graph.nodes[n][key] for n in labels])
        return build(name, labels, i, j, table)
    options = {} if paths[0].suffix == ".csv" else {"sep": r"\s+", "header": None, "comment": "%"}
    ends = pd.read_csv(paths[0], **options).iloc[:, :2].to_numpy()
    labels, codes = np.unique(ends, return_inverse=True)
    table = None
    if len(paths) > 1:
        table = pd.read_csv(paths[1], index_col=0, **options).astype("category")
        table.columns = [entry.attribute]
    return build(name, pd.Index(labels), codes[:, 0], codes[:, 1], table)
