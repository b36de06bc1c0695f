"""The paper's methods against their literal forms, two jobs against one, and a sweep's memory."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import egoviz as ev
from benchmarks.harness import Figure, peak_while, seconds
from tests.estimators import literal


def run() -> Iterator[Figure]:
    yield _methods()
    one, two = (_compare("--reps", 16, "--jobs", jobs, watch=False)[0] for jobs in (1, 2))
    detail = f"{one:.1f} s and {two:.1f} s for 16 replications, start-up included"
    yield Figure("Two jobs against one", one / two, "x", at_least=1.6, detail=detail)
    few, many = (_compare("--rates", 0.2, "--methods", "shared", "--reps", n)[1] for n in (10, 200))
    detail = f"{few / 1e6:.0f} MB and {many / 1e6:.0f} MB"
    yield Figure("Peak memory, 200 replications over 10", many / few, "x", 1.05, detail=detail)


def _methods() -> Figure:
    """Both sides score every hidden pair, with SE at a given rank."""
    network = ev.load("sbm", nodes=500, degree=100)
    sample = ev.sample_egos(network, 0.2)
    ties, egos = network.adjacency.toarray(), sample.egos
    seen = literal.mask(500, egos)
    dense = {
        "se": partial(literal.se, ties, egos, 5),
        "cur": partial(literal.cur, ties, egos),
        "usvt": partial(literal.usvt, ties, seen, sample.share_seen),
        "mc": partial(literal.mc, ties, seen),
        "ns": partial(literal.ns, ties, egos),
    }

    def ours(method: str) -> np.ndarray:
        return ev.estimator(method, rank=5).fit(sample).matrix.block(sample.others, sample.others)

    times = {name: (seconds(form), seconds(partial(ours, name))) for name, form in dense.items()}
    slow, fast = np.sum(list(times.values()), axis=0)
    detail = ", ".join(f"{name} {a * 1e3:.0f} → {b * 1e3:.0f} ms" for name, (a, b) in times.items())
    what = "Five methods against their literal forms, 500 nodes at rate 0.2"
    return Figure(what, slow / fast, "x", at_least=4, detail=detail)


def _compare(*options: object, watch: bool = True) -> tuple[float, int]:
    """The command's wall time and, with `watch`, which itself takes time, its peak memory."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = "--methods", "se,cur,usvt,mc,ns", *options, "-o", Path(folder) / "runs.csv"
        command = [sys.executable, "-m", "egoviz", "compare", "sbm", *map(str, arguments)]
        start = time.perf_counter()
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            peak = peak_while(process.pid, lambda: watch and process.poll() is None)
        if process.returncode:
            raise RuntimeError(f"{command} failed")
        return time.perf_counter() - start, peak
