"""`load` and `load_survey`: from whatever the user has to a `Network` or an `EgoSample`."""

import os
from typing import Any, cast

from egoviz.datasets import CATALOGUE, load_dataset
from egoviz.errors import EgovizError, nearest
from egoviz.io import ReadOptions, read
from egoviz.models import MODELS, generate
from egoviz.network import EgoSample, Network


def load(
    source: Any,
    *,
    nodes: int = 500,
    degree: float = 60,
    dimensions: int = 5,
    seed: int = 0,
    roster: Any = None,
    **options: Any,
) -> Network:
    """A whole network, from a name, a path, a NetworkX graph, a DataFrame or a matrix.

    A model's or a data set's name wins over a file of the same name; write "./sbm" for the file.
    The result's `notes` say how a file was read, and what was merged or dropped.

    nodes, degree, dimensions, seed: a model's size, mean degree, blocks or dimensions, and seed.
    roster: everyone, also those without ties: a path or a DataFrame with labels in its first
        column and then attributes, or a list of labels.
    options: corrections to how a file is read: layout, ego_column, alter_columns, weight_column,
        group_column, sheet, relation, min_weight, mutual, nobody, header_line, delimiter, encoding.

    >>> load("karate").n_edges
    78
    """
    reading = ReadOptions.of(**options)
    if is_name(source):
        if reading != ReadOptions():
            raise EgovizError(f"Reading options apply to files, not to {source}; leave them out.")
        if source in MODELS:
            source = generate(source, nodes=nodes, degree=degree, dimensions=dimensions, seed=seed)
        else:
            source = load_dataset(source)
    if isinstance(source, Network) and roster is None and reading == ReadOptions():
        return source
    _check_exists(source)
    return cast(Network, read(source, reading, survey=False, roster=roster).require())


def load_survey(source: Any, *, roster: Any = None, **options: Any) -> EgoSample:
    """A real survey, from a path, a DataFrame, a directed NetworkX graph or a matrix.

    The egos are those who answered, even if they named nobody: the first column of an edge list or
    a nomination table, or a matrix's rows that are not all NA. The arguments are those of `load`.

    >>> import pandas as pd
    >>> answers = pd.DataFrame({"ego": ["Ann", "Ann", "Bo"], "alter": ["Cy", "Di", None]})
    >>> load_survey(answers, roster=["Ann", "Bo", "Cy", "Di", "Ed"])
    <EgoSample of 'table': 2 egos of 5 people, 2 ties seen, 3 pairs hidden>
    """
    reading = ReadOptions.of(**options)
    if is_name(source) or isinstance(source, Network):
        raise EgovizError(
            f"{getattr(source, 'name', source)} is a whole network, not a survey; simulate a "
            "survey of it with a sampling rate or a list of egos."
        )
    if isinstance(source, EgoSample) and roster is None and reading == ReadOptions():
        return source
    _check_exists(source)
    return cast(EgoSample, read(source, reading, survey=True, roster=roster).require())


def is_name(source: object) -> bool:
    """Whether the source is a model or a data set."""
    return isinstance(source, str) and (source in MODELS or source in CATALOGUE)


def _check_exists(source: object) -> None:
    """A missing file may be a misspelt name."""
    if isinstance(source, str) and not os.path.exists(os.path.expanduser(source)):  # noqa: PTH110, PTH111
        names = [*MODELS, *CATALOGUE]
        near = nearest(source, names)
        cure = f"did you mean {near!r}?" if near else f"give a path or one of {', '.join(names)}."
        raise EgovizError(f"There is no file, model or data set called {source[:200]!r}; {cure}")
