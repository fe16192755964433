"""The runner on a real Dask scheduler with two worker processes, all on loopback."""

import csv
import socket

import pytest

from symidl.cli.main import main
from symidl.experiments import cluster
from symidl.experiments.job import Job
from symidl.experiments.process import Limits
from symidl.experiments.result import Result
from symidl.experiments.runner import Runner, Settings

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def address():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as workers:
        yield workers.scheduler_address


def test_table1_on_two_workers(address, tmp_path):
    line = ["table1", "--max-n", "10", "--strategy", "core", "--out", str(tmp_path)]
    assert main([*line, "--scheduler", address]) == 0
    with (tmp_path / "table1.csv").open() as file:
        assert [row["core_th"] for row in csv.DictReader(file)] == ["0", "66", "76", "50", "50"]


def test_a_lost_workers_job_goes_to_another(address, tmp_path):
    def fatal_once(_):
        import os

        if not (tmp_path / "struck").exists():
            (tmp_path / "struck").touch()
            os._exit(1)
        return Result("sat")

    with Runner("trial", Settings(Limits(60), scheduler=address)) as runner:
        runner.run([Job("job", fatal_once)], lambda job: None)
    assert (tmp_path / "struck").exists()
    assert runner.results["job"].status == "sat"


def test_an_absent_scheduler_is_a_message(capsys, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert main(["table1", "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}"]) == 1
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err


@pytest.mark.parametrize("malformed", ["pigeon://loft:1", "tcp://127.0.0.1:port", ""])
def test_a_malformed_address_is_a_message(malformed, capsys):
    assert main(["table1", "--scheduler", malformed]) == 1
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err
