"""The dashboard for notebooks."""

from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.io.notebook import push_on_root

from egoviz.experiments.scenario import Scenario
from egoviz.sources import load
from egoviz.ui.explore.tab import ExploreTab
from egoviz.ui.look import theme_config
from egoviz.ui.state import State


class Explorer(pn.viewable.Viewer):
    """The Explore tab, inline in Jupyter or inside a Panel app of your own.

    network: anything that `load` takes. Without one, the scenario's source is shown.
    scenario: where the controls start.
    """

    def __init__(self, network: Any = None, *, scenario: Scenario | None = None) -> None:
        super().__init__()
        if _in_notebook() and not pn.extension._loaded:
            pn.extension(inline=True)  # inline, so that it works offline
        self._state = state = State(scenario=scenario or Scenario())
        source = state.scenario.source if network is None else network
        if not (isinstance(source, str) and source in state.sources().values()):
            source = state.add_network(load(source))
        if source != state.scenario.source:
            state.scenario = state.with_source(source)
        self._tab = ExploreTab(state, served=False)
        self._layout = pmui.Column(
            self._tab.layout, theme_config=theme_config(), sizing_mode="stretch_width", height=720
        )
        state.after_update.append(self._push)

    @property
    def scenario(self) -> Scenario:
        """Where the controls stand. Set it to move them."""
        return self._state.scenario

    @scenario.setter
    def scenario(self, scenario: Scenario) -> None:
        self._state.scenario = scenario

    def __panel__(self) -> pmui.Column:
        return self._layout

    def _push(self) -> None:
        for root in list(self._tab.layout._models):
            push_on_root(root)


def _in_notebook() -> bool:
    import builtins

    return hasattr(getattr(builtins, "get_ipython", lambda: None)(), "kernel")
