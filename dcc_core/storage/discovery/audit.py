"""A verdict on each file, from its two ends and from how it compared with the true stripes."""

from collections.abc import Iterator, Sequence

from dcc_core.storage.discovery.identification import Evidence
from dcc_core.storage.discovery.shard_pass import ShardPass
from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.header import VERSION, Header
from dcc_core.storage.format.names import harmless_name, is_draft
from dcc_core.storage.report import ShardReport


def audit(
    sources: Sequence[ShardSource], evidence: Evidence, finished: ShardPass | None
) -> tuple[ShardReport, ...]:
    """One report for each source, in order. Without a finished pass, contents are unchecked."""
    placement = finished.watched if finished else evidence.best
    reports = []
    for source in sources:
        node = placement.get(source)
        ours = not (is_draft(source.name) or source.unreachable or source in evidence.borrowed)
        if node is None or not ours:
            reports.append(stray_report(source))
        elif faults := "; ".join(_faults(source, evidence.header.at(node), finished)):
            wrong = finished is not None and finished.wrong_stripes[source] > 0
            forged = wrong and evidence.layout.checksummed
            reports.append(ShardReport(source.label, node, "damaged", faults, forged))
        else:
            reports.append(ShardReport(source.label, node, "ok" if finished else "unchecked"))
    return tuple(reports)


def stray_report(source: ShardSource) -> ShardReport:
    """The report on something that is not a shard of the file in hand."""
    if source.unreachable:
        return ShardReport(source.label, None, "unreachable", source.problem)
    if is_draft(source.name):
        return ShardReport(source.label, None, "ignored", "left by an interrupted write")
    if header := source.header:
        detail = f"a shard of {harmless_name(header.name)} ({header.layout.identifier})"
    elif source.version == VERSION:
        detail = "a shard whose end is damaged or cut off"
    elif source.version not in (None, 1):
        detail = f"a shard in format version {source.version}, which needs a newer dcc"
    else:
        detail = source.problem or ("not a shard" if source.size else "empty")
        return ShardReport(source.label, None, "ignored", detail)
    return ShardReport(source.label, None, "foreign", detail)


def _faults(source: ShardSource, expected: Header, finished: ShardPass | None) -> Iterator[str]:
    if not source.head:
        yield source.problem or "empty"
        return
    layout, length, claim = expected.layout, expected.shard_bytes, source.header
    if claim and claim.layout != layout:
        yield "its header describes another file"
    elif claim and claim.node != expected.node:
        yield f"its header claims node {claim.node}"
    elif claim and claim.name != expected.name:
        yield "its header gives another name"
    else:
        if source.head != expected.opening:
            yield "damaged header"
        if source.size == length and not source.tail.endswith(expected.trailer):
            yield "damaged trailer"
    if source.size < length:
        yield f"cut short at {source.size:,} of {length:,} bytes"
    elif source.size > length:
        yield f"{source.size - length:,} bytes too long"
    elif finished and finished.unread_stripes[source]:
        yield source.problem or "cannot be read to its end"
    if finished and (damaged := finished.damaged_blocks[source]):
        yield f"fails the checksum in {damaged:,} of {layout.blocks:,} blocks"
    if finished and (wrong := finished.wrong_stripes[source]):
        hidden = ", behind valid checksums" if layout.checksummed else ""
        yield f"wrong in {wrong:,} of {layout.stripes:,} stripes{hidden}"
