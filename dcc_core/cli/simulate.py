"""The command simulate."""

from __future__ import annotations

import argparse
import sys
import time
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from dcc_core import ALGORITHMS, CHANNELS, InvalidInput
from dcc_core.cli.options import Commands, add_command, described_code, names, numbers
from dcc_core.cli.output import note, print_json
from dcc_core.codes.families import require_decoder
from dcc_core.simulation import OUTCOMES, Experiment, Row, Simulation, to_csv
from dcc_core.simulation.executors import WorkersLost, cluster, processes
from dcc_core.simulation.experiment import SETTINGS

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SECONDS_BETWEEN_UPDATES = 0.2


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "simulate", "measure the decoders' failure rates", _run)
    parser.add_argument("--csv", action="store_true", help="print CSV")
    add = parser.add_argument_group("the experiment (lists are written like 0,2,4-6)").add_argument
    for option, convert, meaning in (
        ("channel", names, f"any of {', '.join(CHANNELS)} (default: random)"),
        ("count", numbers, "errors, ranks or burst lengths (default: 0 to one past capacity)"),
        ("degree", numbers, "highest degrees of the error values (default: 2)"),
        ("algorithm", names, f"any of {', '.join(ALGORITHMS)} (default: pgz,pgz-full,rank)"),
    ):
        spellings = (f"--{option}s", f"--{option}")
        add(*spellings, type=convert, action="extend", metavar="LIST", help=meaning)
    add("--erasures", type=int, metavar="COUNT", help="erased symbols in every word (default: 0)")
    add("--trials", type=int, help="words for each channel, count and degree (default: 100)")
    add("--seed", type=int, help="(default: 0)")
    add = parser.add_argument_group("where it runs (the rows are the same)").add_argument
    add("--jobs", type=int, metavar="N", help="in N processes (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="on a Dask cluster, as in tcp://HOST:8786")


def _run(args: argparse.Namespace) -> int:
    if args.csv and args.json:
        raise InvalidInput("give either --csv or --json, not both")
    given = {name: value for name in SETTINGS if (value := getattr(args, name)) is not None}
    experiment = Experiment(require_decoder(described_code(args, {})), **given)
    simulation, status = Simulation(experiment), 0
    try:
        with _executor(args) as executor:
            _finish(simulation, executor)
    except KeyboardInterrupt:
        note(f"dcc simulate: interrupted after {_progress(simulation)}")
        status = 130
    except WorkersLost as error:
        note(f"dcc simulate: stopped after {_progress(simulation)}: {error}")
        status = 2
    rows = simulation.rows()
    if args.csv:
        print(to_csv(experiment, rows), end="")
    elif args.json:
        settings = {name: getattr(experiment, name) for name in ("trials", "seed", "erasures")}
        results = [row.as_dict() for row in rows]
        print_json({"code": experiment.code.parameters, **settings, "rows": results})
    else:
        _print_table(rows)
    return status


def _executor(args: argparse.Namespace) -> AbstractContextManager[Executor | None]:
    if args.scheduler is None:
        return nullcontext() if args.jobs in (None, 1) else processes(args.jobs)
    if args.jobs is not None:
        raise InvalidInput("give either --jobs or --scheduler, not both")
    return cluster(args.scheduler, lambda: note("dcc simulate: waiting for the cluster's workers"))


def _finish(simulation: Simulation, executor: Executor | None) -> None:
    shown, line, next_update = sys.stderr and sys.stderr.isatty(), "", 0.0
    try:
        for _ in simulation.run(executor):
            if shown and time.monotonic() >= next_update:
                next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES
                line = _progress(simulation)
                print(line, end="\r", file=sys.stderr, flush=True)
    finally:
        if line:
            print("\r" + " " * len(line), end="\r", file=sys.stderr, flush=True)


def _progress(simulation: Simulation) -> str:
    return f"{simulation.done:,} of {simulation.total:,} words"


def _print_table(rows: list[Row]) -> None:
    table = [["channel", "degree", "count", "algorithm", *(f"{name} %" for name in OUTCOMES)]]
    for row in rows:
        rates = [_percentages(row, outcome) for outcome in OUTCOMES]
        table.append([row.channel, str(row.degree), str(row.count), row.algorithm, *rates])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for cells in table:
        print("  ".join(map(str.ljust, cells, widths)).rstrip())
    print("In brackets: Wilson 95% intervals.")


def _percentages(row: Row, outcome: str) -> str:
    """With enough decimals that one word in all the trials shows."""
    decimals = max(1, len(str(row.trials - 1)) - 2)
    rate, low, high = (
        f"{100 * x:.{decimals}f}" for x in (row.rate(outcome), *row.interval(outcome))
    )
    return f"{rate:>{decimals + 4}} [{low}, {high}]"
