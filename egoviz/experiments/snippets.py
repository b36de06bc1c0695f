"""Code that gives a scenario's numbers again."""

import shlex

from egoviz.experiments.links import as_text, stated
from egoviz.experiments.scenario import Scenario


def as_python(scenario: Scenario) -> str:
    fields = "".join(f"    {name}={value!r},\n" for name, value in stated(scenario).items())
    among = ", among=scenario.reserved(network)" if scenario.reserve else ""
    return (
        "import egoviz as ev\n\n"
        f"scenario = ev.Scenario(\n{fields})\n"
        "network = scenario.load()\n"
        "scores = scenario.estimator().fit(scenario.sample(network))\n"
        f'print(f"AUC {{ev.auc(scores, network{among}):.3f}}")\n'
    )


def as_command(scenario: Scenario) -> str:
    fields = stated(scenario)
    words = ["egoviz", "predict", fields.pop("source")]
    for name, value in fields.items():
        words += [f"--{name}", as_text(value)]
    return shlex.join(words)
