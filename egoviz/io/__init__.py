"""Reading and writing files: one module a format, and one gate that cleans and reports."""

from egoviz.io.examples import Example, examples
from egoviz.io.files import MAX_FILE_BYTES, File
from egoviz.io.options import DELIMITERS, LAYOUTS, ReadOptions
from egoviz.io.reader import read, read_labels
from egoviz.io.report import Choices, Note, Reading, Report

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
