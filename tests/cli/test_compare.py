"""`egoviz compare`: its output, and that it is the same however the work is spread."""

import io
import json
import os
import re
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pandas as pd
import pytest

from egoviz.cli import main
from egoviz.estimators.cur import CUR
from egoviz.experiments import cluster
from tests.browser import PATIENCE, free_port, running, wait_until

SWEEP = "compare sbm --nodes 80 --degree 15 --rates 0.2,0.4 --methods se,mc,ns --reps 12".split()  # noqa: SIM905
RUNS = 2 * 3 * 12


def call(*arguments, code=0):
    """In this process, which saves starting another."""
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    assert stop.value.code == code


def timeless(path):
    return pd.read_csv(path, dtype=str).drop(columns="seconds").to_csv()


def journaled(output):
    path = output.with_name(f"{output.name}.journal")
    lines = path.read_text(encoding="utf-8").split("\n")[1:-1] if path.exists() else []
    return [json.loads(line) for line in lines]


@contextmanager
def started(*arguments):
    """The command, once it has finished some runs."""
    command = [sys.executable, "-m", "egoviz", *map(str, arguments)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as it:
        try:
            wait_until(lambda: it.poll() is not None or journaled(arguments[-1]), "the first runs")
            yield it
        finally:
            it.kill()


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    call(*SWEEP, "-o", path := tmp_path_factory.mktemp("alone") / "runs.csv")
    assert len(pd.read_csv(path).auc.dropna()) == RUNS
    return timeless(path)


def test_csv_goes_to_standard_output_and_the_digest_to_standard_error(cli):
    options = "--nodes 60 --degrees 8,14 --rates 0.1,0.5 --methods se,shared --reps 2 --target 0.6"
    done = cli("compare", "sbm", *options.split())
    runs = pd.read_csv(io.StringIO(done.stdout))
    assert {"method", "rate", "rep", "rank", "auc", "degree", "tau"} <= set(runs)
    assert len(runs) == 16
    mean = runs.query("degree == 14 and rate == 0.5 and method == 'se'").auc.mean()
    assert f"{mean:.3f} ±" in done.stderr
    assert "Egos needed for an AUC of 0.6, degree 14" in done.stderr


def test_two_processes_write_the_same_csv_as_one(expected, tmp_path):
    call(*SWEEP, "--jobs", 2, "-o", tmp_path / "runs.csv")
    assert timeless(tmp_path / "runs.csv") == expected
    assert [path.name for path in tmp_path.iterdir()] == ["runs.csv"]


def test_a_file_reaches_the_workers_with_its_attributes(tmp_path):
    ties = [f"p{i},p{j}" for i in range(30) for j in range(i) if (i * j + i + j) % 5 == 1]
    (tmp_path / "ties.csv").write_text("\n".join(["from,to", *ties]))
    (tmp_path / "all.csv").write_text("\n".join(["id,age", *(f"p{i},{20 + i}" for i in range(32))]))
    source = "compare", tmp_path / "ties.csv", "--roster", tmp_path / "all.csv"
    options = "--designs uniform,weights=age --methods shared --reps 2 --rates 0.5".split()  # noqa: SIM905
    for jobs in (1, 2):
        call(*source, *options, "--jobs", jobs, "-o", tmp_path / f"{jobs}.csv")
    assert timeless(tmp_path / "1.csv") == timeless(tmp_path / "2.csv")
    assert pd.read_csv(tmp_path / "2.csv").egos.tolist() == [16] * 4


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("jobs", [1, 2])
def test_after_ctrl_c_the_same_command_loses_and_repeats_no_run(expected, tmp_path, jobs):
    output = tmp_path / "runs.csv"
    with started(*SWEEP, "--reps", 1000, "--jobs", jobs, "-o", output) as process:
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        said = process.stderr.read()
        assert process.wait() == 130
    assert "the same command goes on" in said
    assert "Traceback" not in said
    assert not output.exists()
    before = journaled(output)
    kept = tmp_path / "kept.csv.journal"
    kept.hardlink_to(tmp_path / "runs.csv.journal")
    call(*SWEEP, "-o", output)
    assert timeless(output) == expected
    after = journaled(tmp_path / "kept.csv")
    assert after[: len(before)] == before
    assert len({entry["key"] for entry in after}) == len(after) >= RUNS


def test_a_real_dask_cluster_writes_the_same_csv_even_if_a_worker_stops(
    expected, tmp_path, monkeypatch, capsys
):
    pytest.importorskip("distributed")
    address, output = f"tcp://127.0.0.1:{free_port()}", tmp_path / "runs.csv"
    local = "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--host"
    worker = "-m", "distributed.cli.dask_worker", address, "--no-nanny", "--nthreads", 1, *local
    with ExitStack() as stack:
        scheduler = "-m", "distributed.cli.dask_scheduler", *local, address
        hub = stack.enter_context(running(*scheduler, ready="Scheduler at", cwd=tmp_path))
        with monkeypatch.context() as patch:
            patch.setattr(cluster, "PATIENCE", 2)
            call(*SWEEP, "--scheduler", address, code=2)
        assert "has no workers" in capsys.readouterr().err

        first, _ = (
            stack.enter_context(running(*worker, "127.0.0.1", ready="Registered to", cwd=tmp_path))
            for _ in range(2)
        )
        call(*SWEEP, "--scheduler", address, "-o", output)
        assert timeless(output) == expected

        output.unlink()
        with started(*SWEEP, "--scheduler", address, "-o", output) as process:
            first.process.kill()
            assert 0 < len(journaled(output)) < RUNS
            assert process.wait() == 0
        assert timeless(output) == expected

        with started(*SWEEP, "--reps", 200, "--scheduler", address, "-o", output) as process:
            hub.process.kill()
            said = process.communicate(timeout=PATIENCE)[1]
        assert (process.returncode, "Traceback" in said) == (2, False), said
        assert "has gone" in said
        assert journaled(output)


def test_an_unreachable_scheduler_is_refused_before_any_work(tmp_path, monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "PATIENCE", 0.3)
    call(*SWEEP, "--scheduler", f"127.0.0.1:{free_port()}", "-o", tmp_path / "runs.csv", code=2)
    assert re.fullmatch(r"No Dask scheduler answers at .*\.\n", capsys.readouterr().err)
    assert not list(tmp_path.iterdir())


def test_failed_runs_exit_1_and_only_they_are_run_again(tmp_path, monkeypatch, capsys):
    arguments = "compare", "karate", "--rates", 0.4, "--methods", "cur,se", "-o", tmp_path / "a.csv"
    with monkeypatch.context() as patch:
        patch.setattr(CUR, "_fit", lambda *_: 1 / 0)
        call(*arguments, code=1)
    assert "10 runs of cur on karate failed" in capsys.readouterr().err
    before = pd.read_csv(tmp_path / "a.csv").query("method == 'se'")
    call(*arguments)
    after = pd.read_csv(tmp_path / "a.csv")
    assert after.auc.notna().all()
    assert after.query("method == 'se'").seconds.tolist() == before.seconds.tolist()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--rates", ""], "list of rates is empty"),
        (["--rates", "0.1;0.2"], "numbers with commas"),
        (["--methods", "se,nope"], "no method called 'nope'"),
        (["--target", "80"], "between 0 and 1"),
        (["-o", "no/such/folder.csv"], "Cannot write"),
        (["--mutual"], "apply to files"),
    ],
)
def test_bad_input_exits_2_with_one_sentence(arguments, words, capsys):
    call("compare", "sbm", *arguments, code=2)
    said = capsys.readouterr()
    assert words in said.err
    assert (said.out, said.err.count("\n")) == ("", 1)


@pytest.mark.parametrize("source", ["distance", "product", "sbm", "residence-hall"])
def test_mean_aucs_agree_with_the_reference_table(shared, tmp_path, source):
    """The table is from separate prototypes. It allows 0.02, or 0.04 at rate 0.05."""
    rows = re.search(rf"\n\| {source} \|.*\n.*\n.*", (shared / "method.md").read_text("utf-8"))[0]
    methods = ["se", "cur", "usvt", "mc", "ns", "degree", "shared", "truth"]
    reference = {}
    for line in rows.strip().splitlines():
        rate, *aucs = map(float, re.findall(r"0\.\d+", line))
        reference |= {(rate, method): auc for method, auc in zip(methods, aucs, strict=False)}
    # Where one run differs much from the next, it takes the table's own 20 runs to tell.
    steady = source in ("distance", "product")
    groups = {",".join(methods): 1} if steady else {"cur,usvt": 20, "se,ns,degree,shared": 6}
    groups |= {"sbm": {"mc,truth": 2}, "residence-hall": {"mc": 6}}.get(source, {})
    means = {}
    for group, reps in groups.items():
        options = "--degree", 100, "--rates", "0.05,0.2,0.5", "--methods", group, "--reps", reps
        call("compare", source, *options, "-o", tmp_path / "runs.csv")
        means |= pd.read_csv(tmp_path / "runs.csv").groupby(["rate", "method"]).auc.mean().to_dict()
    assert means == {
        (rate, method): pytest.approx(auc, abs=0.04 if rate == 0.05 else 0.02)
        for (rate, method), auc in reference.items()
    }
