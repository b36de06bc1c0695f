from dataclasses import replace

import pytest

import egoviz as ev
from egoviz.experiments.journal import Journal
from egoviz.experiments.plan import Sweep
from egoviz.experiments.results import pending
from egoviz.experiments.trial import Outcome

SWEEP = Sweep(base=ev.Scenario(nodes=50, degree=8), rates=(0.2, 0.4), methods=("se", "cur"), reps=2)


def keys(*sweeps, done=()):
    return [trial.key(run) for trial in pending(sweeps, done) for run in trial.runs]


def test_outcomes_come_back_exactly_and_failures_are_tried_again(tmp_path):
    good = Outcome(rank=3, auc=0.1 + 0.2, seconds=1e-5)
    Journal(tmp_path / "runs").add({"a": good, "b": Outcome(error="out of memory")})
    assert Journal(tmp_path / "runs").outcomes == {"a": good}


def test_a_journal_of_format_1_opens_whichever_release_wrote_it(tmp_path):
    (path := tmp_path / "runs").write_text(
        '{"format": "egoviz-runs", "version": 1, "egoviz": "0.0.1"}\n'
        '{"key": "858c594829b0fa088551", "rank": 5, "auc": 0.81}\n'
    )
    done = Journal(path).outcomes
    assert list(done.values()) == [Outcome(rank=5, auc=0.81)]
    assert keys(SWEEP, done=done) == keys(SWEEP)[1:]


def test_a_line_cut_short_by_a_crash_loses_that_run_alone(tmp_path):
    path = tmp_path / "runs"
    Journal(path).add({"a": Outcome(auc=0.5), "b": Outcome(auc=0.625)})
    path.write_bytes(path.read_bytes()[:-4])
    Journal(path).add({"c": Outcome(auc=0.75)})
    assert Journal(path).outcomes == {"a": Outcome(auc=0.5), "c": Outcome(auc=0.75)}


@pytest.mark.parametrize("content", [b"notes \xff\n", b'{"format": "egoviz-runs", "version": 2}\n'])
def test_another_file_is_refused_and_left_whole(tmp_path, content):
    (path := tmp_path / "runs").write_bytes(content)
    with pytest.raises(ev.EgovizError, match="not a record of runs that this egoviz can read"):
        Journal(path)
    assert path.read_bytes() == content


def test_a_run_that_is_done_or_common_to_two_sweeps_is_not_planned_again():
    by_degree = replace(SWEEP, rates=(0.2,), degrees=(8.0, 12))
    planned = keys(SWEEP, by_degree)
    assert len(planned) == len(set(planned)) == 3 * 2 * 2
    assert keys(SWEEP, by_degree, done=set(planned[:5])) == planned[5:]
    reps = [trial.rep for trial in pending([SWEEP, by_degree], {})]
    assert reps == sorted(reps)


@pytest.mark.parametrize(
    "change",
    [{"seed": 1}, {"nodes": 51}, {"dimensions": 2}, {"cap": 3}, {"reserve": 0.2}, {"forget": 0.1}],
    ids=str,
)
def test_other_settings_never_reuse_a_run(change):
    assert set(keys(SWEEP)).isdisjoint(keys(replace(SWEEP, base=SWEEP.base.replace(**change))))


def test_a_file_that_has_changed_never_reuses_a_run():
    before, again, after = (
        replace(SWEEP, network=ev.load("sbm", nodes=50, degree=8, seed=seed)) for seed in (0, 0, 1)
    )
    assert keys(before) == keys(again)
    assert set(keys(before)).isdisjoint(keys(after))
