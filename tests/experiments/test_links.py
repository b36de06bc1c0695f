from urllib.parse import parse_qsl

import pytest
from hypothesis import given
from hypothesis import strategies as st

import egoviz as ev
from egoviz.experiments.links import LIMITS, Query, check_limits, read_scenario, to_query


def read(text):
    query = Query(dict(parse_qsl(text)))
    return read_scenario(query), " ".join(query.finish())


def test_a_version_1_link_keeps_its_meaning_and_its_auc():
    scenario, notes = read("source=sbm&nodes=500&degree=60&rate=0.2&rank=5&method=se&seed=0")
    assert (scenario, notes) == read("") == read("v=1") == (ev.Scenario(), "")
    network = scenario.load()
    scores = scenario.estimator().fit(scenario.sample(network))
    # Stored links must go on giving the same network and egos.
    assert round(ev.auc(scores, network), 3) == 0.773


def test_every_field_survives_a_link():
    scenario = ev.Scenario(
        source="product", nodes=321, degree=12.5, dimensions=3, rate=0.125, design="weighted",
        weights="x1", cap=5, forget=0.1, missing=0.05, reserve=0.3, method="ensemble", rank="auto",
        attributes=("x1", "x2"), seed=9,
    )  # fmt: skip
    query = Query(to_query(scenario))
    assert (read_scenario(query), query.finish()) == (scenario, [])


@pytest.mark.parametrize(
    ("link", "expected", "said"),
    [
        ("rate=7", {"rate": 0.99}, "rate “7” is out of range, so it is 0.99"),
        ("rank=2.6", {"rank": 3}, "is not whole"),
        ("rank=nan&seed=-inf", {}, "is not a number"),
        ("source=karatee", {"source": "karate"}, "is unknown, so it is karate"),
        ("source=data/README.md", {}, "is unknown, so it is sbm"),
        ("source=karate&rank=30", {"source": "karate", "rank": 7}, "above the number of egos"),
        ("source=karate&rate=0.01&rank=1", {"source": "karate", "rate": 0.06, "rank": 1}, "2 egos"),
        ("nodes=50", {"nodes": 50, "degree": 25}, "too high for 50 people"),
        ("design=weighted", {}, "needs an attribute"),
        ("colour=red", {}, "“colour” means nothing here"),
    ],
)
def test_a_bad_link_opens_the_nearest_scenario_and_says_so(link, expected, said):
    scenario, notes = read(link)
    assert scenario == ev.Scenario(**expected)
    assert said in notes


@given(
    st.dictionaries(
        st.sampled_from([*LIMITS, "source", "method", "design", "weights"]),
        st.one_of(st.text(), st.floats().map(str), st.integers(-5, 300).map(str)),
    )
)
def test_any_link_gives_a_scenario_within_the_limits_that_needs_no_more_mending(parameters):
    scenario = read_scenario(Query(parameters))
    check_limits(scenario)
    again = Query(to_query(scenario))
    assert (read_scenario(again), again.finish()) == (scenario, [])


@pytest.mark.parametrize(
    "fields", [{"nodes": 10**6}, {"nodes": 200_000, "degree": 100}, {"rank": 51}, {"missing": 0.4}]
)
def test_work_past_the_limits_is_refused(fields):
    with pytest.raises(ev.EgovizError, match="command line"):
        check_limits(ev.Scenario(**fields), nodes=30_000)
