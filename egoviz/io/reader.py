"""From a file to a `Reading`."""

import io
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from egoviz.errors import EgovizError
from egoviz.io.files import File
from egoviz.io.gate import build
from egoviz.io.options import ReadOptions
from egoviz.io.report import Choices, Log, Reading, Report
from egoviz.network import EgoSample, Network


def read(
    source: Any,
    options: ReadOptions | None = None,
    *,
    survey: bool | None = None,
    roster: Any = None,
) -> Reading:
    """Read a path, a `File` in memory, a DataFrame, a NetworkX graph or a matrix.

    survey: True gives an `EgoSample`, False a `Network`, and None whichever the file looks like.
    roster: everyone, with attributes: a path, a `File`, a DataFrame or a list of labels.

    Bad input is not raised but returned, beside the preview and the choices that may cure it.
    """
    log = Log(Path(getattr(source, "name", source)).name, options or ReadOptions())
    data: Network | EgoSample | None = None
    report = error = None
    try:
        table = _table(source)
        log.columns, log.preview = tuple(table), table.head(8)
        ego = log.options.ego_column or log.columns[0]
        alters = log.options.alter_columns or log.columns[1:2]
        log.settle(layout="edges", ego_column=ego, alter_columns=alters, header_line=1)
        people = None if roster is None else _table(roster)
        people = None if people is None else people.set_index(people.columns[0])
        names = {*table[ego], *table[alters[0]], *(() if people is None else people.index)} - {""}
        labels = pd.Index(sorted(names, key=lambda name: (len(name), name)))
        i, j = labels.get_indexer(table[ego]), labels.get_indexer(table[alters[0]])
        data = network = build(log.name, labels, i[j >= 0], j[j >= 0], people)
        egos = np.unique(i)
        if survey:
            data = EgoSample(
                name=log.name,
                labels=labels,
                attributes=network.attributes,
                egos=egos,
                rows=network.adjacency[egos],
            )
        report = Report(
            format="an edge list",
            rows=len(table),
            people=len(labels),
            egos=len(egos) if survey else None,
            ties=data.n_edges,
            notes=(),
        )
    except (EgovizError, OSError) as problem:
        error = str(problem)
    return Reading(
        data=data,
        report=report,
        error=error,
        options=log.options,
        choices=Choices(columns=log.columns),
        preview=log.preview,
    )


def read_labels(source: Any, known: Iterable[Hashable]) -> list[Hashable]:
    """The labels in a file of one a line, with or without a header, as `known` spells them."""
    by_text = {str(label): label for label in known}
    table = _table(source)
    texts = [table.columns[0]] * (table.columns[0] in by_text) + list(table.iloc[:, 0])
    return [by_text.get(text, text) for text in texts]


def _table(source: Any) -> pd.DataFrame:
    stream = io.BytesIO(source.content) if isinstance(source, File) else source
    return pd.read_csv(stream, dtype=str, na_filter=False)
