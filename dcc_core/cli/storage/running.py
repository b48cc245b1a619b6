"""Run a storage command, and turn its outcome into output and an exit status."""

import argparse
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stdout
from dataclasses import asdict
from functools import partial
from typing import IO, Any

from dcc_core import storage
from dcc_core.cli.output import is_closed_pipe, print_json
from dcc_core.cli.storage.cautions import choices, complain
from dcc_core.cli.storage.output import print_removal, print_reports
from dcc_core.cli.storage.progress import ProgressLine
from dcc_core.errors import InvalidInput
from dcc_core.storage import ChoiceNeeded, Removal, RepairIncomplete, Report, Unrecoverable
from dcc_core.storage.report import Progress

_ADVICE = {
    "overwrite": "; add --force to replace it",
    "select": "; choose one with --select",
    "name": "; give one with --name",
    "force": "; name all the places, or add --force to delete it anyway",
}


def run(args: argparse.Namespace) -> int:
    """Run the command that `args` describes, and return its exit status."""
    # BLAS would start a thread on every core as NumPy loads, and the products are too small for it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    piped = args.command == "join" and args.output == "-"
    # Standard output then holds the file and nothing else.
    messages = partial(redirect_stdout, sys.stderr) if piped else nullcontext
    try:
        with ProgressLine(args.command) as progress, _interrupt_on_signals():
            outcome = _perform(args, progress)
    except (Unrecoverable, RepairIncomplete) as failure:
        outcome = [failure.report]
    except (InvalidInput, OSError) as error:
        if piped and isinstance(error, OSError) and is_closed_pipe(error):
            raise
        with messages():
            _print_error(args, error)
        return 2
    if isinstance(outcome, Removal):
        print_removal(outcome, args)
        return int(bool(outcome.spared))
    with messages():
        print_reports(outcome, args)
    if any(report.unwritten for report in outcome):
        return 2
    return int(not all(r.healthy if args.command == "verify" else r.recoverable for r in outcome))


def _perform(args: argparse.Namespace, progress: Progress) -> list[Report] | Removal:
    options: dict[str, Any] = {"progress": progress, "timeout": args.timeout}
    if args.command == "split":
        file = _binary(sys.stdin, "input") if args.file == "-" else args.file
        options |= {"name": args.name, "overwrite": args.force}
        return [storage.split(file, args.to or args.output, args.k, args.m, **options)]
    options["recursive"] = args.recursive
    if args.command == "remove":
        if not args.leftovers:
            return storage.remove(args.shards, args.select, force=args.force, **options)
        if args.force:
            raise InvalidInput("--force goes with --select, not with --leftovers")
        return storage.remove_leftovers(args.shards, **options)
    if args.command == "join":
        output = _binary(sys.stdout, "output") if args.output == "-" else args.output
        options |= {"output": output, "overwrite": args.force}
    elif args.command == "repair":
        options["folder"] = args.output
    if args.all:
        return list(getattr(storage, f"{args.command}_all")(args.shards, **options))
    return [getattr(storage, args.command)(args.shards, select=args.select, **options)]


def _binary(stream: IO[str] | None, role: str) -> IO[bytes]:
    buffer: IO[bytes] | None = getattr(stream, "buffer", None)
    if buffer is None:
        raise InvalidInput(f"standard {role} is closed")
    return buffer


def _print_error(args: argparse.Namespace, error: InvalidInput | OSError) -> None:
    parameter = getattr(error, "parameter", None)
    if isinstance(error, InvalidInput):
        kind, message = "invalid-input", f"{error}{_ADVICE.get(parameter or '', '')}"
        if parameter == "select" and args.command in ("verify", "repair"):
            message += ", or take --all"
    else:
        place = f"{error.filename}: " if error.filename else ""
        kind, message = "system", f"{place}{error.strerror or error}"
    record: dict[str, object] = {"kind": kind, "message": message, "parameter": parameter}
    details: list[str] = []
    if isinstance(error, ChoiceNeeded):
        record["versions"] = [*map(asdict, error.versions)]
        details += choices(error.versions)
    if args.json:
        print_json({"error": record})
    for line in (message, *details):
        complain(args.command, line)


@contextmanager
def _interrupt_on_signals() -> Iterator[None]:
    """Treat SIGTERM and a closed terminal like Ctrl-C, so that drafts and locks are removed."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    # Under nohup, SIGHUP is ignored and must stay so.
    numbers = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]

    def interrupt(*_: object) -> None:
        # A terminal that closes sends its signal twice, and the second must not stop the clean-up.
        for number in numbers:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    previous = {number: signal.signal(number, interrupt) for number in numbers}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
