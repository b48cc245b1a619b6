"""The repair of one recovered file, from taking the locks to the report."""

from collections.abc import Sequence
from dataclasses import replace

from dcc_core.errors import InvalidInput
from dcc_core.storage.discovery.recovery import Recovery
from dcc_core.storage.discovery.sources import FileSource, Survey, source_at
from dcc_core.storage.format.names import lock_name, shard_name
from dcc_core.storage.places.drafts import Draft, NewFolders
from dcc_core.storage.places.location import Location, reason
from dcc_core.storage.report import NameInUse, Progress, Report
from dcc_core.storage.spread import with_spread
from dcc_core.storage.writing.locks import Locks, in_locking_order
from dcc_core.storage.writing.rebuilding import rebuild
from dcc_core.storage.writing.repair_places import RepairPlaces
from dcc_core.storage.writing.repair_plan import Planner, Write
from dcc_core.storage.writing.replacement import require_whole


class RepairJob:
    """Repairs one file. `spare` is the folder that the user named for missing shards, if any.

    Attributes:
        errors: After `run`, the errors of the shards that could be written nowhere.
    """

    def __init__(
        self, survey: Survey, recovery: Recovery, spare: Location | None, progress: Progress | None
    ) -> None:
        self._survey = survey
        self._recovery = recovery
        self._spare = spare
        self._progress = progress
        self._places = RepairPlaces(survey, recovery)
        self._locks = Locks(lock_name(recovery.evidence.header.name), "repair")
        self._unwritable: dict[str, OSError] = {}
        self._done: list[Write] = []
        self._moved: list[tuple[str, str]] = []
        self.errors: list[OSError] = []

    def run(self) -> Report:
        """Write what is needed, and return the report.

        Raises:
            NameInUse: Another command is writing this name, or has done so since the survey.
            Unrecoverable: The shards changed in some other way.
        """
        report = self._recovery.report
        if report.healthy and not self._is_worth_spreading():
            return report
        with NewFolders() as folders, self._locks:
            self._lock(folders)
            self._require_unchanged()
            planner = Planner(self._recovery, self._places, self._locks.place_of)
            sound = [(node, source.location) for node, source in planner.sound]
            failed = self._write(planner.restoring(self._spare))
            present = {node for node, _ in sound} | {write.node for write in self._done}
            lacking = {w.node: error for w, error in failed.items() if w.node not in present}
            if self._spare and lacking:
                again = self._write([planner.new_shard(node, self._spare) for node in lacking])
                lacking = {write.node: error for write, error in again.items()}
            if not self._spare and not lacking:
                shards = dict(sound) | {write.node: write.path for write in self._done}
                failed |= self._write(planner.spreading(shards))
        self.errors = [*lacking.values()]
        report = replace(
            report,
            written=tuple(str(write.path) for write in self._done),
            moved=tuple(sorted(self._moved)),
            unreplaced=tuple((str(write.path), reason(error)) for write, error in failed.items()),
            unwritten=tuple(sorted(lacking)),
        )
        shards = dict(sound) | {write.node: write.path for write in self._done}
        return with_spread(report, [(node, path.parent) for node, path in shards.items()])

    def _is_worth_spreading(self) -> bool:
        if self._spare or not self._places.new:
            return False
        planner = Planner(self._recovery, self._places, lambda folder: folder.identity)
        return bool(planner.spreading({node: source.location for node, source in planner.sound}))

    def _lock(self, folders: NewFolders) -> None:
        """Lock each folder that may change. Where that fails, no shard will be written."""
        shards = self._places.shards
        wanted = [*([self._spare] if self._spare else self._places.usable)]
        wanted += [source.home for source in shards]
        wanted += [source.location.resolved().parent for source in shards if source.entry.link]
        for folder in in_locking_order({str(each): each for each in wanted}.values()):
            try:
                folders.make(folder, self._places.access(folder))
                self._locks.take(folder)
            except NameInUse:
                raise
            except OSError as error:
                self._unwritable[str(folder)] = error
            except InvalidInput as error:
                self._unwritable[str(folder)] = OSError(None, str(error))

    def _require_unchanged(self) -> None:
        """Make sure that no other command wrote this name between the survey and the locks."""
        header = self._recovery.evidence.header
        sources = [each for each in self._recovery.sources if isinstance(each, FileSource)]
        claimed = self._recovery.evidence.claimed
        own = [each for each in sources if each in self._places.shards or each in claimed]
        self._locks.require_unchanged(own)
        listed = {str(source.home): source.home for source in own if source.root}
        listed |= {str(folder): folder for folder in self._places.new}
        seen = {str(name) for each in sources for name in (each.label, *each.other_names)}
        for node in self._recovery.report.missing:
            for folder in listed.values():
                file = folder / shard_name(self._recovery.evidence.stem, node)
                if str(file) not in seen and source_at(file).is_of(header.name):
                    raise self._locks.overtaken(file)

    def _write(self, writes: Sequence[Write]) -> dict[Write, OSError]:
        """Carry out as many writes as possible, and return the errors of the others."""
        failed = {
            write: OSError(error.errno, reason(error), str(write.path))
            for write in writes
            if (error := self._unwritable.get(str(write.path.parent)))
        }
        if possible := [write for write in writes if write not in failed]:
            failed |= rebuild(self._recovery, possible, self._publish, self._progress)
        self._done += [write for write in writes if write not in failed]
        return {write: failed[write] for write in writes if write in failed}

    def _publish(self, draft: Draft, write: Write) -> None:
        self._locks.confirm([write.path.parent])
        if write.aside:
            write.path.move(write.aside, overwrite=False)
            self._moved.append((str(write.path), str(write.aside)))
            # It may be a shard of a file that is yet to be repaired.
            self._survey.note_move(write.path, write.aside)
        draft.publish(write.overwrite)
        if (old := write.instead_of) and str(old.parent) not in self._unwritable:
            require_whole(write.path, self._recovery.evidence.header.at(write.node))
            self._locks.confirm([old.parent])
            old.remove()
            self._moved.append((str(old), str(write.path)))
