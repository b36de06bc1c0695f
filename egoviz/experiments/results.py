"""From sweeps to the trials still to do, and from outcomes to a tidy table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from egoviz.experiments.plan import Sweep
from egoviz.experiments.trial import Outcome, Trial

_SETTINGS = ("source", "degree", "design", "rate", "egos", "rep", "seed", "method", "rank_rule")
MEASURES = Outcome._fields[1:-1]


def pending(sweeps: Sequence[Sweep], done: Mapping[str, Outcome]) -> Iterator[Trial]:
    """What is left, a replication at a time, so that a part of the work is balanced too.

    A run that several sweeps have comes once.
    """
    for rep in range(max(sweep.reps for sweep in sweeps)):
        planned: set[str] = set()
        for trial in (t for sweep in sweeps if rep < sweep.reps for t in sweep.trials(rep)):
            runs = {trial.key(run): run for run in trial.runs}
            left = tuple(run for key, run in runs.items() if key not in done and key not in planned)
            planned.update(runs)
            if left:
                yield replace(trial, runs=left)


def table(sweep: Sweep, done: Mapping[str, Outcome]) -> pd.DataFrame:
    """A row for each finished run, in the order of the plan, whichever finished first."""
    return tidy(
        sweep,
        (
            row
            for rep in range(sweep.reps)
            for trial in sweep.trials(rep)
            for row in rows(sweep, trial, [done.get(trial.key(run)) for run in trial.runs])
        ),
    )


def rows(sweep: Sweep, trial: Trial, outcomes: Sequence[Outcome | None]) -> Iterator[tuple]:
    s = trial.scenario
    cell = s.source, s.degree, trial.design, s.rate, round(s.rate * sweep.nodes), trial.rep, s.seed
    for run, outcome in zip(trial.runs, outcomes, strict=True):
        if outcome is not None:
            yield *cell, run.method, None if run.rank is None else str(run.rank), *outcome


def tidy(sweep: Sweep, rows: Iterable[tuple]) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=[*_SETTINGS, *Outcome._fields])
    numbers = dict.fromkeys(("degree", "rate", *MEASURES), float)
    frame = frame.astype({**numbers, "rank": "Int64", "rank_rule": "string", "error": "string"})
    if sweep.network is None:
        return frame
    frame = frame.drop(columns="degree")
    return frame.drop(columns="tau") if sweep.network.probabilities is None else frame


def failures(runs: pd.DataFrame) -> list[str]:
    """A sentence for each way in which runs failed."""
    groups = runs.dropna(subset="error").groupby(["source", "method", "error"], sort=False)
    return [
        f"{len(group):,} {'run' if len(group) == 1 else 'runs'} of {method} on {source} failed, "
        f"first at rate {group.rate.iloc[0]:g} with seed {group.seed.iloc[0]}: {error}"
        for (source, method, error), group in groups
    ]
