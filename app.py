"""`panel serve app.py` serves the dashboard. The `egoviz` command does so with better defaults."""

from egoviz.ui.page import page

page().servable(title="egoviz")
