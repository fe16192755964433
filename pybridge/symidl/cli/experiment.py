"""What `table1`, `table2`, `bench` and `report` share: options, a run's course, and its reports."""

import argparse
import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from symidl.cli.arguments import add_scheduler, positive, seconds
from symidl.errors import InputError
from symidl.experiments import plots, reports, terminal
from symidl.experiments.job import Job
from symidl.experiments.peers import PEERS
from symidl.experiments.process import Limits
from symidl.experiments.published import Instance
from symidl.experiments.runner import Runner, Settings
from symidl.experiments.tables import Experiment
from symidl.settings import STRATEGIES


def add_options(parser: argparse.ArgumentParser, strategies: Sequence[str], timeout: int) -> None:
    """Add the runner's options, with this command's default strategies and time limit."""
    add = parser.add_argument
    choices = f"{', '.join(STRATEGIES)}; may be repeated (default: {', '.join(strategies)})"
    add("--strategy", action="append", choices=STRATEGIES, metavar="S", help=choices)
    add("--repeat", type=positive, default=1, metavar="R", help="keep the fastest of R runs")
    add("--jobs", type=positive, default=1, metavar="J", help="run J processes at a time")
    limit = f"time limit of each run (default: {timeout})"
    add("--timeout", type=seconds, default=float(timeout), metavar="SECONDS", help=limit)
    add("--memory", type=positive, metavar="MB", help="address-space limit of each run")
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="save results and reports here, and resume from them",
    )
    add("--fresh", action="store_true", help="discard the results stored in DIR first")
    add_scheduler(parser)


def add_rows_options(parser: argparse.ArgumentParser, quick_n: int) -> None:
    parser.add_argument("--quick", action="store_true", help=f"only the rows up to n = {quick_n}")
    parser.add_argument("--max-n", type=positive, metavar="N", help="only the rows up to n = N")


def add_peer_option(parser: argparse.ArgumentParser, default: str) -> None:
    summary = f"{', '.join(PEERS)}; may be repeated (default: {default})"
    parser.add_argument("--peer", action="append", choices=PEERS, metavar="NAME", help=summary)


def chosen_rows(
    args: argparse.Namespace, instances: Iterable[Instance], quick_n: int
) -> list[Instance]:
    largest = min(args.max_n or math.inf, quick_n if args.quick else math.inf)
    smallest = min(instance.n for instance in instances)
    if largest < smallest:
        raise InputError(f"--max-n {args.max_n} leaves no row: the table starts at n = {smallest}")
    return [instance for instance in instances if instance.n <= largest]


def conduct(
    args: argparse.Namespace,
    name: str,
    design: Callable[[list[str]], Experiment],
    peers: Sequence[str] = (),
) -> int:
    """Run the experiment that `design` makes of the installed peers, and return the exit status.

    The finished rows are reported even when the run is cut short.
    """
    limits = Limits(args.timeout, args.memory)
    settings = Settings(limits, args.repeat, args.jobs, args.scheduler, args.out, args.fresh)
    if args.out:
        check_output(args.out, name)
    with Runner(name, settings, peers) as runner:
        experiment = design(_installed(peers, runner))
        try:
            _measure(name, experiment.jobs(), runner)
        finally:
            if experiment.collect(runner.results):
                present(experiment, runner.method(), args.out, name)
    return report_faults(experiment)


def present(experiment: Experiment, method: list[str], folder: Path | None, name: str) -> None:
    """Show the collected results, and write the reports if there is a folder for them."""
    try:
        if folder:
            reports.write(experiment, method, folder, name)
            terminal.say(f"the reports are in {folder}")
    finally:  # A full disk must not cost the tables, nor a closed pipe the files.
        terminal.show(experiment.screen(), method)


def report_faults(experiment: Experiment) -> int:
    """Name each fault, and return the exit status."""
    faults = experiment.faults()
    for fault in faults:
        terminal.say(fault)
    return 1 if faults else 0


def check_output(folder: Path, name: str) -> None:
    """Raise now the error that writing the reports would."""
    reports.check(folder, name)
    if not plots.available():
        terminal.say(f"matplotlib is missing, so there will be no plot. To get it: {plots.INSTALL}")


def _installed(peers: Sequence[str], runner: Runner) -> list[str]:
    for peer in peers:
        if peer not in runner.software:
            terminal.say(
                f"skipping {peer}, which is not installed. To get it: {PEERS[peer].install}"
            )
    return [peer for peer in dict.fromkeys(peers) if peer in runner.software]


def _measure(name: str, jobs: Sequence[Job], runner: Runner) -> None:
    left = runner.resume(jobs)
    if runner.results:
        terminal.say(f"resuming: {len(runner.results)} of {len(jobs)} results are stored")
    with terminal.progress(name, len(runner.results), len(jobs)) as advance:
        runner.run(left, lambda job: advance(f"{job.key}: {runner.results[job.key].status}"))
