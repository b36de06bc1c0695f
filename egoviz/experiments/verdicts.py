"""A claim is a set of quantities that it says are above zero. The verdict follows from them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit


class Test(NamedTuple):
    """One quantity, with a value for each replication, or a single exact one."""

    where: str
    values: pd.Series | float
    bar: float = 0
    """What the claim says the mean is above."""
    sign: int = 1
    """−1 if it says below."""

    @property
    def mean(self) -> float:
        return float(np.mean(self.values))

    @property
    def error(self) -> float:
        return float(self.values.sem()) if isinstance(self.values, pd.Series) else 0.0

    @property
    def margin(self) -> float:
        return self.sign * (self.mean - self.bar)

    @property
    def side(self) -> int:
        """1 or −1 if the 95% interval lies wholly for or against the claim, else 0."""
        count = self.values.count() if isinstance(self.values, pd.Series) else 2
        clear = abs(self.margin) > stdtrit(count - 1, 0.975) * self.error
        return int(np.sign(self.margin)) if clear else 0

    def __str__(self) -> str:
        value = f"{self.mean:.3f}" if abs(self.mean) < 2 else f"{self.mean:.1f}"
        digits = len(value.partition(".")[2])
        error = f" ± {self.error:.{digits}f}" if self.error > 0 else ""
        return f"{self.where}: {value.replace('-', '−')}{error}"


class Verdict(NamedTuple):
    claim: str
    test: str
    verdict: str
    supporting: int
    against: int
    unclear: int
    weakest: str
    """The case that is furthest against the claim, or else nearest to being so."""


def judge(claim: str, test: str, cases: Iterable[Test], *, rule: str = "all") -> Verdict:
    """The claim is about "all" cases or "nearly all" (90%), or says that "both" sides occur."""
    cases = [case for case in cases if not np.isnan(case.mean)]
    sides = [case.side for case in cases]
    supporting, against = sides.count(1), sides.count(-1)
    if not cases:
        verdict = "not measured"
    elif not supporting and not against:
        verdict = "undecided"
    elif rule == "both":
        verdict = "holds" if supporting and against else "undecided" if 0 in sides else "fails"
    elif supporting >= len(cases) * (0.9 if rule == "nearly all" else 1):
        verdict = "holds"
    elif not against:
        verdict = "holds where clear"
    else:
        verdict = "partly holds" if supporting else "fails"
    weakest = min(cases, key=lambda case: (case.side, case.margin), default="")
    return Verdict(claim, test, verdict, supporting, against, sides.count(0), str(weakest))
