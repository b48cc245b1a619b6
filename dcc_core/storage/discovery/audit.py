"""The verdict on each source, from its two ends and from comparing it with the decoded file."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from dcc_core.storage.discovery.identification import Evidence
from dcc_core.storage.discovery.shard_pass import ShardPass
from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.header import VERSION, Header, name_in_header
from dcc_core.storage.format.names import harmless_name, is_draft, is_lock, stem_of
from dcc_core.storage.report import ShardReport


def audit(
    sources: Sequence[ShardSource], evidence: Evidence, finished: ShardPass | None
) -> tuple[ShardReport, ...]:
    """Return a report on each source, in order. Without a finished pass, contents are unchecked."""
    placement = finished.watched if finished else evidence.best
    reports = []
    for source in sources:
        node = placement.get(source)
        # What was moved aside as doubtful must not count as a damaged shard ever after.
        retired = is_draft(source.name) or (source.is_leftover and source not in evidence.claimed)
        ours = not (retired or source.unreachable or source in evidence.borrowed)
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
    """Return the report on a source that is not a shard of the file in question."""
    if source.unreachable:
        return ShardReport(source.label, None, "unreachable", source.problem)
    if is_draft(source.name):
        return ShardReport(source.label, None, "ignored", "left by an interrupted write")
    if is_lock(source.name):
        return ShardReport(source.label, None, "ignored", "the lock of a running or killed write")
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


def leftovers(sources: Sequence[ShardSource]) -> tuple[str, ...]:
    """Return the paths of the drafts and the locks."""
    return tuple(each.label for each in sources if is_draft(each.name) or is_lock(each.name))


def unidentified(sources: Sequence[ShardSource]) -> dict[str, list[ShardSource]]:
    """Group, by the name that they suggest, the sources that seem to be ruined shards.

    Such a source is named like a shard or starts like one, but does not say which file it holds.
    """
    groups: defaultdict[str, list[ShardSource]] = defaultdict(list)
    for source in sources:
        if not (source.header or source.is_leftover or source.unreachable):
            if (stored := name_in_header(source.head)) is not None:
                groups[harmless_name(stored)].append(source)
            elif (stem := stem_of(source.name)) or source.intact:
                groups[stem or source.name].append(source)
    return groups


def _faults(source: ShardSource, expected: Header, finished: ShardPass | None) -> Iterator[str]:
    """Describe each way in which the source differs from the shard that it should be."""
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
    elif source.holes or (finished and finished.unread_stripes[source]):
        yield source.problem or "cannot be read to its end"
    if finished and (damaged := finished.damaged_blocks[source]):
        yield f"fails the checksum in {damaged:,} of {layout.blocks:,} blocks"
    if finished and (wrong := finished.wrong_stripes[source]):
        hidden = ", behind valid checksums" if layout.checksummed else ""
        yield f"wrong in {wrong:,} of {layout.stripes:,} stripes{hidden}"
