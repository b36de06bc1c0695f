"""The signals in people's attributes."""

import numpy as np
import pandas as pd

from egoviz.errors import EgovizError, unknown
from egoviz.estimators.ensemble.signals import Combined, Signal
from egoviz.matrices import Mapped


def attribute_signals(table: pd.DataFrame, name: str) -> list[Signal]:
    if name not in table:
        raise unknown("attribute", name, table.columns)
    codes, levels = pd.factorize(table[name])
    if len(levels) < 2:
        raise EgovizError(
            f"The attribute {name!r} is the same for everyone, so it cannot tell pairs apart; "
            "leave it out."
        )
    same = Combined(np.where(codes < 0, np.nan, codes), np.equal)
    return [Signal(f"Their {name}", Mapped(same, np.float64), 0.5)]
