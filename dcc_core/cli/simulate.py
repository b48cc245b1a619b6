"""The command `dcc simulate`, which runs an experiment and prints its rows."""

from __future__ import annotations

import argparse
import sys
import time
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from dcc_core import ALGORITHMS, CHANNELS, InvalidInput
from dcc_core.cli.options import (
    Commands,
    add_command,
    add_decoder_budget,
    add_faulty_nodes,
    described_code,
    given_options,
    list_of,
    names,
    numbers,
    probabilities,
)
from dcc_core.cli.output import aligned, note, print_json
from dcc_core.simulation import OUTCOMES, Experiment, FrameRow, Row, Simulation, to_csv
from dcc_core.simulation.executors import WorkersLost, cluster, processes
from dcc_core.simulation.experiment import (
    FRAME_SETTINGS,
    SHARED_SETTINGS,
    WORD_SETTINGS,
)
from dcc_core.simulation.frames import DEFAULT_TICKS
from dcc_core.simulation.rows import shared_settings

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SECONDS_BETWEEN_UPDATES = 0.2


def add_commands(commands: Commands) -> None:
    """Add `dcc simulate` to the parser."""
    parser = add_command(commands, "simulate", "measure the decoders' failure rates", _run)
    parser.add_argument("--csv", action="store_true", help="print CSV")

    add = parser.add_argument_group("the experiment (lists are written like 0,2,4-6)").add_argument
    decoders = (
        f"any of {', '.join(ALGORITHMS)} (default for a Reed-Solomon code: pgz,pgz-full,rank on "
        "words, and window,sequential on frames)"
    )
    add("--algorithms", "--algorithm", **list_of(names), help=decoders)
    add("--trials", type=int, help="words or frames at each point (default: 100)")
    add("--seed", type=int, help="selects the messages and the damage (default: 0)")
    add_decoder_budget(add)

    add = parser.add_argument_group("words with counted damage (the default)").add_argument
    for option, convert, meaning in (
        ("channel", names, f"any of {', '.join(CHANNELS)} (default: random)"),
        ("count", numbers, "errors, ranks or burst lengths (default: 0 to one past capacity)"),
        ("degree", numbers, "highest degrees of the error values (default: 2)"),
    ):
        add(f"--{option}s", f"--{option}", **list_of(convert), help=meaning)
    add("--erasures", type=int, metavar="COUNT", help="erased symbols in every word (default: 0)")

    add = parser.add_argument_group("frames with random damage, beside a block code").add_argument
    wrong = "probabilities that a scalar is wrong, as in 0.02,0.08 or 2%%,8%%"
    add("--probabilities", "--probability", **list_of(probabilities), help=wrong)
    add("--losses", "--loss", **list_of(probabilities), help="probabilities that a scalar is lost")
    add_faulty_nodes(add)
    add("--ticks", type=int, help=f"message ticks in a frame (default: {DEFAULT_TICKS})")

    add = parser.add_argument_group("where it runs (the rows are the same)").add_argument
    add("--jobs", type=int, metavar="N", help="in N processes (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="on a Dask cluster, as in tcp://HOST:8786")


def _run(args: argparse.Namespace) -> int:
    if args.csv and args.json:
        raise InvalidInput("give either --csv or --json, not both")
    every = (*WORD_SETTINGS, *FRAME_SETTINGS, *SHARED_SETTINGS)
    experiment = Experiment(described_code(args, {}), **given_options(args, every))
    if warning := experiment.slow_start():
        note(f"dcc simulate: note: {warning}")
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
        settings = {"trials": experiment.trials, "seed": experiment.seed} | shared_settings(
            experiment
        )
        results = [row.as_dict() for row in rows]
        print_json({"code": experiment.code.parameters, **settings, "rows": results})
    else:
        _print_table(experiment, rows)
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
    return f"{simulation.done:,} of {simulation.total:,} {simulation.experiment.unit}s"


def _print_table(experiment: Experiment, rows: list[Row | FrameRow]) -> None:
    outcomes = [f"{outcome} %" for outcome in OUTCOMES]
    if experiment.sends_frames:
        head = ["probability", "loss", "algorithm", *outcomes, "wrong scalars %", "block code %"]
    else:
        head = ["channel", "degree", "count", "algorithm", *outcomes]
    print(aligned([head, *map(_cells, rows)]))
    print("In brackets: Wilson 95% intervals.")
    if experiment.sends_frames:
        code = experiment.code
        print(
            f"A frame has {experiment.ticks:,} ticks. Block code: the exact share of frames that "
            f"an MDS [{code.n}, {code.k}] code on each tick corrects."
        )


def _cells(row: Row | FrameRow) -> list[str]:
    rates = [_percentages(row, outcome, row.trials) for outcome in OUTCOMES]
    if isinstance(row, Row):
        return [row.channel, str(row.degree), str(row.count), row.algorithm, *rates]
    scalars = _percentages(row, "wrong_scalars", row.scalars)
    block_code = f"{100 * row.block_code_rate:8.4f}"
    return [f"{row.probability:g}", f"{row.loss:g}", row.algorithm, *rates, scalars, block_code]


def _percentages(row: Row | FrameRow, outcome: str, whole: int) -> str:
    """Return a rate and its interval, with enough decimals for 1 in `whole` to show."""
    decimals = max(1, len(str(whole - 1)) - 2)
    rate, low, high = (
        f"{100 * x:.{decimals}f}" for x in (row.rate(outcome), *row.interval(outcome))
    )
    return f"{rate:>{decimals + 4}} [{low}, {high}]"
