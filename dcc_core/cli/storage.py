"""The commands split, join, verify and repair."""

from __future__ import annotations

import argparse
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from dcc_core.cli.output import print_json
from dcc_core.errors import InvalidInput

if TYPE_CHECKING:
    from dcc_core.storage import Report
    from dcc_core.storage.report import Progress

_ADVICE = {"overwrite": "; add --force to replace it", "select": "; choose one with --select"}


def add_commands(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    def command(name: str, summary: str, more: str) -> argparse.ArgumentParser:
        description = f"{summary.capitalize()}. {more}"
        parser = subparsers.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        parser.set_defaults(run=partial(_run, name))
        if name != "split":
            parser.add_argument(
                "shards", nargs="+", metavar="DIR_OR_SHARD", help="shards, or folders of them"
            )
            parser.add_argument(
                "--select",
                metavar="ID",
                help="among several files, the one with this id, name or start of SHA-256",
            )
        parser.add_argument("--json", action="store_true", help="print the report as JSON")
        return parser

    split = command(
        "split",
        "split a file into k + m shards",
        "The file can be joined again while 2 x wrong + missing <= m.",
    )
    split.add_argument("file", metavar="FILE", help="any file, or a pipe such as /dev/stdin")
    split.add_argument("-k", type=int, default=7, help="data shards (default: 7)")
    split.add_argument("-m", type=int, default=4, help="parity shards (default: 4)")
    split.add_argument("-o", "--output", required=True, metavar="DIR", help="folder for the shards")
    split.add_argument("--name", help="name to store, instead of the file's own")
    split.add_argument("-f", "--force", action="store_true", help="replace shards of that name")

    join = command(
        "join",
        "recover a file from its shards",
        "Names the faulty nodes. Exits with 1, and writes nothing, if too much is lost.",
    )
    join.add_argument("-o", "--output", required=True, metavar="OUT", help="the file to write")
    join.add_argument("-f", "--force", action="store_true", help="replace OUT if it exists")

    command("verify", "check every shard", "Exits with 1 if any is damaged or missing.")

    repair = command(
        "repair",
        "rewrite damaged and missing shards",
        "Nothing but a shard of this file is ever replaced.",
    )
    repair.add_argument(
        "-o", "--output", metavar="DIR", help="folder for missing shards (default: with the rest)"
    )


def _run(command: str, args: argparse.Namespace) -> int:
    from dcc_core.cli.storage_output import ProgressLine, complain, print_report
    from dcc_core.storage import Unrecoverable

    try:
        with ProgressLine(command) as progress, _interrupt_on_terminate():
            report = _perform(command, args, progress)
    except Unrecoverable as failure:
        report = failure.report
    except (InvalidInput, OSError) as error:
        kind, message = _explain(error)
        if args.json:
            parameter = getattr(error, "parameter", None)
            print_json({"error": {"kind": kind, "message": message, "parameter": parameter}})
        complain(command, message)
        return 2
    print_report(command, report, args.json)
    return 0 if (report.healthy if command == "verify" else report.recoverable) else 1


def _perform(command: str, args: argparse.Namespace, progress: Progress) -> Report:
    from dcc_core import storage

    if command == "split":
        split = partial(storage.split, args.file, args.output, args.k, args.m, name=args.name)
        return split(overwrite=args.force, progress=progress)
    action: Callable[..., Report] = storage.verify
    if command == "join":
        if args.output == "-":
            raise InvalidInput(
                "OUT must be a file: nothing is released before its SHA-256 is known"
            )
        action = partial(storage.join, output=args.output, overwrite=args.force)
    elif command == "repair":
        action = partial(storage.repair, folder=args.output)
    return action(args.shards, select=args.select, progress=progress)


def _explain(error: InvalidInput | OSError) -> tuple[str, str]:
    if isinstance(error, InvalidInput):
        return "invalid-input", f"{error}{_ADVICE.get(error.parameter or '', '')}"
    place = f"{error.filename}: " if error.filename else ""
    return "system", f"{place}{error.strerror or error}"


@contextmanager
def _interrupt_on_terminate() -> Iterator[None]:
    """Treat a polite kill like Ctrl-C, so that unfinished files are removed."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
