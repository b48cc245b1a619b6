"""Experiments in threads, in processes and on a real Dask cluster on the loopback address."""

import csv
import io
import os
import re
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import get_context
from types import SimpleNamespace

import distributed.versions
import psutil
import pytest
from distributed import Client, LocalCluster

from dcc_core import InvalidInput
from dcc_core.simulation import Experiment, Simulation, executors, running, simulate
from tests.cli.runner import dcc
from tests.support import ROOT, code_of, skew_of

pytestmark = pytest.mark.slow

SETTINGS = {"channels": ["random", "burst"], "algorithms": ["pgz", "nearest"], "degrees": [0]}
EXPERIMENT = Experiment(code_of(5, 4), trials=60, seed=3, **SETTINGS)
COMMAND = "simulate --q 5 --d 4 --algorithms pgz,nearest --degrees 0 --csv"
ENDLESS = f"{COMMAND} --trials 1000000"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX terminals and signals")


@pytest.fixture(scope="module")
def rows():
    return simulate(EXPERIMENT)


def local_cluster(workers):
    return LocalCluster(
        host="127.0.0.1",
        n_workers=workers,
        threads_per_worker=1,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as cluster:
        yield cluster


class OnDemand(Executor):
    """Does a task when its result is asked for, so the others stay pending."""

    def __init__(self, interrupt_after=None):
        self.pending, self.most_pending, self.finished = set(), 0, 0
        self._interrupt_after = interrupt_after

    def submit(self, work, *arguments):
        def result(timeout):
            if self.finished == self._interrupt_after:
                raise KeyboardInterrupt
            self.pending.remove(future)
            self.finished += 1
            return work(*arguments)

        future = Future()
        future.result = result
        self.pending.add(future)
        self.most_pending = max(self.most_pending, len(self.pending))
        return future


def test_threads_and_processes_give_the_same_rows(rows):
    skew = Experiment(skew_of(8, 5, r=1), trials=3, erasures=1, **SETTINGS)
    frames = Experiment(code_of(5, 3, "z"), probabilities=[0.03], dead=[1], ticks=9, budget=500)
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, get_context("spawn"))):
        with pool:
            assert simulate(EXPERIMENT, executor=pool) == rows
            assert simulate(skew, executor=pool) == simulate(skew)
            assert simulate(frames, executor=pool) == simulate(frames)


def test_only_so_many_batches_wait_and_they_grow(rows, monkeypatch):
    monkeypatch.setattr(running, "MAX_BATCHES_IN_FLIGHT", 4)
    monkeypatch.setattr(running, "_SECONDS_PER_BATCH", 1000)
    assert simulate(EXPERIMENT, executor := OnDemand()) == rows
    assert executor.most_pending == 4
    assert executor.finished < EXPERIMENT.total / 10


def test_an_interruption_withdraws_the_rest():
    with pytest.raises(KeyboardInterrupt):
        simulate(EXPERIMENT, executor := OnDemand(interrupt_after=5))
    assert executor.pending
    assert all(future.cancelled() for future in executor.pending)


def test_a_run_can_move_between_executors(rows):
    simulation = Simulation(EXPERIMENT)
    next(simulation.run(OnDemand()))
    simulation.advance(7)
    list(simulation.run(OnDemand()))
    assert simulation.rows() == rows


def test_a_batch_that_never_ends_does_not_hide_the_failure_of_the_others(monkeypatch):
    monkeypatch.setattr(running, "_SECONDS_BETWEEN_LOOKS", 0)
    stuck, failed = Future(), Future()
    failed.set_exception(ConnectionResetError())
    executor = SimpleNamespace(submit=lambda _, words: failed if words.start else stuck)
    with pytest.raises(ConnectionResetError):
        simulate(EXPERIMENT, executor)


def test_a_number_is_no_executor():
    with pytest.raises(InvalidInput, match="Executor, not 4"):
        simulate(EXPERIMENT, executor=4)


def test_a_killed_dask_worker_changes_nothing(cluster, rows):
    with Client(cluster, set_as_default=False) as client:
        victim = psutil.Process(min(client.run(os.getpid).values()))
        simulation = Simulation(EXPERIMENT)
        steps = simulation.run(client.get_executor())
        next(steps)
        victim.kill()
        assert simulation.done < simulation.total
        list(steps)
        assert victim.pid not in client.run(os.getpid, on_error="ignore").values()
    assert simulation.rows() == rows


def test_the_command_prints_the_same_wherever_it_runs(cluster):
    expected = dcc(f"{COMMAND} --trials 80")
    assert expected.status == 0
    for where in ("--jobs 2", f"--scheduler {cluster.scheduler_address}"):
        run = subprocess.run(
            arguments(f"{COMMAND} --trials 80 {where}"), cwd=ROOT, capture_output=True, text=True
        )
        assert (run.returncode, run.stdout, run.stderr) == expected


def arguments(command):
    return [sys.executable, "-m", "dcc_core", *command.split()]


@contextmanager
def under_way(command, until=rb"\d\d of [\d,]+ words"):
    """The command on a terminal, once it shows progress, and a function that gives its end."""
    screen, terminal = os.openpty()
    process = subprocess.Popen(
        arguments(command),
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=terminal,
        text=True,
        start_new_session=True,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)

    def ending():
        table = process.communicate(timeout=60)[0]  # ends when the workers have, too
        rest = b""
        with suppress(OSError):
            while more := os.read(screen, 4096):
                rest += more
        notes = re.sub(r"[\d,]+ of [\d,]+ words\r", "", rest.decode().replace("\r\n", "\n"))
        return process.returncode, list(csv.DictReader(io.StringIO(table))), notes.strip()

    try:
        shown = b""
        while not re.search(until, shown):
            shown += os.read(screen, 4096)
        yield process, ending
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        os.close(screen)


def assert_stopped(ending, status, reason):
    """The rows so far are printed, and one line says why there are no more."""
    found, table, notes = ending()
    done = re.fullmatch(rf"dcc simulate: \w+ after ([\d,]+) of [\d,]+ words{reason}", notes)
    assert done, notes
    words = sum(int(row["trials"]) for row in table if row["algorithm"] == "pgz")
    assert (found, words) == (status, int(done[1].replace(",", "")))


@posix_only
@pytest.mark.parametrize("where", ["--jobs 2", "--scheduler {}"])
def test_ctrl_c_prints_the_rows_so_far(where, cluster):
    with under_way(f"{ENDLESS} {where.format(cluster.scheduler_address)}") as (process, ending):
        os.killpg(process.pid, signal.SIGINT)
        assert_stopped(ending, 130, "")
    deadline = time.monotonic() + 30
    while cluster.scheduler.tasks and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not cluster.scheduler.tasks


@posix_only
def test_a_killed_process_ends_the_run_with_its_rows():
    with under_way(f"{ENDLESS} --jobs 2") as (process, ending):
        max(psutil.Process(process.pid).children(recursive=True), key=lambda each: each.pid).kill()
        assert_stopped(ending, 2, ": a worker process was killed.*")


@posix_only
def test_the_workers_do_not_outlive_a_killed_command():
    with under_way(f"{ENDLESS} --jobs 2") as (process, ending):
        process.kill()
        assert ending()[:2] == (-signal.SIGKILL, [])


@posix_only
def test_a_cluster_without_workers_is_waited_for_until_it_goes_away():
    with local_cluster(0) as empty:
        command = f"{ENDLESS} --scheduler {empty.scheduler_address}"
        with under_way(command, until=rb"waiting for the cluster's workers\s+") as (_, ending):
            empty.close()
            assert_stopped(ending, 2, ": the scheduler .*")


def test_a_worker_without_the_library_is_named():
    with local_cluster(1) as bare, Client(bare, set_as_default=False) as client:
        (worker,) = client.run(lambda: sys.modules.update({"dcc_core.simulation": None}))
        run = dcc(f"{COMMAND} --scheduler {bare.scheduler_address}")
    assert (run.status, run.out) == (2, "")
    assert f"{worker} lacks it" in run.err


def test_another_version_of_python_is_refused_before_any_code_is_sent(monkeypatch):
    def pretend():
        report = distributed.versions.get_system_info() | {"python": "3.99.1.final.0"}
        distributed.versions.get_system_info = lambda: report

    with local_cluster(1) as mixed, Client(mixed, set_as_default=False) as client:
        (worker,) = client.run(pretend)
        for sends_code in ("run", "run_on_scheduler", "submit"):
            monkeypatch.setattr(Client, sends_code, None)
        run = dcc(f"{COMMAND} --scheduler {mixed.scheduler_address}")
    assert (run.status, run.out) == (2, "")
    ours = f"{sys.version_info.major}.{sys.version_info.minor}"
    assert f"{worker} runs Python 3.99, and this command runs Python {ours};" in run.err


@pytest.mark.parametrize(
    ("scheme", "listens", "reason"),
    [("tcp", False, "refused"), ("tcp", True, "no answer"), ("tls", True, "TLS")],
)
def test_an_unreachable_scheduler(scheme, listens, reason, monkeypatch):
    monkeypatch.setattr(executors, "_SECONDS_TO_CONNECT", 1)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        if listens:
            reserved.listen()
        address = f"{scheme}://127.0.0.1:{reserved.getsockname()[1]}"
        run = dcc(f"{COMMAND} --scheduler {address}")
    assert (run.status, run.out) == (2, "")
    assert re.search(f"cannot reach a Dask scheduler at {address}: .*{reason}", run.err)


def test_a_worker_is_no_scheduler(cluster):
    worker = min(cluster.scheduler.workers)
    assert "a Worker answers there" in dcc(f"{COMMAND} --scheduler {worker}").err


@pytest.mark.parametrize("address", ["", "node", "node:x", "node:70000", ":1", "pigeon://node:1"])
def test_a_faulty_address_is_never_dialled(address, monkeypatch):
    monkeypatch.setattr("distributed.rpc", None)
    run = dcc(f"{COMMAND} --scheduler '{address}'")
    assert (run.status, run.out) == (2, "")
    assert "must be an address" in run.err


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--jobs 0", "jobs must be from 1 to"),
        ("--jobs 100000", "jobs must be from 1 to"),
        ("--jobs 2 --scheduler unused", "not both"),
        ("--scheduler unused", 'pip install "dask[distributed]"'),
    ],
)
def test_refusals_without_dask(options, complaint, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = dcc(f"{COMMAND} {options}")
    assert (run.status, run.out) == (2, "")
    assert complaint in run.err
