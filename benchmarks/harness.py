"""What every benchmark shares. A benchmark is a module with `run() -> Iterator[Figure]`."""

import operator
import os
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from typing import Any

import psutil


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""

    def __str__(self) -> str:
        """A row of a Markdown table."""
        target = verdict = ""
        bounds = (self.at_most, "≤", operator.le), (self.at_least, "≥", operator.ge)
        for bound, sign, holds in bounds:
            if bound is not None:
                target = f"{sign} {bound:g}"
                verdict = "met" if holds(self.value, bound) else "**missed**"
        cells = self.what, f"{self.value:.3g} {self.unit}", target, verdict, self.detail
        return f"| {' | '.join(cells)} |"


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median wall time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def alone(work: Callable, *arguments: object) -> tuple[Any, int]:
    """Call a module-level function in a fresh process. Return its result and its peak bytes."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        process = psutil.Process(pool.submit(os.getpid).result())
        future, peak = pool.submit(work, *arguments), 0
        while not future.done():
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.005)
        return future.result(), peak
