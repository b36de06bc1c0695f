"""Write the made-up example files in data/. The same seed gives the same files."""

import itertools
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

DATA = Path(__file__).parents[1] / "data"
GIVEN = "Ada Ben Chloé Dev Eli Farah Gus Hana Ivo Jun Kofi Lena Mei Noor Omar Pia Raúl Sam Tove Zoë"
FAMILY = "Alder Birch Cedar Elm Fir Hazel Larch Maple Oak Pine Rowan Spruce Teak Willow Yew"


def invent(rng: np.random.Generator, size: int, **groups: list[str]) -> pd.DataFrame:
    """People named after trees, each in one group of every kind."""
    names = [" ".join(pair) for pair in itertools.product(GIVEN.split(), FAMILY.split())]
    index = pd.Index(np.sort(rng.choice(names, size, replace=False)), name="name")
    return pd.DataFrame({kind: rng.choice(each, size) for kind, each in groups.items()}, index)


def connect(rng: np.random.Generator, people: pd.DataFrame, **chances: float) -> nx.Graph:
    """Each shared group adds its chance of a tie, and some people are more sociable."""
    shared = sum(
        chance * np.equal.outer(people[kind].to_numpy(), people[kind].to_numpy())
        for kind, chance in chances.items()
    )
    sociable = rng.gamma(10, 0.1, len(people))
    tied = np.triu(rng.random((len(people),) * 2) < (0.005 + shared) * np.outer(*[sociable] * 2), 1)
    graph = nx.from_pandas_adjacency(pd.DataFrame(tied | tied.T, people.index, people.index))
    return nx.Graph({person: list(graph[person]) for person in graph})


def school(rng: np.random.Generator) -> None:
    classes = ["9A", "9B", "10A", "10B", "11A", "11B"]
    clubs = ["chess", "choir", "drama", "football", "robotics"]
    people = invent(rng, 180, **{"class": classes, "club": clubs})
    graph = connect(rng, people, **{"class": 0.42, "club": 0.08})
    people["age"] = people["class"].str[:-1].astype(int) + 5 + rng.integers(2, size=len(people))
    egos = np.sort(rng.choice(people.index, 60, replace=False))
    rows = [(ego, friend) for ego in egos for friend in sorted(graph[ego]) or [""]]
    save(pd.DataFrame(rows, columns=["respondent", "friend"]), "school-survey.csv")
    save(people.reset_index(), "school-roster.csv")


def office(rng: np.random.Generator) -> None:
    people = invent(rng, 64, team=["design", "finance", "sales", "support"])
    graph = connect(rng, people, team=0.45)
    egos = np.sort(rng.choice(people.index, 30, replace=False))
    named = pd.DataFrame([dict(enumerate(rng.permutation(list(graph[e]))[:8])) for e in egos], egos)
    table = people.loc[egos].join(named.rename(columns=lambda slot: f"colleague {slot + 1}"))
    save(table.rename_axis("name").reset_index(), "office-nominations.csv")


def village(rng: np.random.Generator) -> None:
    quarters, trades = ["harbour", "hill", "market", "mill"], ["crafts", "farming", "fishing"]
    people = invent(rng, 100, quarter=quarters, trade=trades)
    graph = connect(rng, people, quarter=0.36, trade=0.04)
    nx.set_node_attributes(graph, people.to_dict("index"))
    nx.write_graphml_xml(graph, DATA / "village-network.graphml")


def save(table: pd.DataFrame, name: str) -> None:
    table.to_csv(DATA / name, index=False, lineterminator="\n", encoding="utf-8")


if __name__ == "__main__":
    for seed, write in enumerate((school, office, village)):
        write(np.random.default_rng(seed))
