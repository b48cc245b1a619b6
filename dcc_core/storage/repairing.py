"""Rewrite damaged shards, make the missing ones again, and spread shards onto new places."""

import os
from dataclasses import replace

from dcc_core.errors import InvalidInput
from dcc_core.limits import PLACE_TIMEOUT
from dcc_core.storage.arguments import locate_places
from dcc_core.storage.discovery.inventory import recover_each, without_strays
from dcc_core.storage.discovery.recovery import Recovery, recover_with_twins, report_of
from dcc_core.storage.discovery.sources import Survey
from dcc_core.storage.places.drafts import require_folder
from dcc_core.storage.places.location import Location, reason
from dcc_core.storage.places.session import PathLike, Paths, Session
from dcc_core.storage.report import NameInUse, Progress, RepairIncomplete, Report, Unrecoverable
from dcc_core.storage.writing.repair_job import RepairJob


def repair(
    shards: Paths,
    *,
    folder: PathLike | None = None,
    select: str | None = None,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> Report:
    """Rewrite one file's damaged shards in place, and write its missing ones.

    Only shards of this file are ever replaced. Anything else in the way is moved aside. Sound
    shards are moved to a new, empty place if more places may then be lost.

    Args:
        shards: Where to look: a folder, a URL or a shard's own path, or a list of them.
        folder: The place for the shards that are missing or cannot be replaced. By default they
            go to those of the given places that lack them.
        select: Which of several files to repair: its name, its id or the start of its SHA-256.
        progress: A function to call now and then with the bytes done and the file's size.
        recursive: Whether to search subfolders too.
        timeout: The seconds that a server may take over one request.

    Returns:
        A report on the shards as they were found, with the paths `written` and `moved`.

    Raises:
        Unrecoverable: Too many shards are lost or wrong. Nothing was changed.
        RepairIncomplete: Some shard could be written nowhere. The others were written.
        NameInUse: Another command is writing this name, or did so while it was being checked.
        ChoiceNeeded: The shards hold several files or versions.
        InvalidInput: `select` names a version that `join` passes over in these places.
    """
    with Session(timeout) as session:
        spare = _spare_place(session, folder)
        survey = Survey(locate_places(session, shards, "shards"), recursive)
        recoveries = [*recover_with_twins(survey.sources, None, select, progress)]
        for recovery in recoveries:
            _require_not_passed_over(recovery.report, survey, spare)
        jobs = [RepairJob(survey, recovery, spare, progress) for recovery in recoveries]
        reports = [job.run() for job in jobs]
    report = replace(
        min(reports, key=lambda report: report.healthy),
        written=tuple(path for each in reports for path in each.written),
        moved=tuple(pair for each in reports for pair in each.moved),
        unreplaced=tuple(pair for each in reports for pair in each.unreplaced),
        unwritten=tuple(sorted({node for each in reports for node in each.unwritten})),
    )
    if errors := [error for job in jobs for error in job.errors]:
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
    """Repair every file that has a shard in the places. The other arguments are as for `repair`.

    A version that `join` passes over is left as it is.

    Returns:
        A report on each file, in the order of their names. One file's failure does not stop the
        others and is not raised. Its report has a `reason`, or `unwritten` nodes.
    """
    reports = []
    with Session(timeout) as session:
        spare = _spare_place(session, folder)
        survey = Survey(locate_places(session, places, "places"), recursive)
        for outcome in recover_each(survey.sources, progress):
            report = report_of(outcome)
            try:
                if isinstance(outcome, Recovery) and not report.passed_over_for:
                    report = RepairJob(survey, outcome, spare, progress).run()
            except Unrecoverable as failure:
                report = failure.report
            except NameInUse as error:
                unwritten = tuple(sorted(report.missing + report.faulty))
                refusal = (error.filename, reason(error))
                report = replace(report, unreplaced=(refusal,), unwritten=unwritten)
            reports.append(without_strays(report))
        # A place that did not exist may have been made for the shards that it lacked.
        made = {str(place) for place, entry in survey.named if not entry and place.entry()}
    unchecked = tuple(pair for pair in survey.unchecked.items() if pair[0] not in made)
    return [replace(report, unchecked_places=unchecked) for report in reports]


def _spare_place(session: Session, folder: PathLike | None) -> Location | None:
    if folder is None:
        return None
    if not isinstance(folder, str | os.PathLike):
        raise InvalidInput("folder must be one path or URL", parameter="folder")
    require_folder(place := session.locate(folder))
    return place


def _require_not_passed_over(report: Report, survey: Survey, spare: Location | None) -> None:
    """Refuse to give a version more shards in places where join takes another."""
    elsewhere = spare and all(spare.identity != place.identity for place, _ in survey.named)
    if report.file and report.passed_over_for and report.missing and not elsewhere:
        raise InvalidInput(
            f"join passes over this version of {report.file.name} for {report.passed_over_for}, "
            "and repairing it here would make the two rivals; join it and split it again, or "
            "remove the other version first"
        )
