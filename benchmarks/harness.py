"""What every benchmark shares. A benchmark is a module with `run() -> Iterator[Figure]`."""

import operator
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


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
