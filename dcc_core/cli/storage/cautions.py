"""The notes and warnings that the storage commands print on standard error."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath

from dcc_core.cli.output import note
from dcc_core.notation.phrases import counted
from dcc_core.storage import Report, Version
from dcc_core.storage.format.names import is_lock, printable
from dcc_core.storage.report import list_nodes

_LISTED = 10
_HOW_TO_REMOVE = "dcc remove --select ID deletes a version that you do not want"


def complain(command: str, message: str) -> None:
    """Print one line on standard error."""
    note(f"dcc {command}: {printable(message)}" if message[0] != " " else printable(message))


def choices(versions: Sequence[Version]) -> Iterator[str]:
    """Yield the lines that describe files or versions among which the user can choose."""
    for version in versions[:_LISTED]:
        yield f"  {version}" + (f"; in {_some(version.places)}" if version.places else "")
    if len(versions) > _LISTED:
        yield f"  and {len(versions) - _LISTED:,} more"
    if len({version.file.name for version in versions}) < len(versions):
        yield f"  ({_HOW_TO_REMOVE})"


def about_file(report: Report, args: argparse.Namespace) -> Iterator[str]:
    """Yield the cautions about one file."""
    name = report.file.name if report.file else report.apparent_name
    for other in report.other_files:
        yield f"note: also found shards of {other.name}; use --select {other.id} for it"
    if report.lost_files:
        yield f"warning: these places hold too few usable shards of {_some(report.lost_files)}"
    for path, why in report.unreplaced:
        yield f"could not write {path}: {why}"
    if report.unwritten:
        locked = any(is_lock(PurePath(path).name) for path, _ in report.unreplaced)
        advice = "" if locked else "; name a place for that with -o"
        yield f"not restored: {list_nodes(report.unwritten)}{advice}"
    if not report.recoverable:
        untouched = "" if args.command == "verify" else " Nothing was written."
        subject = name if name and args.all else "the file"
        yield f"{subject} cannot be recovered: {report.reason}.{untouched}"
    if args.command == "split":
        yield from _about_split(report, args)


def about_places(reports: Sequence[Report], args: argparse.Namespace) -> Iterator[str]:
    """Yield the cautions that would be the same for many files, each only once."""
    for versions in dict.fromkeys(report.versions for report in reports if report.versions):
        yield f"warning: found {len(versions)} versions of {versions[0].file.name}:"
        yield from choices(versions)
    for place, why in reports[0].unchecked_places:
        yield f"could not check {place}: {why}; files that were only there are not listed"
    for place in reports[0].unused_places if args.all else ():
        yield f"note: {place} holds no shard; if it should, see whether its disk is mounted"
    exposed = [report for report in reports if _is_exposed(report, args.command)]
    if exposed and exposed[0].file:
        whose = f" of {_some(r.file.name for r in exposed if r.file)}" if args.all else ""
        most = "m" if args.all else f"m = {exposed[0].file.m}"
        cause = f"one holds more than {most} shards{whose}; use more places or more parity"
        yield f"warning: no place may be lost, since {cause}"
    if leftovers := [path for report in reports for path in report.leftovers]:
        yield (
            f"note: found {counted(len(leftovers), 'leftover file')} of a write that was "
            f"interrupted or is still running ({_some(leftovers, 3)}); "
            "dcc remove --leftovers deletes those that are not needed"
        )


def _about_split(report: Report, args: argparse.Namespace) -> Iterator[str]:
    assert report.file
    for place in report.unused_places:
        yield f"warning: {place} got no shard, since there are only {len(report.written)}"
    replaced = max((version.file.size for version in report.replaced), default=0)
    if not report.file.size and (replaced or args.file == "-"):
        loss = f", and it replaced a stored file of {replaced:,} bytes" if replaced else ""
        hint = "; did the program that feeds the pipe fail?" if args.file == "-" else ""
        yield f"warning: the input was empty{loss}{hint}"


def _is_exposed(report: Report, command: str) -> bool:
    """Return whether the shards are on several places, and yet the loss of one could be fatal."""
    if command == "join" or report.passed_over_for or report.spare_places != 0:
        return False
    if command == "split":
        return len(report.places) + len(report.unused_places) > 1
    # Missing shards are the first thing to mend, and verify says so.
    return len(report.places) > 1 and (report.healthy or command == "repair")


def _some(items: Iterable[str], most: int = _LISTED) -> str:
    every = list(items)
    rest = len(every) - most
    return ", ".join(every[:most]) + (f" and {rest:,} more" if rest > 0 else "")
