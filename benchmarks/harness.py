"""What every benchmark shares. A benchmark is a module with `run() -> Iterator[Figure]`."""

import operator
import os
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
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


def resident(pid: int) -> int:
    """The bytes in memory of a process and all its workers."""
    total = 0
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(pid)
        for each in (process, *process.children(recursive=True)):
            total += each.memory_info().rss
    return total


def peak_while(pid: int, running: Callable[[], object]) -> int:
    peak = 0
    while running():
        peak = max(peak, resident(pid))
        time.sleep(0.02)
    return peak


def alone(work: Callable, *arguments: object) -> tuple[Any, int]:
    """Call a module-level function in a fresh process. Return its result and its peak bytes."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        pid, future = pool.submit(os.getpid).result(), pool.submit(work, *arguments)
        peak = peak_while(pid, lambda: not future.done())
        return future.result(), peak
