"""Loading an edge list, against `pandas.read_csv` on the same file as text, and as it grows."""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import egoviz
from benchmarks.harness import Figure, seconds

EDGES = 1_000_000
LABELS = {"numbers": "{}", "names": "Person {}"}


def write_edges(path: Path, edges: int, label: str, each: int = 10) -> Path:
    """Random ties in random order, with `each` of them for every person."""
    people = np.array([label.format(k) for k in range(edges // each)], dtype=object)
    ends = people[np.random.default_rng(0).integers(len(people), size=(edges, 2))]
    pd.DataFrame(ends, columns=["source", "target"]).to_csv(path, index=False)
    return path


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def against_pandas(people: str, path: Path, ours: float) -> Figure:
    theirs = seconds(partial(pd.read_csv, path, dtype=str), 5)
    what = f"A million edges among {people}: `load` over `read_csv` as text"
    return Figure(what, ours / theirs, "×", at_most=3, detail=f"{ours:.2f} s and {theirs:.2f} s")


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        for kind, label in LABELS.items():
            small, large = (
                write_edges(Path(folder, f"{edges}.csv"), edges, label)
                for edges in (EDGES // 10, EDGES)
            )
            load_small, load_large = partial(egoviz.load, small), partial(egoviz.load, large)
            load_small()  # imports are not part of the figure
            ours = seconds(load_large, 5)
            yield against_pandas(f"100,000 {kind}", large, ours)
            # "About ten" leaves room for the processor's cache, which holds only the small file.
            yield Figure(
                f"Ten times the edges between {kind}: time",
                ours / seconds(load_small, 5),
                "×",
                at_most=15,
            )
            peak = peak_bytes(load_large)
            yield Figure(
                f"Ten times the edges between {kind}: memory",
                peak / peak_bytes(load_small),
                "×",
                at_most=12,
                detail=f"{peak / 1e6:.0f} MB at the peak, as tracemalloc counts it",
            )
        # With few distinct labels `read_csv` makes few strings, and is at its fastest.
        dense = write_edges(Path(folder, "dense.csv"), EDGES, "{}", each=250)
        yield against_pandas("4,000 numbers", dense, seconds(partial(egoviz.load, dense), 5))
