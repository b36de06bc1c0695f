"""My data: from a visitor's own file to its likeliest hidden ties."""

from egoviz.ui.mydata.tab import MyDataTab

__all__ = ["MyDataTab"]
