"""`egoviz predict`: from a network or a survey to its likeliest hidden ties."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from egoviz.cli import options
from egoviz.errors import EgovizError


def predict(
    source: options.Source,
    rate: Annotated[float, Option()] = 0.2,
    method: Annotated[str, Option()] = "se",
    rank: Annotated[str, Option()] = "auto",
    top: Annotated[str, Option()] = "100",
    seed: options.Seed = 0,
    output: options.Output = None,
    report: Annotated[Path | None, Option()] = None,
    attributes: options.Attributes = "",
    nodes: options.Nodes = 500,
    degree: options.Degree = 60,
    dimensions: options.Dimensions = 5,
    design: options.Design = "uniform",
    weights: options.Weights = None,
    cap: options.Cap = None,
    forget: options.Forget = 0.0,
    missing: options.Missing = 0.0,
    reserve: options.Reserve = 0.0,
) -> None:
    """List the likeliest hidden ties."""
    import json

    from egoviz.experiments.scenario import Scenario, hidden_pairs
    from egoviz.io.export_files import replacing, write_text
    from egoviz.io.export_tables import write_csv
    from egoviz.survey.accuracy import estimate_auc

    if top != "all" and not top.isdecimal():
        raise EgovizError(f"--top must be a whole number or 'all', not {top!r}.")
    scenario = Scenario(
        source=source,
        nodes=nodes,
        degree=degree,
        dimensions=dimensions,
        rate=rate,
        design=design,
        weights=weights,
        cap=cap,
        forget=forget,
        missing=missing,
        reserve=reserve,
        method=method,
        rank=options.parse_rank(rank),
        attributes=options.split(attributes),
        seed=seed,
    )
    network = scenario.load()
    sample = scenario.sample(network)
    scores = scenario.estimator().fit(sample)
    options.tell(scores.notes)
    table = scores.top(None if top == "all" else int(top))
    if output is None:
        write_csv(table, sys.stdout.buffer)
    else:
        with replacing(output) as file:
            write_csv(table, file)
    if report:
        auc = hidden_pairs(scenario, network, sample).rank(scores.matrix).auc()
        estimate = estimate_auc(sample, scenario.estimator(), seed=seed).auc
        facts = {"method": method, "rank": scores.rank, "auc": auc, "estimated_auc": estimate}
        write_text(report, json.dumps({k: None if v != v else v for k, v in facts.items()}))
