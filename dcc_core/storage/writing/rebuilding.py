"""Write shards of a recovered file again, in one more pass over the others."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from dcc_core.errors import InvalidInput
from dcc_core.storage.discovery.recovery import Recovery
from dcc_core.storage.discovery.shard_pass import Batch, PassFailed, ShardPass
from dcc_core.storage.format.blocks import stored_frames
from dcc_core.storage.places.drafts import Draft, drafting, each_draft
from dcc_core.storage.report import Progress, Unrecoverable
from dcc_core.storage.writing.repair_plan import Write


def rebuild(
    recovery: Recovery,
    writes: Sequence[Write],
    publish: Callable[[Draft, Write], object],
    progress: Progress | None,
) -> dict[Write, OSError]:
    """Write a draft for each shard, and call `publish` on those that are finished.

    One shard's failure does not stop the others.

    Returns:
        The error for each write that failed.

    Raises:
        Unrecoverable: The shards no longer give the file.
    """
    header, finished = recovery.evidence.header, recovery.finished
    drafts = {Draft(each.path, each.access, follow=each.overwrite): each for each in writes}
    failed: dict[Write, OSError] = {}

    def each_live(step: Callable[[Draft, Write], object]) -> None:
        def attempt(draft: Draft) -> None:
            try:
                step(draft, drafts[draft])
            except OSError as error:
                failed[drafts[draft]] = error
            except InvalidInput as error:
                failed[drafts[draft]] = OSError(None, str(error), str(draft.target))

        each_draft(attempt, [draft for draft in drafts if drafts[draft] not in failed])

    def begin(draft: Draft, write: Write) -> None:
        draft.open(header.shard_bytes)
        draft.write(header.at(write.node).opening)

    def extend(batch: Batch) -> None:
        def step(draft: Draft, write: Write) -> None:
            frames = finished.code.unpadded(batch.nodes[write.node], len(batch.data))
            draft.write(stored_frames(header.at(write.node), batch.first, frames))

        each_live(step)

    def seal(draft: Draft, write: Write) -> None:
        draft.write(header.at(write.node).trailer)
        draft.seal()

    with drafting([*drafts]):
        each_live(begin)
        if len(failed) < len(writes):
            try:
                ShardPass(header, finished.used, {}, finished.plan).run(extend, progress)
            except PassFailed as failure:
                why = f"the shards changed during the repair: {failure}"
                raise Unrecoverable(replace(recovery.report, reason=why)) from None
        each_live(seal)
        each_live(publish)
    return failed
