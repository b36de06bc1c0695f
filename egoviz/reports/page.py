"""What every report shares: one HTML file that needs no network and runs no script."""

import base64
import io
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from matplotlib.figure import Figure

from egoviz import __version__

CITATION = (
    "Yun-Jhong Wu, Elizaveta Levina and Ji Zhu, “Link prediction for egocentrically sampled "
    "networks”."
)


def svg(figure: Figure, description: str) -> Markup:
    """A figure as an image within the page. `description` is read to those who cannot see it."""
    drawing = io.BytesIO()
    figure.savefig(drawing, format="svg", metadata={"Date": None, "Creator": None})
    data = base64.b64encode(drawing.getvalue()).decode()
    return Markup('<img alt="{}" src="data:image/svg+xml;base64,{}">').format(description, data)


def render(template: str, *, title: str, **values: Any) -> str:
    """Fill a file of `templates/` that extends base.html. Every value is escaped."""
    environment = Environment(
        loader=PackageLoader("egoviz.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template(template)
    return page.render(title=title, version=__version__, citation=CITATION, svg=svg, **values)
