"""Whom to interview next."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import egoviz as ev
from egoviz.survey import interview

NETWORK = ev.load(nx.relabel_nodes(nx.powerlaw_cluster_graph(300, 5, 0.5, seed=0), "p{}".format))
SAMPLE = ev.sample_egos(NETWORK, 0.2)


def test_the_list_holds_everyone_not_asked_once_and_a_short_one_is_its_head():
    everyone = ev.whom_to_interview(SAMPLE, None)
    assert sorted(everyone.person) == sorted(SAMPLE.labels[SAMPLE.others])
    named = SAMPLE.observed().sum()
    assert everyone.named_by.tolist() == named[everyone.person].tolist()
    pd.testing.assert_frame_equal(ev.whom_to_interview(SAMPLE, 7), everyone[:7])


def test_each_in_turn_should_reveal_most_about_the_least_named():
    scores = ev.estimator("ensemble").fit(SAMPLE)
    chances = expit(scores.block()) * (1 - np.eye(len(SAMPLE.others)))
    named = SAMPLE.observed().sum()[chances.index]
    for person in interview.interview_list(scores).person[:15]:
        assert person == (chances @ (1 / (1 + named))).idxmax()
        named, chances = named + chances.loc[person], chances.drop(person)


def test_the_people_listed_have_more_hidden_ties_than_the_rest():
    hidden = NETWORK.adjacency[:, SAMPLE.others].sum(axis=1)
    listed = NETWORK.positions(ev.whom_to_interview(SAMPLE).person)
    assert hidden[listed].mean() > 2 * hidden[SAMPLE.others].mean()


def test_past_the_people_weighed_the_list_goes_by_expected_ties(monkeypatch):
    monkeypatch.setattr(interview, "WEIGHED_PAIRS", 0)
    table = ev.whom_to_interview(SAMPLE, None)
    assert table.person.is_unique
    assert table.expected_ties[50:].round(6).is_monotonic_decreasing


def test_a_list_of_nobody_is_refused():
    with pytest.raises(ev.EgovizError, match="number of people must be a whole number"):
        ev.whom_to_interview(SAMPLE, 0)
