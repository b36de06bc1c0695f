"""Every notebook runs from a clean kernel, with no network and no downloaded data."""

import ast
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import egoviz as ev

FOLDER = Path(__file__).parents[1] / "notebooks"
every_notebook = pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem
)

OFFLINE = """
def _loopback_only(event, arguments):
    if event == "socket.getaddrinfo":
        host = arguments[0]
    elif event == "socket.connect" and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if host not in (None, "localhost", "127.0.0.1", "::1"):
        raise RuntimeError(f"the notebook asked for {host}")

__import__("sys").addaudithook(_loopback_only)
"""


def cells(notebook, kind):
    return [cell for cell in notebook.cells if cell.cell_type == kind]


@every_notebook
def test_it_runs_offline_without_a_warning_and_draws(path, tmp_path, monkeypatch):
    for name in ("EGOVIZ_DATA", "EGOVIZ_CACHE", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.read(path, 4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(OFFLINE))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": FOLDER}}).execute()
    outputs = [output for cell in cells(notebook, "code") for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    shown = [output.get("data", {}) for output in outputs]
    assert any('"name":"Figure"' in data.get("text/html", "") for data in shown)
    scripts = "".join(data.get("application/javascript", "") for data in shown)
    assert "BEGIN bokeh.min.js" in scripts, "Bokeh must come inline, not from another host"


@every_notebook
def test_it_is_stored_without_outputs(path):
    for cell in cells(nbformat.read(path, 4), "code"):
        assert (cell.outputs, cell.execution_count) == ([], None)


@every_notebook
def test_it_uses_only_public_names(path):
    code = "\n".join(cell.source for cell in cells(nbformat.read(path, 4), "code"))
    assert re.findall(r"^.*\begoviz\b.*$", code, re.MULTILINE) == ["import egoviz as ev"]
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
            if isinstance(node.value, ast.Name) and node.value.id == "ev":
                assert node.attr in ev.__all__


def test_the_tour_leads_to_every_other_notebook():
    tour = (FOLDER / "01-tour.ipynb").read_text(encoding="utf-8")
    others = {path.name for path in FOLDER.glob("*.ipynb")} - {"01-tour.ipynb"}
    assert set(re.findall(r"\]\((\S+\.ipynb)\)", tour)) == others != set()
