import os

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser import Visitor, free_port, painted, ready, running, status, wait_until

pytestmark = pytest.mark.browser


def test_a_slider_moves_the_heatmap_inside_jupyterlab_offline(browser, tmp_path):
    code = "import egoviz as ev\nev.Explorer(scenario=ev.Scenario(nodes=100, degree=14, rank=3))"
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=kernel)
    nbformat.write(notebook, tmp_path / "demo.ipynb")
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR")
    home = {name: str(tmp_path / name) for name in folders}
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={free_port()}"),
        *("--IdentityProvider.token=test", "--expose-app-in-browser"),
        *("--LabApp.news_url=", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    launch = {"ready": r"http://127\.0\.0\.1:\d+", "cwd": tmp_path, "env": os.environ | home}
    with running("-m", "jupyterlab", *options, **launch) as lab:
        visitor = Visitor(browser, 1600, 1100)
        page = visitor.page
        page.goto(f"{lab.address}/lab/tree/demo.ipynb?token=test")
        expect(page.get_by_text("| Idle")).to_be_visible()
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        status(page, "You asked 20 of 100")
        ready(page)
        before = wait_until(lambda: painted(page, "predicted"), "the heatmap")
        page.get_by_role("slider", name="Sampling rate").press("ArrowRight")
        status(page, "You asked 21 of 100")
        wait_until(lambda: painted(page, "predicted") != before, "the heatmap to repaint")
        assert [problem for problem in visitor.problems if "another host" in problem] == []
        page.context.close()
