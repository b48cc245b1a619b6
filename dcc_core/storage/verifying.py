"""Check shards without changing anything."""

from dataclasses import replace

from dcc_core.limits import PLACE_TIMEOUT
from dcc_core.storage.arguments import locate_places
from dcc_core.storage.discovery.inventory import recover_each, without_strays
from dcc_core.storage.discovery.recovery import recover_with_twins, report_of
from dcc_core.storage.discovery.sources import Survey
from dcc_core.storage.places.session import Paths, Session
from dcc_core.storage.report import Progress, Report, Unrecoverable


def verify(
    shards: Paths,
    *,
    select: str | None = None,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> Report:
    """Check every byte of every shard of one file.

    Args:
        shards: Where to look: a folder, a URL or a shard's own path, or a list of them.
        select: Which of several files to check: its name, its id or the start of its SHA-256.
        progress: A function to call now and then with the bytes done and the file's size.
        recursive: Whether to search subfolders too.
        timeout: The seconds that a server may take over one request.

    Returns:
        The report, even if the file cannot be recovered. If the same content is stored under
        several names, this is the report of the first that is not healthy.

    Raises:
        ChoiceNeeded: The shards hold several files or versions.
        InvalidInput: None of the places exists.
    """
    with Session(timeout) as session:
        survey = Survey(locate_places(session, shards, "shards"), recursive)
        try:
            found = recover_with_twins(survey.sources, None, select, progress)
            return min((each.report for each in found), key=lambda report: report.healthy)
        except Unrecoverable as failure:
            return failure.report


def verify_all(
    places: Paths,
    *,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> list[Report]:
    """Check every file that has a shard in the places. The other arguments are as for `verify`.

    Returns:
        A report on each file, in the order of their names. All is well only if every one is
        `healthy`. A file whose shards are all ruined has a report whose `file` is None. If a
        place is missing or down, each report lists it in `unchecked_places`.
    """
    with Session(timeout) as session:
        survey = Survey(locate_places(session, places, "places"), recursive)
        reports = [*map(report_of, recover_each(survey.sources, progress))]
    unchecked, empty = tuple(survey.unchecked.items()), survey.empty_places
    return [
        replace(without_strays(report), unchecked_places=unchecked, unused_places=empty)
        for report in reports
    ]
