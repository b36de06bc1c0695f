"""What the lesson says, against brute force and the public library."""

import re
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import roc_auc_score

import egoviz as ev
from egoviz.ui.learn import formulas
from egoviz.ui.learn.auc import MOST_DRAWS, AucStep, Game
from egoviz.ui.learn.example import SCENARIO, example
from egoviz.ui.learn.failures import CASES, SURVEYS, FailuresStep
from egoviz.ui.learn.rank import RankStep
from egoviz.ui.learn.rows import Masks, RowsStep, witnesses
from egoviz.ui.learn.step import LOCKED
from egoviz.ui.learn.subspace import SubspaceStep
from egoviz.ui.learn.survey import SurveyStep
from egoviz.ui.learn.tab import STEPS, LearnTab
from egoviz.ui.state import State
from tests.browser import wait_until

every_step = pytest.mark.parametrize("kind", STEPS)


@cache
def facts(kind):
    return kind.compute()


def answered(kind, state=None):
    step = kind(state or State(), facts(kind))
    step.quiz.chosen = 0
    return step


def library_auc(scenario):
    network = scenario.load()
    return ev.auc(scenario.estimator().fit(scenario.sample(network)), network)


@every_step
def test_the_result_waits_for_an_answer(kind):
    step = kind(State(), facts(kind))
    assert (step.control.disabled, step.readout.markup) == (True, LOCKED)
    assert (step.quiz.right, step.quiz.feedback) == (-1, "")
    step.quiz.chosen = 0
    assert not step.control.disabled
    assert step.readout.markup != LOCKED


@every_step
def test_only_the_right_choice_is_called_right(kind):
    question = answered(kind).question
    assert len(set(question.choices)) == len(question.choices) >= 3
    for place, choice in enumerate(question.choices):
        step = kind(State(), facts(kind))
        step.quiz.chosen = place
        assert step.quiz.feedback.startswith("Right" if choice == question.right else "Not quite")


def test_charts_hold_back_their_results():
    rank, auc, failures = (kind(State(), facts(kind)) for kind in (RankStep, AucStep, FailuresStep))

    def shown():
        curves = [r.visible for r in rank.curves.figure.renderers[:2]]
        return [*curves, len(auc.tally.source.data["share"]), len(failures.strips.dots.data["y"])]

    assert not any(shown())
    rank.quiz.chosen = auc.quiz.chosen = failures.quiz.chosen = 0
    assert all(shown())


@pytest.mark.parametrize("kind", STEPS[1:])
def test_figures_follow_the_theme_and_the_type_size(kind):
    state = State()
    step = answered(kind, state)
    before = [frame.plot.figure.outline_line_color for frame in step.frames]
    state.param.update(dark=True, presenter=True)
    for frame, colour in zip(step.frames, before, strict=True):
        assert frame.plot.figure.outline_line_color != colour
        assert all(axis.major_label_text_font_size == "16px" for axis in frame.plot.figure.axis)


def test_step_1_shows_the_matrix_of_the_papers_figure():
    step = answered(SurveyStep)
    rows = ["".join("?" if x is None else str(x) for x in row) for row in step.control.known]
    assert rows == ["??0??0", "??1??0", "010110", "??1??1", "??1??0", "000100"]
    assert step.question.right == "4"


def test_step_1_counts_and_opens_every_choice_of_egos():
    state = State()
    step = answered(SurveyStep, state)
    for asked in (list(c) for count in range(7) for c in combinations(range(1, 7), count)):
        step.control.asked = asked
        known = sum(a in asked or b in asked for a, b in combinations(range(1, 7), 2))
        assert f"{known} of 15" in step.readout.markup
        scenario = step.scenario()
        sample = scenario.sample(state.network(scenario))
        assert list(sample.labels[sample.egos]) == (asked if 2 <= len(asked) <= 4 else [3, 6])
    assert len(state.uploads) == 1


def test_step_2_shows_equally_many_pairs_in_both_designs():
    network = facts(RowsStep)
    for egos in range(2, 91, 11):
        masks = Masks.of(network, egos)
        hidden = (100 - egos) * (99 - egos)
        assert masks.by_rows.sum() == masks.at_random.sum() == 100 * 99 - hidden
        assert not masks.by_rows[egos:, egos:].any()
        assert (masks.at_random == masks.at_random.T).all()
        assert witnesses(masks.by_rows) == egos
        assert witnesses(masks.at_random) == pytest.approx(98 * masks.share**2, rel=0.1)
    assert answered(RowsStep).question.right == "36%"


def test_step_3_shows_the_papers_formula():
    stages, n, rank = facts(SubspaceStep), 50, 3
    u, d, vt = np.linalg.svd(stages.answers[:n], full_matrices=False)
    smooth = u[:, :rank] * d[:rank] @ vt[:rank]
    inverse = np.linalg.pinv(smooth[:, :n], rtol=1e-10)
    core = (u * d)[:, :rank].T @ (inverse + inverse.T) @ (u * d)[:, :rank] / 2
    assert stages.singular_values == pytest.approx(d)
    assert np.allclose(stages.smoothed[:n], smooth)
    assert np.allclose(np.abs(stages.core), np.abs(core))  # a pattern's sign is arbitrary
    assert np.allclose(stages.predicted, smooth.T @ (inverse + inverse.T) @ smooth / 2)
    assert np.isnan(stages.answers[n:, n:]).all()
    assert answered(SubspaceStep).question.right == str(np.linalg.matrix_rank(stages.truth)) == "3"


def test_step_4_agrees_with_the_library_and_ends_at_cur():
    step = answered(RankStep)
    assert step.question.right == "Rank 50 (CUR)"
    assert f"{library_auc(SCENARIO.replace(method='cur')):.3f} on hidden" in step.quiz.feedback
    sample = example().sample
    fitted = ev.SubspaceEstimator(rank=50).fit(sample).block(sample.egos, sample.labels)
    assert np.allclose(fitted, sample.rows.toarray())
    for rank, verdict in (1, "Too little"), (3, "No rank does better"), (20, "are noise"):
        step.control.value = rank
        assert f"<b>{library_auc(step.scenario()):.3f}</b>" in step.readout.markup
        assert verdict in step.readout.markup


def test_step_5s_tally_approaches_the_auc():
    step, game, case = answered(AucStep), facts(AucStep), example()
    truth = case.hidden.truth
    assert game.ceiling == pytest.approx(roc_auc_score(truth, case.hidden.values(case.truth)))
    assert game.auc == pytest.approx(library_auc(step.scenario()))
    step.control.add(2 * MOST_DRAWS)
    wins = re.search(r"won <b>([\d,.]+) of 10,000", step.readout.markup)[1]
    assert float(wins.replace(",", "")) / MOST_DRAWS == pytest.approx(game.auc, abs=0.012)
    step.control.param.update(count=0, game=1)
    assert len(step.tally.source.data["share"]) == len(step.contest.source.data["x"]) == 0


def test_equal_scores_are_half_a_win():
    wins = Game(np.ones(3), np.ones(4), auc=0.5, ceiling=1).play(0)[2]
    assert wins[:3].tolist() == [0.5, 1, 1.5]


def test_step_6s_words_match_its_measurements():
    means = {name: outcome.aucs.mean() for name, outcome in facts(FailuresStep).items()}
    assert means["Plenty of data"].idxmax() == "se"
    assert means["Few ties"].max() < 0.6
    for name in ("Few egos", "Karate club", "Les Misérables"):
        assert means[name].max() > means[name]["se"] + 0.05
    assert answered(FailuresStep).question.right == "Shared egos"


def test_step_6s_count_agrees_with_networkx_and_scikit_learn():
    graph, scenario = nx.les_miserables_graph(), CASES["Les Misérables"][0]
    aucs = facts(FailuresStep)["Les Misérables"].aucs
    sample = scenario.replace(seed=SURVEYS - 1).sample(scenario.load())
    egos = set(sample.labels[sample.egos])
    pairs = list(combinations(set(graph) - egos, 2))
    shared = [len(egos & set(nx.common_neighbors(graph, *pair))) for pair in pairs]
    tied = [graph.has_edge(*pair) for pair in pairs]
    assert aucs["shared"].iloc[-1] == pytest.approx(roc_auc_score(tied, shared))


def test_formulas_are_well_formed_mathml():
    def text(formula):
        return "".join(ElementTree.fromstring(formula).itertext())

    assert text(formulas.SHARE_SEEN) == "p=1−(1−ρ)2"
    assert text(formulas.CORE) == "Z=12DrUr⊤(P~11++P~11+⊤)UrDr"
    assert text(formulas.AUC) == "AUC=Pr(scoretie>scorenon-tie)"


def test_a_step_is_built_when_first_opened_and_keeps_its_answer():
    state = State(step=2)
    tab = LearnTab(state)
    wait_until(lambda: not tab.explore.disabled, "step 2")
    tab.steps[2].quiz.chosen = 1
    state.step = 4
    wait_until(lambda: 4 in tab.steps, "step 4")
    state.step = 2
    assert sorted(tab.steps) == [2, 4]
    assert tab.steps[2].answered
    tab.steps[2].control.value = 35
    tab.explore.clicks += 1
    assert (state.tab, state.scenario.nodes, state.scenario.rate) == ("explore", 100, 0.35)
