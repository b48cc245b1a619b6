"""Delete an unwanted version of a file, or what interrupted writes left behind."""

import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from dcc_core.errors import InvalidInput
from dcc_core.limits import PLACE_TIMEOUT
from dcc_core.storage.arguments import locate_places, require_text
from dcc_core.storage.discovery.candidates import Candidate, find_candidates
from dcc_core.storage.discovery.inventory import Index
from dcc_core.storage.discovery.recovery import (
    Recovery,
    attempt,
    choice_needed,
    report_of,
    selected,
)
from dcc_core.storage.discovery.sources import FileSource, ShardSource, Survey
from dcc_core.storage.discovery.versions import gives_way, has_drafts, versions_by_name
from dcc_core.storage.format.header import mentions, name_in_header
from dcc_core.storage.format.names import draft_prefix, is_draft, is_lock, lock_name, stems
from dcc_core.storage.places.location import reason
from dcc_core.storage.places.session import Paths, Session
from dcc_core.storage.report import Progress, Removal
from dcc_core.storage.writing.locks import Locks, in_locking_order

# No lock covers the draft of a file that join is writing, so only its age tells that it is dead.
_IDLE_SECONDS = 3600
_STILL_NEEDED = "it may still be needed; repair its file first, or remove its version by its id"


def remove(
    places: Paths,
    select: str,
    *,
    force: bool = False,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> Removal:
    """Delete the shards of one version, after checking that another version can be recovered.

    Args:
        places: Where to look: a folder, a URL or a shard's own path, or a list of them.
        select: The id of the version to delete. A name or the start of a SHA-256 will do if only
            one version answers to it.
        force: Whether to delete it even if no other version of its name can be recovered.
        progress: A function to call now and then with the bytes checked and the file's size.
        recursive: Whether to search subfolders too.
        timeout: The seconds that a server may take over one request.

    Returns:
        The paths `removed`, those `spared` with the reason, and the versions `kept`.

    Raises:
        ChoiceNeeded: No version answers to `select`, or several do.
        InvalidInput: No other version can be recovered from these places, and `force` is not set.
        NameInUse: Another command is writing this name.

    Examples:
        >>> from io import BytesIO
        >>> from tempfile import TemporaryDirectory
        >>> from dcc_core.storage import split
        >>> with TemporaryDirectory() as top:
        ...     old = split(BytesIO(b"old"), f"{top}/a", k=2, m=1, name="notes.txt")
        ...     new = split(BytesIO(b"newer"), f"{top}/b", k=2, m=1, name="notes.txt")
        ...     removal = remove([f"{top}/a", f"{top}/b"], old.file.id)
        >>> len(removal.removed), [version.file.size for version in removal.kept]
        (3, [5])
    """
    require_text(select, "select")
    with Session(timeout) as session:
        survey = Survey(locate_places(session, places, "places"), recursive)
        if not (everything := find_candidates(survey.sources)):
            raise InvalidInput("no shard was found")
        unwanted, *also = selected(everything, select)
        if also:
            raise choice_needed([unwanted, *also])
        name = unwanted.header.name
        others = [each for each in versions_by_name(everything)[name] if each is not unwanted]
        doomed = [source for source in survey.sources if _belongs_to(source, unwanted, others)]
        deleter = _Deleter(survey)
        with _locked(
            lock_name(name), [each for each in survey.sources if each.is_of(name)]
        ) as locks:
            rest = [source for source in survey.sources if source not in doomed]
            outcomes = (attempt(each, rest, (), None, progress) for each in others if each.viable)
            if not force and not any(isinstance(outcome, Recovery) for outcome in outcomes):
                raise InvalidInput(
                    f"no other version of {unwanted.file.name} can be recovered from these places, "
                    "so nothing was removed",
                    parameter="force",
                )
            locks.confirm()
            deleter.delete(doomed)
    return Removal((*deleter.removed,), (*deleter.spared,), tuple(each.version for each in others))


def remove_leftovers(
    places: Paths,
    *,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> Removal:
    """Delete the drafts and locks that killed commands left. The arguments are as for `remove`.

    The drafts of a name are deleted only if a version of it is healthy without them, or if they
    hold no finished shard. So `repair` should come first. Those of a running command stay.

    Returns:
        The paths `removed`, and those `spared` with the reason.
    """
    with Session(timeout) as session:
        survey = Survey(locate_places(session, places, "places"), recursive)
        index, deleter = Index(survey.sources), _Deleter(survey)
        versions = versions_by_name(index.candidates)
        locks = [source for source in survey.sources if is_lock(source.name)]
        for name, drafts in _drafts_by_name(survey.sources, [*versions]).items():
            if name is None:
                _clear_nameless(drafts, locks, deleter)
                continue
            own = versions.get(name, [])
            shards = _files([shard for version in own for shard in version.shards])
            try:
                with _locked(lock_name(name), [*drafts, *shards]) as held:
                    doomed = _needless(drafts, own, index, progress)
                    held.confirm()
                    deleter.delete(doomed)
                    deleter.spare([each for each in drafts if each not in doomed], _STILL_NEEDED)
            except OSError as error:
                deleter.spare(drafts, reason(error))
        for lock in locks:
            _clear_lock(lock, deleter)
    return Removal((*deleter.removed,), (*deleter.spared,))


class _Deleter:
    """Deletes files, and keeps the lists for the `Removal`."""

    def __init__(self, survey: Survey) -> None:
        self.removed: list[str] = []
        self.spared = [*survey.unchecked.items()]

    def delete(self, sources: Sequence[FileSource]) -> None:
        # Drafts go last, since they show that a split was interrupted if this is interrupted too.
        for source in sorted(sources, key=lambda source: is_draft(source.name)):
            try:
                for name in (source.location, *source.other_names):
                    name.remove()
                self.removed.append(source.label)
            except OSError as error:
                self.spare([source], reason(error))

    def spare(self, sources: Sequence[FileSource], why: str) -> None:
        self.spared += [(source.label, why) for source in sources]


@contextmanager
def _locked(file_name: str, sources: Sequence[FileSource]) -> Iterator[Locks]:
    """Lock the folders of the sources, which must still be as the survey found them."""
    with Locks(file_name, "remove") as locks:
        for folder in in_locking_order({each.folder: each.home for each in sources}.values()):
            locks.take_to_free_space(folder)
        locks.require_unchanged(sources)
        yield locks


def _belongs_to(source: FileSource, version: Candidate, others: Sequence[Candidate]) -> bool:
    """Return whether a source is a shard of this version and of none of the others."""
    if source.header:
        return source.header.at(0) == version.header
    if not source.intact or not mentions(source.head, version.header):
        return False
    return not any(mentions(source.head, other.header) for other in others)


def _drafts_by_name(
    sources: Sequence[FileSource], names: Sequence[bytes]
) -> dict[bytes | None, list[FileSource]]:
    """Group the drafts by their stored name, or under None if nothing tells it."""
    by_prefix = {draft_prefix(stem): name for name in names for stem in stems(name)}
    groups: defaultdict[bytes | None, list[FileSource]] = defaultdict(list)
    for draft in (source for source in sources if is_draft(source.name)):
        name = by_prefix.get(draft.name[: len(draft_prefix(""))])
        if draft.header:
            name = draft.header.name
        elif draft.intact and not (name and draft.is_of(name)):
            name = name_in_header(draft.head)
        groups[name].append(draft)
    return groups


def _needless(
    drafts: Sequence[FileSource],
    versions: Sequence[Candidate],
    index: Index,
    progress: Progress | None,
) -> list[FileSource]:
    """Return the drafts of one name that can go, with the losing side of an interrupted split."""
    readable = [draft for draft in drafts if not draft.problem]
    if not versions:
        return readable

    def is_healthy_without_drafts(version: Candidate) -> bool:
        published = [source for source in index.related_to(version) if not source.is_leftover]
        return report_of(attempt(version, published, (), None, progress)).healthy

    healthy = [each for each in versions if each.published and is_healthy_without_drafts(each)]
    if not healthy:
        return []
    doomed: list[ShardSource] = []
    for version in versions:
        unfinished = not version.viable and not version.published
        beaten = any(gives_way(version, other) for other in healthy)
        if version not in healthy and has_drafts(version) and (unfinished or beaten):
            doomed += version.shards
    doomed += [draft for draft in readable if not draft.header]
    doomed += [shard for version in healthy for shard in version.shards if is_draft(shard.name)]
    return _files(doomed)


def _clear_nameless(
    drafts: Sequence[FileSource], locks: Sequence[FileSource], deleter: _Deleter
) -> None:
    """Delete the drafts that hold no shard's header, unless a running command may own them."""
    for draft in drafts:
        # The names of a lock and of its drafts start with the same hash.
        prefix = draft.name[: len(draft_prefix(""))]
        lock = next((each for each in locks if each.name.startswith(prefix)), None)
        written = draft.entry.modified
        idle = written is not None and time.time() - written > _IDLE_SECONDS
        if draft.problem:
            deleter.spare([draft], draft.problem)
        elif lock:
            try:
                with _locked(lock.name, [draft]):
                    deleter.delete([draft])
            except OSError as error:
                deleter.spare([draft], reason(error))
        elif idle:
            deleter.delete([draft])
        else:
            deleter.spare([draft], "it is less than an hour old, so a command may be writing it")


def _clear_lock(lock: FileSource, deleter: _Deleter) -> None:
    """Take a lock and release it, which removes it if it was abandoned."""
    try:
        with _locked(lock.name, []) as locks:
            locks.take_to_free_space(lock.home)
        deleter.removed.append(lock.label)
    except OSError as error:
        deleter.spare([lock], reason(error))


def _files(sources: Sequence[ShardSource]) -> list[FileSource]:
    return [source for source in sources if isinstance(source, FileSource)]
