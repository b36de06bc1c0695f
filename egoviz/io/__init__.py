"""Reading and writing files: one module a format, and one gate that cleans and reports."""

from egoviz.io.examples import Example, examples
from egoviz.io.files import File
from egoviz.io.limits import MAX_FILE_BYTES
from egoviz.io.options import DELIMITERS, LAYOUTS, ReadOptions
from egoviz.io.reader import read
from egoviz.io.report import Choices, Note, Reading, Report
from egoviz.io.roster import read_labels

__all__ = [
    "DELIMITERS",
    "LAYOUTS",
    "MAX_FILE_BYTES",
    "Choices",
    "Example",
    "File",
    "Note",
    "ReadOptions",
    "Reading",
    "Report",
    "examples",
    "read",
    "read_labels",
]
