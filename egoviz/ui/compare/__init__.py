"""The Compare tab: sweeps whose curves grow as the runs finish."""

from egoviz.ui.compare.tab import CompareTab

__all__ = ["CompareTab"]
