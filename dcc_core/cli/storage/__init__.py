"""The arguments of the commands split, join, verify, repair and remove."""

from __future__ import annotations

import argparse

from dcc_core.limits import PLACE_TIMEOUT

_PLACES = "A place is a folder, or a URL such as s3://BUCKET/PATH or sftp://USER@HOST/PATH."


def add_commands(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    """Add the storage commands to the parser of `dcc`."""

    def command(name: str, summary: str, more: str) -> argparse.ArgumentParser:
        description = f"{summary.capitalize()}. {more}"
        parser = subparsers.add_parser(
            name, help=summary, description=description, epilog=_PLACES, allow_abbrev=False
        )
        parser.set_defaults(run=_run, all=False)
        if name != "split":
            parser.add_argument("shards", nargs="+", metavar="PLACE", help="places, or shards")
            choice = parser.add_mutually_exclusive_group(required=name == "remove")
            choice.add_argument(
                "--select",
                metavar="ID",
                help="among several files, the one with this id, name or start of SHA-256",
            )
            if name == "remove":
                choice.add_argument(
                    "--leftovers", action="store_true", help="what interrupted commands left"
                )
            elif name != "join":
                choice.add_argument("--all", action="store_true", help="every file in the places")
            parser.add_argument("-r", "--recursive", action="store_true", help="search subfolders")
        parser.add_argument(
            "--timeout",
            type=float,
            default=PLACE_TIMEOUT,
            metavar="SECONDS",
            help=f"how long a server may take over one request (default: {PLACE_TIMEOUT:g})",
        )
        parser.add_argument("--json", action="store_true", help="print the report as JSON")
        return parser

    split = command(
        "split",
        "split a file into k + m shards",
        "In each block, any m of them may be lost or damaged.",
    )
    split.add_argument("file", metavar="FILE", help="any file, or - for standard input")
    split.add_argument("-k", type=int, default=7, help="data shards (default: 7)")
    split.add_argument("-m", type=int, default=4, help="parity shards (default: 4)")
    where = split.add_mutually_exclusive_group(required=True)
    where.add_argument("-o", "--output", metavar="PLACE", help="one place for all the shards")
    where.add_argument(
        "--to", action="append", metavar="PLACE", help="one of the places to deal the shards to"
    )
    split.add_argument("--name", help="name to store, instead of the file's own")
    split.add_argument("-f", "--force", action="store_true", help="replace shards of that name")

    join = command(
        "join",
        "recover a file from its shards",
        "Names the faulty nodes. Exits with 1, and writes nothing, if too much is lost.",
    )
    join.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="the file, or - for standard output"
    )
    join.add_argument("-f", "--force", action="store_true", help="replace OUT if it exists")

    command(
        "verify",
        "check every shard",
        "Exits with 1 if any is damaged or missing, and with --all also if a place is.",
    )

    repair = command(
        "repair",
        "rewrite damaged and missing shards",
        "Spreads shards onto a new, empty place. Nothing but a shard of this file is replaced.",
    )
    repair.add_argument(
        "-o",
        "--output",
        metavar="PLACE",
        help="for shards that are missing or cannot be replaced (default: places that lack one)",
    )

    remove = command(
        "remove",
        "delete an unwanted version of a file, or leftovers",
        "A version is deleted only if another version of its name can be recovered.",
    )
    remove.add_argument(
        "-f", "--force", action="store_true", help="with --select, delete even the last version"
    )


def _run(args: argparse.Namespace) -> int:
    # Importing the storage layer only now lets the other commands start sooner.
    from dcc_core.cli.storage.running import run

    return run(args)
