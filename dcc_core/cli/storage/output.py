"""The reports that the storage commands print on standard output."""

import argparse
import os
from collections import Counter
from collections.abc import Iterator

from dcc_core.cli.output import print_json
from dcc_core.cli.storage.cautions import about_file, about_places, complain
from dcc_core.notation.phrases import counted
from dcc_core.storage import Removal, Report, StoredFile
from dcc_core.storage.format.names import printable
from dcc_core.storage.report import list_nodes

_LISTED_STRAYS = 10


def print_reports(reports: list[Report], args: argparse.Namespace) -> None:
    """Print the reports as text or JSON, and their cautions on standard error."""
    if args.json:
        print_json(_record_of_all(reports) if args.all else _record(reports[0]))
    for report in reports:
        for line in () if args.json else _lines(args.command, report, brief=args.all):
            print(printable(line))
        for line in about_file(report, args):
            complain(args.command, line)
    for line in about_places(reports, args):
        complain(args.command, line)
    if args.all and not args.json and (reports[0].file or reports[0].apparent_name):
        print(_summary(args.command, reports))


def print_removal(removal: Removal, args: argparse.Namespace) -> None:
    """Print what `remove` did as text or JSON, and what it spared on standard error."""
    if args.json:
        print_json(removal.as_dict())
    else:
        lines = [f"Removed {path}" for path in removal.removed] or ["Nothing was removed."]
        for line in (*lines, *(f"Kept {version}" for version in removal.kept)):
            print(printable(line))
    for path, why in removal.spared:
        complain(args.command, f"left {path}: {why}")


def _record(report: Report) -> dict[str, object]:
    record = report.as_dict()
    if report.unwritten:
        message = ": ".join(report.unreplaced[0])
        record["error"] = {"kind": "system", "message": message, "parameter": None}
    return record


def _record_of_all(reports: list[Report]) -> dict[str, object]:
    return {
        "recoverable": all(report.recoverable for report in reports),
        "healthy": all(report.healthy for report in reports),
        "unchecked_places": reports[0].unchecked_places,
        "leftovers": [path for report in reports for path in report.leftovers],
        "files": [report.as_dict() for report in reports],
    }


def _lines(command: str, report: Report, brief: bool) -> Iterator[str]:
    if file := report.file:
        yield f"{file.name}: {file.size:,} bytes, {file.k}+{file.m} shards, SHA-256 {file.sha256}"
    elif report.apparent_name:
        yield f"{report.apparent_name}: no shard can be identified"
    if file and command == "split":
        for place, count in Counter(map(os.path.dirname, report.written)).items():
            yield f"Wrote {counted(count, 'shard')} to {place or '.'}."
        yield " ".join([_promise(file), *_tolerance(report)])
        return
    yield from _table(report, everything=command == "verify" and not brief)
    if not file or not report.recoverable:
        return
    for label in ("faulty", "forged", "missing"):
        if nodes := getattr(report, label):
            yield f"{label.capitalize()}: {list_nodes(nodes)}."
    if command == "join":
        yield f"Recovered {(*report.written, 'the file')[0]}; its SHA-256 matches."
    elif _is_passed_over(report):
        yield f"Join passes over this version for {report.passed_over_for}, and so does repair."
    else:
        yield from _verdict(command, report, file)


def _verdict(command: str, report: Report, file: StoredFile) -> Iterator[str]:
    if _is_sound(report):
        beside_others = report.lost_files or report.other_files or report.versions
        whose = f" of {'this version of ' * bool(report.versions)}{file.name}"
        yield f"Every shard{whose if beside_others else ''} is sound."
    elif command == "verify":
        yield "The file can be recovered; dcc repair restores the shards."
    yield from (f"Moved {old} to {new}" for old, new in report.moved)
    arrived = {new for _, new in report.moved}
    yield from (f"Wrote {path}" for path in report.written if path not in arrived)
    if len(report.places) == 1:
        yield f"All the sound shards are in {report.places[0]}, so no place may be lost."
    elif report.spare_places:
        yield " ".join(_tolerance(report))


def _summary(command: str, reports: list[Report]) -> str:
    def state(report: Report) -> str:
        if not report.recoverable:
            return "not recoverable"
        if _is_sound(report) or _is_passed_over(report):
            return "sound" if _is_sound(report) else "passed over"
        return "to be repaired" if command == "verify" or report.unwritten else "repaired"

    counts = ", ".join(f"{count} {each}" for each, count in Counter(map(state, reports)).items())
    unchecked = len(reports[0].unchecked_places)
    places = f" {counted(unchecked, 'place')} could not be checked." if unchecked else ""
    return f"{counted(len(reports), 'file')}: {counts}.{places}"


def _is_sound(report: Report) -> bool:
    return not report.missing and not report.faulty


def _is_passed_over(report: Report) -> bool:
    return bool(report.passed_over_for) and not _is_sound(report) and not report.written


def _table(report: Report, everything: bool) -> Iterator[str]:
    """Yield a line for each node and each stray file, or only for what is worth a look."""
    rows = [(node, "missing", "") for node in report.missing]
    strays = []
    for shard in sorted(report.shards, key=lambda shard: shard.status != "unreachable"):
        text = f"{shard.path}: {shard.detail}" if shard.detail else shard.path
        if shard.node is None:
            strays.append(f"  {'':8}  {shard.status:11}  {text}")
        elif everything or shard.status == "damaged":
            rows.append((shard.node, shard.status, text))
    for node, status, text in sorted(rows):
        yield f"  node {node:<3}  {status:11}  {text}".rstrip()
    yield from strays if everything else strays[:_LISTED_STRAYS]
    if not everything and len(strays) > _LISTED_STRAYS:
        rest = " that are not shards of this file" if report.file else ""
        yield f"  and {len(strays) - _LISTED_STRAYS:,} more{rest}"


def _promise(file: StoredFile) -> str:
    if file.m == 0:
        return "With m = 0, every one is needed."
    forged = f", or {file.m - 1} forged ({file.m // 2} in concert)" if file.m > 1 else ""
    return f"In each block, {file.m} may be lost or damaged{forged}."


def _tolerance(report: Report) -> Iterator[str]:
    """Yield the sentences that say how many places may be lost."""
    if report.spare_places:
        yield f"Any {counted(report.spare_places, 'place')} may be lost."
        if (devices := report.spare_devices or 0) < report.spare_places:
            groups = "; so are ".join(" and ".join(group) for group in report.shared_devices[1:])
            shared = " and ".join(report.shared_devices[0])
            also = f" (so are {groups})" if groups else ""
            limit = f"only {counted(devices, 'device')}" if devices else "no device"
            yield f"But {shared} are on one device{also}, and {limit} may be lost."
