"""A legend whose entries switch their curves on and off, by mouse or keyboard."""

from pathlib import Path
from typing import ClassVar

import param
from panel.custom import JSComponent

from egoviz.ui.text import static


class Switches(JSComponent):
    entries = param.List(doc="Each has a method and the fields of its `Line`.")
    omitted = param.List(doc="The methods whose curves are hidden.")

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _stylesheets: ClassVar[list[str]] = [
        static("text.css"),
        Path(__file__).with_suffix(".css").read_text(encoding="utf-8"),
    ]
