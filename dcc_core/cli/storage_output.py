"""What the storage commands print."""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Iterator
from time import monotonic
from typing import Self

from dcc_core.cli.output import note, print_json
from dcc_core.decoding.failures import counted
from dcc_core.storage import Report, StoredFile
from dcc_core.storage.format.names import printable
from dcc_core.storage.report import list_nodes

_BAR_WIDTH = 24
_SECONDS_BETWEEN_UPDATES = 0.1
_LISTED_STRAYS = 10


class ProgressLine:
    """A bar on standard error if that is a terminal, wiped at the end."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._visible = sys.stderr is not None and sys.stderr.isatty()
        self._width = 0
        self._next_update = 0.0

    def __call__(self, done: int, total: int) -> None:
        if self._visible and monotonic() >= self._next_update:
            self._next_update = monotonic() + _SECONDS_BETWEEN_UPDATES
            bar = "#" * (_BAR_WIDTH * done // total)
            amounts = f"{100 * done // total:3}%  {done / 1e6:,.1f} of {total / 1e6:,.1f} MB"
            self._show(f"{self._label} [{bar:-<{_BAR_WIDTH}}] {amounts}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self._show("")

    def _show(self, text: str) -> None:
        sys.stderr.write(f"\r{text:<{self._width}}\r")
        sys.stderr.flush()
        self._width = len(text)


def complain(command: str, message: str) -> None:
    note(f"dcc {command}: {printable(message)}")


def print_reports(command: str, reports: list[Report], args: argparse.Namespace) -> None:
    if args.json and args.all:
        verdicts = {
            "recoverable": all(report.recoverable for report in reports),
            "healthy": all(report.healthy for report in reports),
        }
        print_json(verdicts | {"files": [report.as_dict() for report in reports]})
    elif args.json:
        record = reports[0].as_dict()
        if reports[0].unwritten:
            message = ": ".join(reports[0].unreplaced[0])
            record["error"] = {"kind": "system", "message": message, "parameter": None}
        print_json(record)
    for report in reports:
        for line in () if args.json else _lines(command, report, brief=args.all):
            print(printable(line))
        for line in _warnings(command, report, args):
            complain(command, line)
    if args.all and not args.json and reports[0].file:
        print(_summary(command, reports))


def _warnings(command: str, report: Report, args: argparse.Namespace) -> Iterator[str]:
    for other in report.other_files:
        yield f"note: also found shards of {other.name}; use --select {other.id} for it"
    for path, why in report.unreplaced:
        yield f"could not write {path}: {why}"
    if report.unwritten:
        yield f"not restored: {list_nodes(report.unwritten)}; name a place for that with -o"
    if not report.recoverable:
        file = report.file.name if report.file and args.all else "the file"
        untouched = "" if command == "verify" else " Nothing was written."
        yield f"{file} cannot be recovered: {report.reason}.{untouched}"
    if report.file and report.spare_places == 0 and report.written:
        sound = [shard.path for shard in report.shards if shard.status == "ok"]
        if args.to or len({*map(os.path.dirname, (*sound, *report.written))}) > 1:
            yield (
                f"warning: no place may be lost, since one holds more than m = {report.file.m} "
                "shards; use more places or more parity"
            )


def _lines(command: str, report: Report, brief: bool) -> Iterator[str]:
    if file := report.file:
        yield f"{file.name}: {file.size:,} bytes, {file.k}+{file.m} shards, SHA-256 {file.sha256}"
    if file and command == "split":
        for place, count in Counter(map(os.path.dirname, report.written)).items():
            yield f"Wrote {counted(count, 'shard')} to {place or '.'}."
        yield _promise(file) + _spare(report)
        return
    yield from _table(report, everything=command == "verify" and not brief)
    if not report.recoverable:
        return
    for label in ("faulty", "forged", "missing"):
        if nodes := getattr(report, label):
            yield f"{label.capitalize()}: {list_nodes(nodes)}."
    if command == "join":
        yield f"Recovered {(*report.written, 'the file')[0]}; its SHA-256 matches."
    elif report.healthy:
        yield "Every shard is sound."
    elif command == "verify":
        yield "The file can be recovered; dcc repair restores the shards."
    else:
        yield from (f"Moved {path} to {aside}" for path, aside in report.moved)
        yield from (f"Wrote {path}" for path in report.written)
        if spare := _spare(report):
            yield spare.strip()


def _summary(command: str, reports: list[Report]) -> str:
    def state(report: Report) -> str:
        if report.healthy or not report.recoverable:
            return "sound" if report.healthy else "not recoverable"
        return "to be repaired" if command == "verify" or report.unwritten else "repaired"

    counts = ", ".join(f"{count} {each}" for each, count in Counter(map(state, reports)).items())
    return f"{counted(len(reports), 'file')}: {counts}."


def _table(report: Report, everything: bool) -> Iterator[str]:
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
        yield f"  and {len(strays) - _LISTED_STRAYS:,} more that are not shards of this file"


def _promise(file: StoredFile) -> str:
    if file.m == 0:
        return "With m = 0, every one is needed."
    forged = f", or {file.m - 1} forged ({file.m // 2} in concert)" if file.m > 1 else ""
    return f"In each block, {file.m} may be lost or damaged{forged}."


def _spare(report: Report) -> str:
    spare = report.spare_places
    return f" Any {counted(spare, 'place')} may be lost." if spare else ""
