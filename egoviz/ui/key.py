"""A legend in HTML, which wraps, scales with the type, and keeps labels as text."""

from typing import ClassVar

import param
from panel.custom import JSComponent

from egoviz.ui.text import static


class Key(JSComponent):
    """Not called Legend: in notebooks, Material restyles whatever is as if it were Bokeh's."""

    entries = param.List(doc="Each has a label and colour, and may have dash, width, value, help.")
    note = param.String(doc="A line below the entries.")

    _esm = static("key.js")
    _stylesheets: ClassVar[list[str]] = [static("text.css"), static("key.css")]


def swatches(key: list[tuple[str, str]]) -> list[dict]:
    """Entries for the colours of people."""
    return [{"label": label, "colour": colour, "width": 9} for label, colour in key]
