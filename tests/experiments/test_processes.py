"""The pool of worker processes, when things go wrong."""

import os
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from functools import partial

import psutil
import pytest

import egoviz as ev
from egoviz.experiments.plan import Sweep
from egoviz.experiments.processes import Processes
from egoviz.experiments.trial import perform
from egoviz.experiments.workers import finished
from tests.browser import PATIENCE, wait_until


def trial(nodes, method):
    sweep = Sweep(base=ev.Scenario(nodes=nodes, degree=8), rates=(0.5,), methods=(method,), reps=1)
    return next(sweep.trials(0))


QUICK, ENDLESS = trial(40, "cur"), trial(3000, "mc")


class Crash:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def workers(parent=None):
    children = psutil.Process(parent).children()
    return [child for child in children if alive(child) and "serve()" in " ".join(child.cmdline())]


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def worker_on(pool, future):
    return psutil.Process(wait_until(lambda: pool._running.get(future), "the worker").pid)


def test_a_killed_worker_is_replaced_and_its_trial_done_again():
    with closing(Processes(1)) as pool:
        future = pool.submit(partial(perform, QUICK))
        worker_on(pool, future).kill()
        assert future.result(PATIENCE)[0].auc == perform(QUICK)[0].auc


def test_a_trial_that_crashes_its_workers_fails_alone():
    with closing(Processes(1)) as pool:
        results = filter(None, finished([replace(QUICK, network=Crash()), QUICK], pool))
        errors = {outcomes[0].error for _, outcomes in results}
    assert errors == {"A worker stopped twice, perhaps for lack of memory.", None}


def test_closing_the_results_ends_a_run_under_way_and_frees_the_worker():
    with closing(Processes(1, low_priority=True)) as pool:
        results = finished([ENDLESS] * 9, pool)
        assert next(results) is None
        busy = worker_on(pool, wait_until(lambda: list(pool._running), "the run")[0])
        assert busy.environ()["OPENBLAS_NUM_THREADS"] == busy.environ()["MKL_NUM_THREADS"] == "1"
        assert busy.nice() >= 10
        results.close()
        wait_until(lambda: not alive(busy), "the worker to end")
        assert pool.submit(partial(perform, QUICK)).result(PATIENCE)[0].error is None


@pytest.mark.skipif(os.name == "nt", reason="the interpreter of a venv is a launcher there")
def test_a_script_needs_no_main_guard_and_its_workers_end_when_it_is_killed(tmp_path):
    (script := tmp_path / "sweep.py").write_text(
        "import egoviz\negoviz.compare('sbm', nodes=3000, rates=0.5, methods='mc', reps=1, jobs=2)"
    )
    with subprocess.Popen([sys.executable, script]) as parent:
        try:
            (worker,) = wait_until(lambda: workers(parent.pid), "the worker")
            wait_until(lambda: worker.memory_info().rss > 250e6, "the run to be under way")
        finally:
            parent.kill()
    wait_until(lambda: not alive(worker), "the worker to end")
