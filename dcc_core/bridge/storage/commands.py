"""The Storage tab's commands. The page holds the shards, and sends them with each call."""

from dataclasses import asdict
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

from dcc_core import storage
from dcc_core.bridge.call import Call, Command
from dcc_core.bridge.storage.archives import unpack_archives, write_archive
from dcc_core.storage.discovery.candidates import find_candidates
from dcc_core.storage.discovery.recovery import recover
from dcc_core.storage.discovery.sources import source_at
from dcc_core.storage.format.blocks import read_piece, stored_frames, stripes_per_batch
from dcc_core.storage.format.frames import FRAME_BYTES
from dcc_core.storage.format.header import HEADER_BYTES, Header, Layout
from dcc_core.storage.format.stripe_code import StripeCode
from dcc_core.storage.joining import rewinding
from dcc_core.storage.places.local import LocalFile
from dcc_core.storage.report import ChoiceNeeded


def split(params: dict[str, Any], call: Call) -> dict[str, Any]:
    """Split the input file into shards. The answer's `names` lists their files by node."""
    report = storage.split(
        call.inputs[0],
        call.outputs,
        params["k"],
        params["m"],
        name=params["name"],
        progress=call.progress,
    )
    return {
        "file": report.as_dict()["file"],
        "names": [Path(path).name for path in report.written],
        "headerBytes": HEADER_BYTES,
        "trailerBytes": len(_header(Path(report.written[0])).trailer),
    }


def forge(params: dict[str, Any], call: Call) -> None:
    """Write a forgery of the input shard: its data becomes noise, with checksums that fit."""
    header = _header(call.inputs[0])
    noise, size = Random(header.node), header.layout.frame_bytes
    step = stripes_per_batch(1) * FRAME_BYTES
    with (call.outputs / "shard").open("wb") as file:
        file.write(header.opening)
        for start in range(0, size, step):
            frames = noise.randbytes(min(step, size - start))
            file.write(stored_frames(header, start // FRAME_BYTES, frames))
        file.write(header.trailer)


def _header(shard: Path) -> Header:
    header = source_at(LocalFile(shard)).header
    assert header
    return header


def join(params: dict[str, Any], call: Call) -> dict[str, Any]:
    """Recover a file from the input shards and zip archives, whose labels are in `names`.

    The answer has a `report`, and the file is written if it can be recovered. If the shards hold
    several files and `select` names none, there is no report. `choices` lists the other files.
    """
    with TemporaryDirectory() as scratch:
        named = zip(call.inputs, params["names"], strict=True)
        sources = unpack_archives(named, Path(scratch), params["limit"], call.progress)
        output = call.outputs / "file"
        try:
            with output.open("wb") as file:
                report = recover(
                    sources, rewinding(file), params.get("select"), call.progress
                ).report
        except storage.Unrecoverable as failure:
            output.unlink()
            report = failure.report
        except ChoiceNeeded:
            output.unlink()
            choices = [asdict(each.file) for each in find_candidates(sources) if each.viable]
            return {"report": None, "choices": choices}
    answer = report.as_dict()
    return {"report": answer, "choices": answer["other_files"]}


def read_uncorrected(params: dict[str, Any], call: Call) -> None:
    """Write the file's first `length` bytes as the data nodes give them, with no correction.

    `nodes` says which node each input belongs to. The bytes of a lost node are zeros.
    """
    file = params["file"]
    layout = Layout(file["k"], file["m"], file["size"], b"")
    size = min(layout.size, -(-params["length"] // layout.stripe_bytes) * layout.stripe_bytes)
    count = -(-size // layout.stripe_bytes)
    nodes = [bytes(FRAME_BYTES * count)] * layout.k
    for node, path in zip(params["nodes"], call.inputs, strict=True):
        if node < layout.k:
            read = source_at(LocalFile(path)).read
            nodes[node] = read_piece(read, Header(layout, b""), 0, count).frames
    data = StripeCode(layout.k, layout.m).content(nodes, size)
    (call.outputs / "file").write_bytes(data[: params["length"]])


def zip_shards(params: dict[str, Any], call: Call) -> None:
    """Pack the inputs into one zip archive, under the given `names`."""
    named = list(zip(call.inputs, params["names"], strict=True))
    write_archive(named, call.outputs / "shards.zip", call.progress)


COMMANDS: dict[str, Command] = {
    "split": split,
    "forge": forge,
    "join": join,
    "read_uncorrected": read_uncorrected,
    "zip": zip_shards,
}
