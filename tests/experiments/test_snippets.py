import json
import shlex

import egoviz as ev
from egoviz.experiments.snippets import as_command, as_python


def test_python_and_command_agree_on_a_scenario_with_every_option(cli, capsys, tmp_path):
    scenario = ev.Scenario(
        source="product", nodes=150, degree=20.5, dimensions=3, rate=0.3, design="weighted",
        weights="x1", cap=15, forget=0.1, missing=0.05, reserve=0.3, method="ensemble",
        attributes=("x1", "x2"), seed=9,
    )  # fmt: skip
    exec(as_python(scenario), {})
    cli(*shlex.split(as_command(scenario))[1:], "--report", tmp_path / "report.json")
    auc = json.loads((tmp_path / "report.json").read_text())["auc"]
    assert capsys.readouterr().out == f"AUC {auc:.3f}\n"
