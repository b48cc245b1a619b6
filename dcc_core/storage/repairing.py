"""Rewrite damaged shards and make the missing ones again."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from dcc_core.errors import InvalidInput
from dcc_core.limits import PLACE_TIMEOUT
from dcc_core.storage.discovery.recovery import (
    Recovery,
    nothing_found,
    recover_each,
    recover_with_twins,
)
from dcc_core.storage.discovery.shard_pass import Batch, PassFailed, ShardPass
from dcc_core.storage.discovery.sources import Survey
from dcc_core.storage.format.blocks import stored_frames
from dcc_core.storage.joining import without_strays
from dcc_core.storage.places.drafts import Draft, NewFolders, drafting, each_draft, require_folder
from dcc_core.storage.places.location import Location, reason
from dcc_core.storage.places.session import PathLike, Paths, Session
from dcc_core.storage.repair_plan import Planner, Write
from dcc_core.storage.report import Progress, RepairIncomplete, Report, Unrecoverable
from dcc_core.storage.spread import spare_places


def repair(
    shards: Paths,
    *,
    folder: PathLike | None = None,
    select: str | None = None,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> Report:
    """Rewrite damaged shards in place, and missing ones in `folder` or the places that lack them.

    Only shards of this file are ever replaced; anything else in the way is moved aside. One that
    cannot be replaced is written to `folder`; without that, RepairIncomplete is raised when the
    rest is done. The report describes the shards as they were. Past capacity this raises
    Unrecoverable and changes nothing.
    """
    with Session(timeout) as session:
        spare = _spare_place(session, folder)
        survey = Survey(session.locate_all(shards), recursive)
        recoveries = [*recover_with_twins(survey.sources, None, select, progress)]
        repairs = [_Repair(survey, each, spare, progress) for each in recoveries]
    reports = [each.report for each in repairs]
    report = replace(
        min(reports, key=lambda report: report.healthy),
        written=tuple(path for each in reports for path in each.written),
        moved=tuple(pair for each in reports for pair in each.moved),
        unreplaced=tuple(pair for each in reports for pair in each.unreplaced),
        unwritten=tuple(sorted({node for each in reports for node in each.unwritten})),
    )
    if errors := [error for each in repairs for error in each.errors]:
        failure = RepairIncomplete(errors[0].errno, reason(errors[0]), errors[0].filename)
        failure.report = report
        raise failure
    return report


def repair_all(
    places: Paths,
    *,
    folder: PathLike | None = None,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> list[Report]:
    """`repair` for every file that has a shard in `places`.

    One file's failure does not stop the others, and is not raised: its report has a `reason`,
    or `unwritten` nodes.
    """
    reports = []
    with Session(timeout) as session:
        spare = _spare_place(session, folder)
        survey = Survey(session.locate_all(places), recursive)
        for outcome in recover_each(survey.sources, progress):
            try:
                if isinstance(outcome, Recovery):
                    outcome = _Repair(survey, outcome, spare, progress).report
            except Unrecoverable as failure:
                outcome = failure.report
            assert isinstance(outcome, Report)
            reports.append(without_strays(outcome))
    return reports or [nothing_found(survey.sources)]


def _spare_place(session: Session, folder: PathLike | None) -> Location | None:
    if folder is None:
        return None
    require_folder(place := session.locate(folder))
    return place


class _Repair:
    """Repairs one file. `errors` are those of the shards that could be written nowhere."""

    def __init__(
        self, survey: Survey, recovery: Recovery, spare: Location | None, progress: Progress | None
    ) -> None:
        self._survey = survey
        self._recovery = recovery
        self._progress = progress
        self._done: list[Write] = []
        planner = Planner(survey, recovery)
        failed = self._write(planner.plan(spare))
        unreplaced = tuple((str(write.path), reason(error)) for write, error in failed.items())
        sound = [
            (planner.ours[source], source.location)
            for source, shard in zip(recovery.sources, recovery.report.shards, strict=True)
            if shard.status == "ok" and source in planner.ours
        ]
        lacking = {write.node: error for write, error in failed.items()}
        for node in {node for node, _ in sound} | {write.node for write in self._done}:
            lacking.pop(node, None)
        if spare and lacking:
            failed = self._write([planner.new_shard(node, spare) for node in lacking])
            lacking = {write.node: error for write, error in failed.items()}
        self.errors = [*lacking.values()]
        sound += [(write.node, write.path) for write in self._done]
        homes = [(node, path.parent.identity) for node, path in sound]
        self.report = replace(
            recovery.report,
            written=tuple(str(write.path) for write in self._done),
            moved=tuple((str(each.path), str(each.aside)) for each in self._done if each.aside),
            spare_places=spare_places(homes, recovery.evidence.layout.k),
            unreplaced=unreplaced,
            unwritten=tuple(sorted(lacking)),
        )

    def _write(self, writes: Sequence[Write]) -> dict[Write, OSError]:
        """Carry out as many as can be, in one pass. The errors of the others are returned."""
        if not writes:
            return {}
        header, finished = self._recovery.evidence.header, self._recovery.finished
        # A file that is moved aside may be a link: its draft must not follow it.
        drafts = {Draft(each.path, each.access, follow=not each.aside): each for each in writes}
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
            folders.make(write.path.parent, write.access)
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

        with NewFolders() as folders, drafting([*drafts]):
            each_live(begin)
            if len(failed) < len(writes):
                try:
                    ShardPass(header, finished.used, {}, finished.plan).run(extend, self._progress)
                except PassFailed as failure:
                    why = f"the shards changed during the repair: {failure}"
                    raise Unrecoverable(replace(self._recovery.report, reason=why)) from None
            each_live(seal)
            each_live(self._publish)
        self._done += [write for write in writes if write not in failed]
        return {write: failed[write] for write in writes if write in failed}

    def _publish(self, draft: Draft, write: Write) -> None:
        if write.aside:
            write.path.move(write.aside, overwrite=False)
            # It may be a shard of a file that is yet to be repaired.
            for source in self._survey.sources:
                if source.location.identity == write.path.identity:
                    source.location = write.aside
        draft.publish(write.overwrite)
